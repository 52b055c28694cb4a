/**
 * Inside three.js
 *
 * three.js owns the context and draws the temple. Pellucid adds the ghosts and the mist, and with a depth texture from
 * three.js it has every technique. Hosts are on WebGL2.
 */
import { createHostedEngine } from '@pellucid/core';
import { TECHNIQUES, transparency } from '@pellucid/render-transparency';
import * as THREE from 'three';
import { COLONNADE, eyeAt, fitCanvas } from '../embedding/colonnade.ts';
import { addHaunting } from '../embedding/haunting.ts';
import type { Stage } from '../gallery/stage.ts';

function buildScene(): THREE.Scene {
  const scene = new THREE.Scene();
  const sun = new THREE.DirectionalLight(0xa8c0ff, 1.2);
  sun.position.set(-4, 3, 6);
  const flame = new THREE.PointLight(0x60ffd0, 14);
  flame.position.set(0, 1.9, 0);
  scene.add(sun, flame, new THREE.HemisphereLight(0x8090ff, 0x302040, 0.6));
  for (const { centre, size, color } of COLONNADE) {
    const stone = new THREE.MeshLambertMaterial({ color: new THREE.Color().fromArray(color).convertSRGBToLinear() });
    const block = new THREE.Mesh(new THREE.BoxGeometry(...size), stone);
    block.position.fromArray(centre);
    scene.add(block);
  }
  return scene;
}

export default function (stage: Stage): void {
  const { canvas } = stage;

  // The host.
  const renderer = new THREE.WebGLRenderer({ canvas, antialias: true });
  renderer.setClearColor(0x0c1428);
  const scene = buildScene();
  const lens = new THREE.PerspectiveCamera(40, 1, 0.5, 100);
  // The canvas's own depth cannot be sampled, so the scene's depth is drawn into a texture too.
  const depthPass = new THREE.WebGLRenderTarget(1, 1, { depthTexture: new THREE.DepthTexture(1, 1) });
  const depthOnly = new THREE.MeshBasicMaterial({ colorWrite: false });

  function render(target: THREE.WebGLRenderTarget | null, material: THREE.Material | null): void {
    scene.overrideMaterial = material;
    renderer.setRenderTarget(target);
    renderer.render(scene, lens);
  }

  // The guest. three.js has no public way to a texture's WebGL object.
  const engine = createHostedEngine({
    gl: renderer.getContext() as WebGL2RenderingContext,
    // Saving the context's state is most of a step's cost, and three.js can set its own afresh, as it does below.
    restoreState: false,
    depthTexture: () =>
      (renderer.properties.get(depthPass.depthTexture!) as { __webglTexture: WebGLTexture })['__webglTexture'],
  }).use(transparency());
  const camera = engine.spawn({ Camera: {} });
  addHaunting(engine);
  stage.gui.add(engine.transparency, 'technique', TECHNIQUES);

  let time = 0;
  stage.onFrame((dt) => {
    fitCanvas(canvas);
    renderer.setViewport(0, 0, canvas.width, canvas.height);
    depthPass.setSize(canvas.width, canvas.height);
    lens.aspect = canvas.width / canvas.height;
    lens.fov = lens.aspect < 1 ? 70 : 40;
    lens.updateProjectionMatrix();
    lens.position.set(...eyeAt((time += dt)));
    lens.lookAt(0, 1.1, 0);
    render(depthPass, depthOnly);
    render(null, null);

    engine.set(camera, {
      CameraMatrices: { view: lens.matrixWorldInverse.elements, projection: lens.projectionMatrix.elements },
    });
  });
  stage.run(engine);
  stage.onFrame(() => renderer.resetState());
}
