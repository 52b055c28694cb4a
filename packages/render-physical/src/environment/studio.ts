import { type Panorama, createPanorama, directionOf } from './panorama.ts';

/** Where each is, half its width and height in radians, and its light: a key, a fill, a rim and one overhead. */
const SOFTBOXES = [
  { around: 2.25, up: 0.6, size: [0.36, 0.26], light: [5.4, 5.2, 4.9] },
  { around: 0.45, up: 0.2, size: [0.14, 0.45], light: [2.5, 2.6, 2.9] },
  { around: -1.2, up: 0.45, size: [0.5, 0.12], light: [3.6, 3.6, 3.6] },
  { around: -2.6, up: 0.25, size: [0.1, 0.4], light: [2.1, 2.1, 2.1] },
  { around: 0, up: 1.4, size: [0.3, 0.3], light: [1.8, 1.8, 1.8] },
];

const EDGE = 0.06;

function smoothStep(value: number): number {
  const t = Math.min(Math.max(value, 0), 1);
  return t * t * (3 - 2 * t);
}

function coverOf({ around, up, size }: (typeof SOFTBOXES)[number], [x, y, z]: number[]): number {
  const outward = x * Math.cos(around) + z * Math.sin(around);
  const ahead = outward * Math.cos(up) + y * Math.sin(up);
  if (ahead <= 0) return 0;
  const across = (z * Math.cos(around) - x * Math.sin(around)) / ahead;
  const along = (y * Math.cos(up) - outward * Math.sin(up)) / ahead;
  return smoothStep((size[0] - Math.abs(across)) / EDGE + 0.5) * smoothStep((size[1] - Math.abs(along)) / EDGE + 0.5);
}

/** A grey room with softboxes, in which white matte comes out just short of white. */
export function createStudio(): Panorama {
  const studio = createPanorama(256, 128);
  const toward = [0, 0, 0];
  for (let texel = 0; texel < studio.width * studio.height; texel++) {
    directionOf(studio, texel % studio.width, Math.floor(texel / studio.width), toward);
    const room = 0.14 + 0.12 * smoothStep(toward[1] * 6 + 0.5) + 0.08 * smoothStep(-toward[1]);
    studio.light.fill(room, texel * 3, texel * 3 + 3);
    for (const softbox of SOFTBOXES) {
      const cover = coverOf(softbox, toward);
      for (let k = 0; k < 3; k++) studio.light[texel * 3 + k] += softbox.light[k] * cover;
    }
  }
  return studio;
}
