/** Gives the next number from `low` up to `high`. */
export type Random = (low?: number, high?: number) => number;

/** A Lehmer generator: every page that starts from the same seed builds the same scene. */
export function createRandom(seed: number): Random {
  const MODULUS = 2 ** 31 - 1;
  let state = (seed * 2_654_435_761) % MODULUS;
  return (low = 0, high = 1) => {
    state = (state * 48_271) % MODULUS;
    return low + (state / MODULUS) * (high - low);
  };
}
