/** The seeds, rounds or cases that a slow test takes: a few in `npm test`, and all in `npm run test:long`. */
export const runLength = (short, long) => (import.meta.env.VITE_LONG_RUNS ? long : short);
