import { type Panorama, directionOf, shareOf } from './panorama.ts';

export const MAX_LAMPS = 32;

/** A texel is a lamp's from this many times the mean light on. */
const CEILING = 16;
/** A fainter spot, as a share of all light, makes no noise worth the name. */
const LEAST_SHARE = 0.002;
/** How far a lamp reaches from its brightest texel, in radians. */
const RADIUS = 0.014;
/** In a narrower picture, no texel is small. */
const LEAST_WIDTH = 64;

/** A small bright spot, such as the sun. */
export interface Lamp {
  toward: number[];
  /** Its light times the share of the sphere that it covers. */
  power: number[];
  /** The mean square of its light's angle from `toward`. */
  spread: number;
}

const brightnessAt = (light: Float32Array, texel: number): number =>
  (light[texel * 3] + light[texel * 3 + 1] + light[texel * 3 + 2]) / 3;

function meanBrightness(panorama: Panorama): number {
  const { width, height, light } = panorama;
  let sum = 0;
  for (let y = 0; y < height; y++) {
    const share = shareOf(panorama, y);
    for (let x = 0; x < width; x++) sum += brightnessAt(light, y * width + x) * share;
  }
  return sum;
}

function texelsAround({ width, height }: Panorama, centre: number): number[] {
  const [x, y] = [centre % width, Math.floor(centre / width)];
  const rows = Math.max(1, Math.round((RADIUS / Math.PI) * height));
  const wide = Math.max(1, (RADIUS / (2 * Math.PI)) * width) / Math.sin(((y + 0.5) / height) * Math.PI);
  const columns = Math.min(2 * Math.round(wide) + 1, width);
  const texels: number[] = [];
  for (let row = Math.max(y - rows, 0); row <= Math.min(y + rows, height - 1); row++) {
    for (let i = 0; i < columns; i++) texels.push(row * width + ((x - (columns >> 1) + i + width) % width));
  }
  return texels;
}

/** Dims texels to the ceiling, and makes a lamp of what they lose. */
function cutOut(panorama: Panorama, texels: number[], ceiling: number): Lamp {
  const { width, height, light } = panorama;
  const power = [0, 0, 0];
  const sum = [0, 0, 0];
  for (const texel of texels) {
    const [x, y] = [texel % width, Math.floor(texel / width)];
    const excess = 1 - ceiling / brightnessAt(light, texel);
    const weight = excess * brightnessAt(light, texel) * shareOf(panorama, y);
    directionOf(panorama, x, y, []).forEach((part, k) => {
      sum[k] += part * weight;
      power[k] += light[texel * 3 + k] * excess * shareOf(panorama, y);
      light[texel * 3 + k] *= 1 - excess;
    });
  }
  const length = Math.hypot(...sum);
  const scatter = 2 * (1 - (3 * length) / (power[0] + power[1] + power[2]));
  return {
    toward: sum.map((part) => part / length),
    power,
    spread: Math.max(scatter, 0) + (Math.PI / height) ** 2 / 6,
  };
}

/**
 * Takes the small bright spots out of a panorama. Sampling would hit or miss them, which makes blotches; their
 * reflections are worked out exactly instead.
 */
export function takeLamps(panorama: Panorama): Lamp[] {
  const { width, height, light } = panorama;
  const mean = meanBrightness(panorama);
  const ceiling = mean * CEILING;
  const isBright = (texel: number): boolean => brightnessAt(light, texel) > ceiling * 1.001;
  const peaks: number[] = [];
  for (let texel = 0; width >= LEAST_WIDTH && texel < width * height; texel++) if (isBright(texel)) peaks.push(texel);
  peaks.sort((a, b) => brightnessAt(light, b) - brightnessAt(light, a));

  const lamps: Lamp[] = [];
  const excessOf = (texel: number): number =>
    (brightnessAt(light, texel) - ceiling) * shareOf(panorama, Math.floor(texel / width));
  for (const peak of peaks.slice(0, 4096)) {
    if (lamps.length === MAX_LAMPS || !isBright(peak)) continue;
    const texels = texelsAround(panorama, peak).filter(isBright);
    const excess = texels.reduce((sum, texel) => sum + excessOf(texel), 0);
    if (excess > mean * LEAST_SHARE) lamps.push(cutOut(panorama, texels, ceiling));
  }
  return lamps;
}
