// Lit scenes: refracting glass before a wall, and a crowd of metals and plastics.
import { quad, sphere } from '@pellucid/core';
import { glass, glow, times } from './art.ts';
import { EYE, scatter } from './clouds.ts';
import { createScene, type Placement } from './create-scene.ts';
import { createRandom } from './random.ts';
import type { Bitmap, Look, Scene, Vec3 } from './scene.ts';

const [COLUMNS, ROWS, SPACING] = [20, 10, 5.4];
const UNTEXTURED = -1;

const solid = (texture: number, more: Partial<Look>): Look => glass(texture, { mode: 'opaque', opacity: 1, ...more });

/** Smooth, so that engines which filter it differently still agree. */
function ripples(size = 256): Bitmap {
  const data = new Uint8Array(size * size * 4).map((_, i) => {
    const [x, y, channel] = [(i >> 2) % size, Math.floor(i / 4 / size), i & 3];
    return channel === 3 ? 255 : 150 + 50 * Math.sin(x * 0.2 + channel * 2) + 50 * Math.sin(y * 0.2 + channel);
  });
  return { width: size, height: size, data, mipmaps: true };
}

/** Each layer has 200 spheres, and is shrunk or grown to lie right behind the one before it. */
function glassSpheres(layers: number): Scene {
  const count = COLUMNS * ROWS * layers;
  const finish = { metalness: 0, roughness: 0, thickness: 0.5 };
  const tints: Vec3[] = [
    [1, 0.8, 0.8],
    [0.8, 1, 0.8],
    [0.8, 0.8, 1],
  ];
  const wall: Placement = { shape: 1, look: 3, home: [0, 0, -30], scale: 220, axis: [0, 0, 1], angle: 0 };
  function ball(index: number): Placement {
    const z = -7 * Math.floor(index / (COLUMNS * ROWS));
    const growth = 1 - z / EYE[2];
    const [column, row] = [
      (index % COLUMNS) - (COLUMNS - 1) / 2,
      (Math.floor(index / COLUMNS) % ROWS) - (ROWS - 1) / 2,
    ];
    const home: Vec3 = [column * SPACING * growth, row * SPACING * growth, z];
    return { shape: 0, look: index % 3, home, scale: 3.8 * growth, axis: [0, 0, 1], angle: 0 };
  }
  return createScene({
    shapes: [sphere({ radius: 0.5 }), quad()],
    textures: [ripples()],
    looks: [...tints.map((color) => solid(UNTEXTURED, { color, finish })), solid(0, {})],
    eye: EYE,
    count: count + 1,
    place: (index) => (index < count ? ball(index) : wall),
  });
}

export const glassSideBySide = (): Scene => glassSpheres(1);
export const glassThreeDeep = (): Scene => glassSpheres(3);

export function physicalCrowd(): Scene {
  const random = createRandom(9);
  return createScene({
    shapes: [sphere({ radius: 0.5, segments: 16 })],
    textures: times(20, () => glow(random, 64, 64, 1)),
    looks: times(20, (i) => solid(i, { finish: { metalness: i % 2, roughness: 0.3 + i / 40 } })),
    eye: EYE,
    count: 2000,
    place: () => scatter(random, 1, 20, 1.5),
  });
}
