/** A seeded generator of numbers in [0, 1), with helpers for building random scenes. */
export function createRandom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const next = () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
  const between = (low, high) => low + next() * (high - low);
  const vector = (reach) => [0, 0, 0].map(() => between(-reach, reach));
  return {
    next,
    between,
    vector,
    chance: (probability) => next() < probability,
    integer: (count) => Math.floor(next() * count),
    pick: (list) => list[Math.floor(next() * list.length)],
    color: () => [next(), next(), next()],
    rotation() {
      const parts = [...vector(1), between(-1, 1)];
      return parts.map((part) => part / Math.hypot(...parts));
    },
  };
}
