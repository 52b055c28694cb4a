/**
 * A swimming pool
 *
 * The water is one flat sheet, whose material gives it the normals of waves. It is measured: each ray is bent, followed
 * down to the tiles, and loses its red on the way. So the steps sink into blue, and the ladder bends at the surface.
 */
import { quad, sphere, torus } from '@pellucid/core';
import { physical } from '@pellucid/render-physical';
import { shadows, transparency } from '@pellucid/render-transparency';
import { POOL, WAVES, buildLido, noon } from '../art/lido.ts';
import { panorama, toward } from '../art/panorama.ts';
import { furnish, stripes } from '../art/poolside.ts';
import type { Stage } from '../gallery/stage.ts';
import { createEngine } from '../kit/back-end.ts';
import { rgb } from '../kit/color.ts';
import { angles, animate } from '../kit/motion.ts';
import { orbitCamera } from '../kit/orbit.ts';

const SUN = toward(2.35, 0.85);

export default async function (stage: Stage): Promise<void> {
  const engine = (await createEngine({ canvas: stage.canvas, hdr: true, linearBlending: true }))
    .use(transparency())
    .use(shadows())
    .use(physical());
  const view = {
    target: [-0.3, -0.1, -1.7],
    distance: 7.8,
    yaw: 0.5,
    pitch: 0.52,
    minPitch: 0.2,
    sway: 0.12,
    span: 0.95,
  };
  const { camera } = orbitCamera(engine, stage.canvas, { ...view, lens: { near: 0.5, far: 200 } });
  engine.set(camera, { ToneMapping: { exposure: 1.15 }, Bloom: { strength: 0.25 } });

  const tiles = buildLido(engine, SUN);
  furnish(engine);
  const map = await engine.loadEnvironment(panorama(512, noon));
  engine.spawn({ Environment: { map, background: true, intensity: 0.55 } });
  engine.spawn({
    Transform: { position: SUN, lookAt: [0, 0, 0] },
    Light: { color: rgb('#ffeed4'), intensity: 1 },
    ShadowMap: { resolution: 1280 },
  });

  const waves = engine.createMaterial({ name: 'waves', fragment: WAVES, uniforms: { height: 1, source: [0, 0] } });
  const water = engine.spawn({
    Transform: { rotation: angles(-90) },
    Mesh: { geometry: engine.createGeometry(quad({ width: POOL.width, height: POOL.length })), material: waves },
    Physical: { roughness: 0 },
    Transmission: { measured: true, thickness: POOL.depth, attenuationColor: rgb('#58d8e8') },
    Shadows: { cast: false },
  });

  // The floats come after the water, wherever its middle lies.
  const float = engine.spawn({
    Mesh: { geometry: engine.createGeometry(torus({ radius: 0.52, tube: 0.2 })), color: rgb('#ff88a8') },
    Physical: { roughness: 0 },
    Transmission: { amount: 0.5 },
    Transparency: { order: 1 },
  });
  const texture = engine.createTexture(stripes('#fff', '#ff4a38', '#fff', '#ffc020'));
  const ball = engine.spawn({
    Mesh: { geometry: engine.createGeometry(sphere({ radius: 0.33 })), texture },
    Physical: { roughness: 0 },
    Transmission: { amount: 0.25 },
    Transparency: { order: 1 },
  });

  animate(engine, (time) => {
    const [x, z] = (waves.uniforms.source = [0.5 + 0.8 * Math.sin(time / 7), -1.1 + 0.6 * Math.sin(time / 5)]);
    const bob = (phase: number): number => Math.sin(time * 1.7 + phase) * waves.uniforms.height;
    engine.set(float, {
      Transform: { position: [x, 0.2 + bob(0) * 0.01, z], rotation: angles(90 + bob(1) * 2, bob(2)) },
    });
    engine.set(ball, {
      Transform: {
        position: [-1.8 + 0.5 * Math.sin(time / 6), 0.32 + bob(3) * 0.01, -0.2],
        rotation: angles(-30, time * 9),
      },
    });
  });

  const settings = { ior: 1.33, clarity: 2.2 };
  function apply(): void {
    engine.set(water, { Transmission: { ior: settings.ior, attenuationDistance: settings.clarity } });
    tiles.caustics = 0.5 * Math.min(waves.uniforms.height * (settings.ior - 1) * 3, 1.4);
  }
  stage.gui.add(engine.transparency, 'technique', stage.techniques(['sorted', 'exact']));
  stage.gui.add(waves.uniforms, 'height', 0, 2.5).name('waves');
  stage.gui.add(settings, 'ior', 1, 1.8).name('index of refraction');
  stage.gui.add(settings, 'clarity', 0.4, 8);
  stage.gui.onChange(apply);
  apply();
  stage.run(engine);
}
