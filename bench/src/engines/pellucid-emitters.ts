import { createEngine } from '@pellucid/core';
import { particles } from '@pellucid/particles';
import { type TechniqueName, transparency } from '@pellucid/render-transparency';
import { type EmitterScene, FOUNTAIN } from '../scenes/emitters.ts';
import { BACKGROUND, LENS } from '../scenes/scene.ts';
import type { Contestant, Entry } from './contestant.ts';

/** Every particle is sorted with all the others. The set-up names the technique. */
export function build({ canvas, antialias, setup }: Entry, scene: EmitterScene): Contestant {
  const engine = createEngine({ canvas, antialias, pixelRatio: 1, clearColor: [...BACKGROUND, 1] })
    .use(transparency({ technique: setup as TechniqueName }))
    .use(particles());
  const texture = engine.createTexture(scene.textures[0]);
  const camera = engine.spawn({ Transform: { position: scene.eye, lookAt: [0, 0, 0] }, Camera: LENS });
  const { colors: color, opacities: opacity, ...motion } = FOUNTAIN;
  const emitters = Array.from({ length: scene.emitters }, (_, i) =>
    engine.spawn({
      Transform: { position: scene.positions.subarray(i * 3, i * 3 + 3) },
      Emitter: { ...motion, shape: 'box', rate: scene.rate, size: scene.sizes, color, opacity, age: motion.lifetime },
      Mesh: { texture, unlit: true },
    }),
  );

  return {
    move() {
      const { x, y, z } = engine.components.Transform.position;
      emitters.forEach((entity, i) => {
        x[entity] = scene.positions[i * 3];
        y[entity] = scene.positions[i * 3 + 1];
        z[entity] = scene.positions[i * 3 + 2];
      });
      engine.set(camera, { Transform: { position: scene.eye, lookAt: [0, 0, 0] } });
    },
    draw() {
      engine.step(1 / 60);
      const { visible } = engine.stats;
      if (visible < scene.count * 0.98) throw new Error(`Only ${visible} of ${scene.count} particles were drawn.`);
    },
  };
}
