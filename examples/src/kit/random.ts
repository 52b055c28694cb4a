export type Random = (min?: number, max?: number) => number;

/** Seeded, so that a scene looks the same on every visit. */
export function createRandom(seed: number): Random {
  return (min = 0, max = 1) => {
    seed = (seed + 0x9e3779b9) | 0;
    let bits = Math.imul(seed ^ (seed >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return min + ((max - min) * ((bits ^ (bits >>> 16)) >>> 0)) / 2 ** 32;
  };
}
