import { type CoreComponents, type Engine, sphere } from '@pellucid/core';
import type { TransparencyComponents } from '@pellucid/render-transparency';
import { animate } from '../kit/motion.ts';
import { createRandom } from '../kit/random.ts';
import { toward } from './panorama.ts';

const DROPS_PER_BURST = 40;
const MOST_BURSTS = 6;
const SECONDS = 0.6;

/** Returns a function that leaves a shell of droplets where a bubble was. They fly apart, fall and fade. */
export function createSpray(
  engine: Engine<CoreComponents & TransparencyComponents>,
): (centre: number[], radius: number) => void {
  const random = createRandom(8);
  const geometry = engine.createGeometry(sphere({ radius: 0.012, segments: 6 }));
  const bursts = Array.from({ length: MOST_BURSTS }, () => ({
    centre: [0, 0, 0],
    radius: 0,
    start: -SECONDS,
    drops: Array.from({ length: DROPS_PER_BURST }, () => ({
      way: toward(random(-Math.PI, Math.PI), Math.asin(random(-1, 1))),
      entity: engine.spawn({ Mesh: { geometry, unlit: true }, Transparency: {} }),
    })),
  }));
  const { Transform, Mesh, Transparency } = engine.components;
  let [now, count] = [0, 0];

  animate(engine, (time) => {
    now = time;
    for (const { centre, radius, start, drops } of bursts) {
      const age = Math.min((time - start) / SECONDS, 1);
      const reach = radius * (1 + 0.6 * Math.sqrt(age));
      for (const { entity, way } of drops) {
        Mesh.visible[entity] = Number(age < 1);
        Transform.position.x[entity] = centre[0] + way[0] * reach;
        Transform.position.y[entity] = centre[1] + way[1] * reach - age * age * 0.4;
        Transform.position.z[entity] = centre[2] + way[2] * reach;
        Transparency.opacity[entity] = (1 - age) ** 2;
      }
    }
  });
  return (centre, radius) => void Object.assign(bursts[count++ % MOST_BURSTS], { centre, radius, start: now });
}
