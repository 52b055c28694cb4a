import { type KeptFeature, bitsOf } from './layout.ts';

/** The set without any feature. */
export const NO_FEATURES = 0;

/**
 * Gives each mix of an engine's features a number, so that an entity holds any number of features in one word. Whatever
 * has been asked once is looked up after that.
 */
export interface FeatureSets {
  /** Adds a feature to the engine's, and returns the set that has it alone. */
  add(kept: KeptFeature): number;
  /** In the order of their adding. */
  membersOf(set: number): readonly KeptFeature[];
  bitsOf(set: number): number;
  /** The set with the features that have these bits. */
  withBits(set: number, bits: number): number;
  union(first: number, second: number): number;
  without(set: number, others: number): number;
  holds(set: number, subset: number): boolean;
  /** Makes the function that gives those of a set's features that pass a test. */
  selector(test: (kept: KeptFeature) => boolean): (set: number) => number;
}

export function createFeatureSets(): FeatureSets {
  const all: KeptFeature[] = [];
  const members: KeptFeature[][] = [[]];
  const bits = [0];
  const byKey = new Map([['', NO_FEATURES]]);
  const byBits = new Map<number, number>();
  const [unions, differences]: Map<number, number>[][] = [[], []];

  function setWhere(test: (kept: KeptFeature) => boolean): number {
    const key = all.flatMap((kept, i) => (test(kept) ? [i] : [])).join();
    if (!byKey.has(key)) {
      byKey.set(key, members.push(all.filter(test)) - 1);
      bits.push(bitsOf(members.at(-1)!));
    }
    return byKey.get(key)!;
  }

  /** Apart from the look-ups, which would otherwise allocate for its closure. */
  function combine(results: Map<number, number>[], first: number, second: number): number {
    const isIn = (set: number, kept: KeptFeature): boolean => members[set].includes(kept);
    const set = setWhere((kept) => (isIn(second, kept) ? results === unions : isIn(first, kept)));
    (results[first] ??= new Map()).set(second, set);
    return set;
  }

  function noteBits(given: number): number {
    const set = setWhere(({ bit }) => (bit & given) !== 0);
    byBits.set(given, set);
    return set;
  }

  const union = (first: number, second: number): number =>
    first === second || second === NO_FEATURES ? first : (unions[first]?.get(second) ?? combine(unions, first, second));

  return {
    add(kept) {
      all.push(kept);
      byBits.clear();
      return setWhere((other) => other === kept);
    },
    membersOf: (set) => members[set],
    bitsOf: (set) => bits[set],
    withBits: (set, given) => (given === 0 ? set : union(set, byBits.get(given | 0) ?? noteBits(given | 0))),
    union,
    without: (set, others) => differences[set]?.get(others) ?? combine(differences, set, others),
    holds: (set, subset) => union(set, subset) === set,
    selector(test) {
      const results: number[] = [];
      const select = (set: number): number => setWhere((kept) => members[set].includes(kept) && test(kept));
      return (set) => (results[set] ??= select(set));
    },
  };
}
