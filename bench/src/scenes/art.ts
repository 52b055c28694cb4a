import type { Random } from './random.ts';
import type { Bitmap, Look, Vec3 } from './scene.ts';

function paint(width: number, height: number, shade: (u: number, v: number) => number[]): Bitmap {
  const data = new Uint8Array(width * height * 4);
  for (let texel = 0; texel < width * height; texel++) {
    const rgba = shade(((texel % width) + 0.5) / width, (Math.floor(texel / width) + 0.5) / height);
    for (let k = 0; k < 4; k++) data[texel * 4 + k] = Math.round(255 * rgba[k]);
  }
  return { width, height, data, mipmaps: true };
}

const randomColor = (random: Random, darkest = 0): Vec3 => [random(darkest, 1), random(darkest, 1), random(darkest, 1)];

/** Smooth, so that the pictures do not hang on how each engine builds its mipmaps. */
export function glow(random: Random, width = 64, height = width, rimAlpha = 0.6): Bitmap {
  const color = randomColor(random);
  return paint(width, height, (u, v) => {
    const centrality = Math.sin(Math.PI * u) * Math.sin(Math.PI * v);
    return [...color.map((channel) => channel * (0.7 + 0.3 * centrality)), rimAlpha + (1 - rimAlpha) * centrality];
  });
}

/** Two broad blades of grass, with their roots in the last row. */
export const blades = (): Bitmap =>
  paint(32, 32, (u, v) => {
    const inside = 0.9 * v - Math.abs(((u * 2) % 1) - 0.5) * 2;
    return [0.7 - 0.3 * v, 1 - 0.4 * v, 0.4, Math.min(1, Math.max(0, 0.5 + inside))];
  });

export const glass = (texture: number, overrides?: Partial<Look>): Look => ({
  mode: 'alpha',
  texture,
  color: [1, 1, 1],
  opacity: 0.7,
  doubleSided: false,
  ...overrides,
});

export const times = <Item>(count: number, make: (index: number) => Item): Item[] =>
  Array.from({ length: count }, (_, index) => make(index));
