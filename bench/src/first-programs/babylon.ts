// The README's first program in Babylon.js, by the deep imports that keep its bundle smallest.
import { TargetCamera } from '@babylonjs/core/Cameras/targetCamera.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { HemisphericLight } from '@babylonjs/core/Lights/hemisphericLight.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { CreateSphere } from '@babylonjs/core/Meshes/Builders/sphereBuilder.js';
import { Scene } from '@babylonjs/core/scene.js';

const engine = new Engine(document.querySelector('canvas'), true);
const scene = new Scene(engine);
new TargetCamera('camera', new Vector3(0, 2, 5), scene).setTarget(Vector3.Zero());
new HemisphericLight('sky', Vector3.Up(), scene).intensity = 1;

CreateSphere('ball', { diameter: 0.6 }, scene);

const material = new StandardMaterial('glass', scene);
material.diffuseColor.set(1, 0, 0);
material.alpha = 0.5;
material.backFaceCulling = false;
material.separateCullingPass = true;
const glass = CreateBox('glass', {}, scene);
glass.material = material;

engine.runRenderLoop(() => {
  glass.position.y = Math.sin(performance.now() / 1000);
  scene.render();
});
