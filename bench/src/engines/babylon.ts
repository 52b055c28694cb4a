import { TargetCamera } from '@babylonjs/core/Cameras/targetCamera.js';
import '@babylonjs/core/Engines/AbstractEngine/abstractEngine.alpha.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import '@babylonjs/core/Engines/Extensions/engine.multiRender.js';
import '@babylonjs/core/Engines/Extensions/engine.rawTexture.js';
import { Color4 } from '@babylonjs/core/Maths/math.color.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import '@babylonjs/core/Rendering/depthPeelingSceneComponent.js';
import '@babylonjs/core/Rendering/prePassRendererSceneComponent.js';
import { Scene as BabylonScene, ScenePerformancePriority } from '@babylonjs/core/scene.js';
import '@babylonjs/core/Shaders/oitFinal.fragment.js';
import { BACKGROUND, LENS } from '../scenes/scene.ts';
import { SETUPS } from './babylon-setups.ts';
import type { Contestant, Entry } from './contestant.ts';

export async function build({ canvas, antialias, scene, setup = 'meshes' }: Entry): Promise<Contestant> {
  const engine = new Engine(canvas, antialias, { alpha: false, stencil: false });
  const root = new BabylonScene(engine);
  root.useRightHandedSystem = true;
  root.clearColor = new Color4(...BACKGROUND, 1);
  // Freezes materials, and skips culling and picking. `Aggressive` also stops updating the bounds that sorting reads.
  root.performancePriority = ScenePerformancePriority.Intermediate;
  root.autoClear = true;
  root.useOrderIndependentTransparency = setup === 'peeling';

  const camera = new TargetCamera('camera', Vector3.FromArray(scene.eye), root);
  camera.fov = (LENS.fov * Math.PI) / 180;
  camera.minZ = LENS.near;
  camera.maxZ = LENS.far;
  const origin = Vector3.Zero();
  const moveEntities = SETUPS[setup](root, scene);
  moveEntities();

  const contestant: Contestant = {
    move() {
      camera.position.fromArray(scene.eye);
      camera.setTarget(origin);
      if (scene.motion !== 'none') moveEntities();
    },
    draw() {
      engine.beginFrame();
      root.render();
      engine.endFrame();
    },
  };
  // Shaders load and compile in the background, and until then Babylon draws nothing.
  contestant.move();
  contestant.draw();
  await new Promise<void>((resolve, reject) => {
    root.executeWhenReady(resolve);
    engine.onEffectErrorObservable.add(({ errors }) => reject(new Error(`A shader failed to compile: ${errors}`)));
  });
  return contestant;
}
