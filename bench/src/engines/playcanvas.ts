import * as pc from 'playcanvas';
import { BACKGROUND, LENS } from '../scenes/scene.ts';
import type { Contestant, Entry } from './contestant.ts';
import { SETUPS } from './playcanvas-setups.ts';

export function build({ canvas, antialias, scene, setup = 'meshes' }: Entry): Contestant {
  const { width, height } = canvas;
  const app = new pc.Application(canvas, { graphicsDeviceOptions: { antialias, alpha: false, stencil: false } });
  app.graphicsDevice.maxPixelRatio = 1;
  app.setCanvasResolution(pc.RESOLUTION_FIXED, width, height);
  // There are no lights to cluster.
  app.scene.clusteredLightingEnabled = false;

  const camera = new pc.Entity();
  camera.addComponent('camera', {
    fov: LENS.fov,
    nearClip: LENS.near,
    farClip: LENS.far,
    clearColor: new pc.Color(...BACKGROUND),
    // Colours stay sRGB numbers from end to end, as in the other engines. It also shortens the shader.
    gammaCorrection: pc.GAMMA_NONE,
    toneMapping: pc.TONEMAP_NONE,
    // The camera sees nearly everything, so culling would be wasted work.
    frustumCulling: false,
  });
  app.root.addChild(camera);
  const moveEntities = SETUPS[setup](app, scene);
  moveEntities();

  return {
    move() {
      if (scene.motion !== 'none') moveEntities();
      camera.setPosition(...scene.eye);
      camera.lookAt(0, 0, 0);
    },
    draw() {
      app.update(1 / 60);
      app.render();
    },
  };
}
