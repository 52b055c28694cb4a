import { glow } from './art.ts';
import { createScene } from './create-scene.ts';
import { createRandom } from './random.ts';
import type { Scene, Vec3 } from './scene.ts';

/** What every emitter sends up. */
export const FOUNTAIN = {
  lifetime: 2,
  /** Half the width of the box in which they are born. */
  radius: 2,
  speed: [4, 8],
  spread: 0.5,
  gravity: [0, -4, 0] as Vec3,
  spin: 2,
  colors: [
    [1, 0.9, 0.4],
    [0.3, 0.5, 1],
  ],
  opacities: [1, 0],
};

/** Its entities are emitters, and `count` is the number of particles that they keep alive. */
export interface EmitterScene extends Scene {
  emitters: number;
  rate: number;
  /** At birth and at death. */
  sizes: number[];
}

export const hasEmitters = (scene: Scene): scene is EmitterScene => 'emitters' in scene;

/** A hundred drifting fountains on a grid, each of which sprays into its neighbours. */
export function fountains(count: number): EmitterScene {
  const emitters = 100;
  const scene = createScene({
    shapes: [],
    textures: [glow(createRandom(3), 32, 32, 0)],
    looks: [],
    eye: [0, 30, 62],
    count: emitters,
    place: (i) => ({
      shape: 0,
      look: 0,
      home: [((i % 10) - 4.5) * 6, 0, (Math.floor(i / 10) - 4.5) * 5],
      scale: 1,
      axis: [0, 1, 0],
      angle: 0,
    }),
  });
  const size = 0.25 * Math.sqrt(100_000 / count);
  return Object.assign(scene, { count, emitters, rate: count / emitters / FOUNTAIN.lifetime, sizes: [size, size * 2] });
}
