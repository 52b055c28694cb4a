/**
 * A squall at sea
 *
 * Rain and smoke over moving waves, with glass floats and a fading boat half under water. No order of whole things is
 * right here: switch to sorted to see, or give exact a budget.
 */
import { quad } from '@pellucid/core';
import { TECHNIQUES, shadows, transparency } from '@pellucid/render-transparency';
import { buildSea, createFlotsam, seaLevel } from '../art/sea.ts';
import { glow, puff } from '../art/sprites.ts';
import type { Stage } from '../gallery/stage.ts';
import { createEngine } from '../kit/back-end.ts';
import { rgb } from '../kit/color.ts';
import { angles, animate } from '../kit/motion.ts';
import { orbitCamera } from '../kit/orbit.ts';
import { createRandom } from '../kit/random.ts';
import { addSky } from '../kit/sky.ts';

const HAZE = rgb('#8496a4');

export default async function (stage: Stage): Promise<void> {
  const engine = (await createEngine({ canvas: stage.canvas }))
    .use(transparency({ technique: 'exact' }))
    .use(shadows());
  orbitCamera(engine, stage.canvas, { target: [0, 0.7, 0], distance: 8.5, pitch: 0.26, minPitch: 0.05 });
  addSky(engine, { horizon: HAZE, zenith: rgb('#3c4858') });
  engine.spawn({ Fog: { color: HAZE, start: 9, density: 0.16 } });
  engine.spawn({ Light: { type: 'ambient', color: rgb('#78889c') } });
  engine.spawn({ Transform: { lookAt: [0.5, -0.7, -0.4] }, Light: { color: rgb('#b0a898') } });

  const moveSea = buildSea(engine, HAZE);
  const { buoy, crate, wreck, float } = createFlotsam(engine);
  const ghost = wreck();
  const afloat = [
    [buoy(), -2.2, -0.6],
    [ghost, 1.7, -1],
    [crate(), -0.5, 1.2],
    [crate(), 4, -3],
    [float('#40e070'), 0.9, 2.2],
    [float('#ffb030'), -2, 2.3],
    [float('#e050c0'), 2.6, 1.5],
  ];

  const random = createRandom(9);
  const geometry = engine.createGeometry(quad());
  const sprites = (count: number, picture: HTMLCanvasElement, mode: 'camera' | 'upright', color: string) => {
    const Mesh = { geometry, texture: engine.createTexture(picture), color: rgb(color), unlit: true };
    const spawn = (): number => engine.spawn({ Mesh, Billboard: { mode }, Transparency: {} });
    return Array.from({ length: count }, () => ({
      entity: spawn(),
      phase: random(),
      a: random(-1, 1),
      b: random(-1, 1),
    }));
  };
  const rain = sprites(900, glow(), 'upright', '#e8f2ff');
  const smoke = sprites(70, puff(), 'camera', '#ff7a3c');

  const { Transform, Transparency } = engine.components;
  function place(entity: number, x: number, y: number, z: number, width: number, height: number): void {
    Transform.position.x[entity] = x;
    Transform.position.y[entity] = y;
    Transform.position.z[entity] = z;
    Transform.scale.x[entity] = width;
    Transform.scale.y[entity] = height;
  }

  animate(engine, (time) => {
    moveSea(time);
    for (const [entity, x, z] of afloat) {
      const y = seaLevel(x, z, time);
      const [pitch, roll] = [y - seaLevel(x, z + 0.5, time), seaLevel(x + 0.5, z, time) - y];
      engine.set(entity, { Transform: { position: [x, y, z], rotation: angles(pitch * 80, x * 12, roll * 80) } });
    }
    engine.set(ghost, { Fade: { opacity: 0.6 + 0.25 * Math.sin(time) } });
    for (const { entity, phase, a, b } of rain)
      place(entity, a * 7, 5 - ((time * 1.1 + phase) % 1) * 5.2, b * 6, 0.03, 0.7);
    for (const { entity, phase, a, b } of smoke) {
      // The wind beats it down onto the water, and through the boat.
      const age = (time / 7 + phase) % 1;
      const size = 0.35 + age * 2;
      place(entity, -2.2 + age * 7, 1.25 + Math.sin(age * 4.4) * 0.8 + a * age * 0.5, -0.6 + b * age * 1.5, size, size);
      Transparency.opacity[entity] = Math.min(age * 20, 1 - age) * 0.8;
    }
  });

  stage.gui.add(engine.transparency, 'technique', stage.techniques(TECHNIQUES));
  stage.gui.add(engine.transparency, 'budget', { none: Infinity, 8: 8, 3: 3, 1.5: 1.5 });
  stage.run(engine);
}
