/** The seeds, rounds or cases that a slow test takes: a few in `npm test`, and all in `npm run test:long`. */
export const runLength = (short, long) => (import.meta.env.VITE_LONG_RUNS ? long : short);

/** The first few seeds, by `runLength`; or those that VITE_SEEDS names, as in `7` or `100-200`. */
export function seedsOf(short, long) {
  const [first, last = first] = import.meta.env.VITE_SEEDS?.split('-').map(Number) ?? [0, runLength(short, long) - 1];
  return Array.from({ length: last - first + 1 }, (_, i) => first + i);
}
