import { blades, glass, glow, times } from './art.ts';
import { smallShapes } from './clouds.ts';
import { createScene } from './create-scene.ts';
import { createRandom } from './random.ts';
import type { Motion, Scene } from './scene.ts';

const CARDS = 50_000;
const PROPS = 2000;

export function meadow(motion?: Motion): Scene {
  const random = createRandom(5);
  return createScene({
    shapes: smallShapes(),
    // Engines differ on purpose in how much of a cutout its mipmaps keep, so the grass has none.
    textures: [{ ...blades(), mipmaps: false }, ...times(4, () => glow(random, 64, 64, 1))],
    looks: [
      glass(0, { mode: 'cutout', opacity: 1, doubleSided: true }),
      ...times(4, (index) => glass(index + 1, { mode: 'opaque', opacity: 1 })),
    ],
    eye: [0, 45, 55],
    count: CARDS + PROPS,
    motion,
    place: (index) => ({
      shape: index < CARDS ? 0 : 1 + (index % 2),
      look: index < CARDS ? 0 : Math.floor(random(1, 5)),
      home: [random(-40, 40), 0, random(-45, 25)],
      scale: index < CARDS ? random(0.4, 0.7) : random(0.7, 1.3),
      axis: [0, 1, 0],
      angle: random(0, 2 * Math.PI),
    }),
  });
}
