/** How many seeds or rounds a property test takes: a few in `npm test`, and many in `npm run test:long`. */
export const runLength = (short, long) => (import.meta.env.VITE_LONG_RUNS ? long : short);
