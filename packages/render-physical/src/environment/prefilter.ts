import type { Image, Oven } from '@pellucid/core/plugin';
import type { Atlas } from './atlas.ts';
import { type Halves, halfOf, uploadPanorama } from './halves.ts';
import { type Lamp, MAX_LAMPS } from './lamps.ts';
import { PREFILTER } from './prefilter-shader.ts';

/** What an atlas is made from. All light in it has been divided by `scale`, but the lamps'. */
export interface Ingredients {
  atlas: Atlas;
  /** The mipmaps of the whole picture, and of what is left without its lamps. */
  whole: Halves[];
  dimmed: Halves[];
  lamps: Lamp[];
  scale: number;
}

const SMOOTH = { min: 'linear', mag: 'linear', wrapU: 'clamp', wrapV: 'clamp' } as const;

const GRID_WIDTH = 48;

/** The first mipmap that is small enough to sum. A smaller picture is read between its texels. */
function gridOf(mipmaps: Halves[]): number[] {
  const level = mipmaps.findIndex(({ width, height }) => Math.max(width, height) <= GRID_WIDTH);
  return [Math.max(mipmaps[level].width, GRID_WIDTH / 2), Math.max(mipmaps[level].height, GRID_WIDTH / 4), level];
}

/** From three bytes and the exponent that they share. */
function unpack(bytes: Uint8Array): Uint16Array {
  const bits = new Uint16Array(bytes.length);
  for (let at = 0; at < bytes.length; at += 4) {
    const unit = 2 ** (bytes[at + 3] - 128) / 255;
    for (let k = 0; k < 3; k++) bits[at + k] = halfOf(bytes[at + k] * unit);
  }
  return bits;
}

/** A device that cannot draw floats can still filter them, so there the atlas is drawn in bytes and uploaded again. */
export function prefilter(oven: Oven, { atlas, whole, dimmed, lamps, scale }: Ingredients): Image {
  const { width, height, cells } = atlas;
  const spec = { format: 'rgba16f', width, height, sampling: SMOOTH } as const;
  const packs = !oven.supports('EXT_color_buffer_float') && !oven.supports('EXT_color_buffer_half_float');
  const lampNumbers = new Float32Array(MAX_LAMPS * 8);
  lamps.forEach(({ toward, spread, power }, i) =>
    lampNumbers.set([...toward, spread, ...power.map((part) => part / scale)], i * 8),
  );
  const drawn = oven.fill(oven.create(packs ? { format: 'rgba8', width, height } : spec), PREFILTER, {
    whole: uploadPanorama(
      oven,
      whole.filter((level) => level.width <= cells[2] * 4 || level === whole.at(-1)),
    ),
    dimmed: uploadPanorama(oven, dimmed),
    lamps: lampNumbers,
    lampCount: lamps.length,
    cells,
    grid: gridOf(dimmed),
    packs,
  });
  return packs ? oven.create(spec, [unpack(oven.read(drawn))]) : drawn;
}
