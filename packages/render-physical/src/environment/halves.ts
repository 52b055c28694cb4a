import type { Image, Oven } from '@pellucid/core/plugin';
import type { Panorama } from './panorama.ts';

export const LARGEST_HALF = 65504;

/** RGBA in 16-bit floats, which every device can filter. */
export interface Halves {
  width: number;
  height: number;
  bits: Uint16Array;
}

const float = new Float32Array(1);
const word = new Uint32Array(float.buffer);

/** The bits of the nearest 16-bit float to a number of 0 or more. */
export function halfOf(value: number): number {
  if (value < 2 ** -14) return Math.round(value * 2 ** 24);
  float[0] = Math.min(value, LARGEST_HALF);
  return (word[0] - (112 << 23) + 0x1000) >>> 13;
}

export function toHalves({ width, height, light }: Panorama, scale: number): Halves {
  const bits = new Uint16Array(width * height * 4);
  for (let texel = 0; texel < width * height; texel++) {
    for (let k = 0; k < 3; k++) bits[texel * 4 + k] = halfOf(light[texel * 3 + k] / scale);
  }
  return { width, height, bits };
}

/** Makes an image of a panorama's mipmaps, from the first that the device can hold. */
export function uploadPanorama(oven: Oven, mipmaps: Halves[]): Image {
  const levels = mipmaps.filter(({ width, height }) => Math.max(width, height) <= oven.maxSize);
  const [{ width, height }] = levels;
  const sampling = { min: 'linear', mag: 'linear', wrapU: 'repeat', wrapV: 'clamp' } as const;
  return oven.create(
    { format: 'rgba16f', width, height, levels: levels.length, sampling },
    levels.map(({ bits }) => bits),
  );
}
