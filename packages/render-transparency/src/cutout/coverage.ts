import { type Level, createRadixSort } from '@pellucid/core/plugin';

/** `below[a]` is the fraction of the texels whose alpha is less than `a`, for `a` up to 256. */
export function fractionsBelow({ data }: Level<Uint8Array>): Float64Array {
  const below = new Float64Array(257);
  for (let at = 3; at < data.length; at += 4) below[data[at] + 1]++;
  for (let alpha = 1; alpha <= 256; alpha++) below[alpha] += below[alpha - 1];
  return below.map((count) => count / (data.length / 4));
}

/** Evenly spread values from 0 to 1, by the additive sequence of the plastic number. */
const dither = (x: number, y: number): number => (x * 0.7548776662 + y * 0.569840291) % 1;

/** The lowest and the highest alpha of the largest level under each texel of a smaller one. */
export interface AlphaRange {
  width: number;
  height: number;
  low: Uint8Array;
  high: Uint8Array;
}

export function alphaRangeOf({ width, height, data }: Level<Uint8Array>): AlphaRange {
  const alphas = new Uint8Array(width * height).map((_, i) => data[i * 4 + 3]);
  return { width, height, low: alphas, high: alphas };
}

export function shrinkRange(larger: AlphaRange, { width, height }: Level): AlphaRange {
  const [low, high] = [new Uint8Array(width * height).fill(255), new Uint8Array(width * height)];
  for (let y = 0, from = 0; y < larger.height; y++) {
    for (let x = 0; x < larger.width; x++, from++) {
      const to = Math.floor((y * height) / larger.height) * width + Math.floor((x * width) / larger.width);
      low[to] = Math.min(low[to], larger.low[from]);
      high[to] = Math.max(high[to], larger.high[from]);
    }
  }
  return { width, height, low, high };
}

/**
 * Gives a smaller level the same spread of alphas as the largest: its texels are ranked by `average` and dealt the
 * largest level's values in that order. Every cutoff then keeps the same fraction of texels at once, where scaling the
 * alphas would serve a single cutoff and need a copy of the texture for each. No texel leaves the range of those under
 * it, so a smooth gradient is not bent to make up for detail elsewhere.
 */
export function matchAlphas(level: Level<Uint8Array>, average: Level, below: Float64Array, range: AlphaRange): void {
  const count = level.width * level.height;
  const texels = new Uint32Array(count).map((_, i) => i);
  // Less than one step of dither, to break ties evenly: a fine regular pattern averages to one value everywhere.
  const keys = Float32Array.from(
    texels,
    (i) => average.data[i * 4 + 3] + dither(i % level.width, Math.floor(i / level.width)) / 4,
  );
  createRadixSort()(texels, keys, count);
  for (let rank = 0, alpha = 0; rank < count; rank++) {
    while (below[alpha + 1] <= (rank + 0.5) / count) alpha++;
    const texel = texels[rank];
    level.data[texel * 4 + 3] = Math.min(Math.max(alpha, range.low[texel]), range.high[texel]);
  }
}

function bilinearAlpha({ width, height, data }: Level<Uint8Array>, u: number, v: number): number {
  const x = Math.min(Math.max(u * width - 0.5, 0), width - 1);
  const y = Math.min(Math.max(v * height - 0.5, 0), height - 1);
  const along = (row: number): number =>
    data[(row * width + Math.floor(x)) * 4 + 3] * (1 - (x % 1)) + data[(row * width + Math.ceil(x)) * 4 + 3] * (x % 1);
  return along(Math.floor(y)) * (1 - (y % 1)) + along(Math.ceil(y)) * (y % 1);
}

const SAMPLES = 16384;
/** Levels smaller than this have too few texels to tell anything. */
const MIN_TEXELS = 256;

/**
 * Filtering pulls alphas toward their mean, which would thin out or thicken fine detail once more. For each cutoff from
 * 0 to 255, this finds the threshold at which filtered samples keep the coverage that the texels have at that cutoff.
 */
export function filteredThresholds(levels: Level<Uint8Array>[], below: Float64Array): Float32Array {
  const spans = Math.max(1, levels.filter(({ width, height }) => width * height >= MIN_TEXELS).length - 1);
  const samples = new Float32Array(SAMPLES).map((_, i) => {
    const [u, v, level] = [dither(i, 0), dither(0, i), ((i + 0.5) / SAMPLES) * spans];
    const [larger, smaller] = [levels[Math.floor(level)], levels[Math.ceil(level)] ?? levels.at(-1)];
    return bilinearAlpha(larger, u, v) * (1 - (level % 1)) + bilinearAlpha(smaller, u, v) * (level % 1);
  });
  samples.sort();
  return new Float32Array(256).map((_, cutoff) => {
    if (below[cutoff] === 0 || below[cutoff] === 1) return cutoff / 255;
    const threshold = samples[Math.floor(below[cutoff] * SAMPLES)];
    // The threshold must still part the texels themselves as the cutoff does, for where they are sampled unfiltered.
    const highestCut = below.indexOf(below[cutoff]) - 1;
    const lowestKept = below.lastIndexOf(below[cutoff]);
    const isInGap = lowestKept - highestCut > 1;
    return (isInGap ? Math.min(Math.max(threshold, highestCut + 0.5), lowestKept - 0.5) : threshold) / 255;
  });
}
