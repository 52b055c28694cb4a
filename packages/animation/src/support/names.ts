import { fail, show } from '@pellucid/core/plugin';

/**
 * A component holds only numbers, and those of a snapshot must mean the same in another run. So a name is kept as 52 bits
 * of hash, never 0. Stored scenes depend on this function: it must not change.
 */
export function hashName(name: string): number {
  let [low, high] = [0x811c9dc5, 0x2545f491];
  for (let i = 0; i < name.length; i++) {
    low = Math.imul(low ^ name.charCodeAt(i), 0x01000193);
    high = Math.imul(((high << 13) | (high >>> 19)) ^ name.charCodeAt(i), 0x9e3779b1);
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0) + 1;
}

export function checkName(owner: string, name: unknown): asserts name is string {
  if (typeof name !== 'string' || !name) fail(`${owner} is ${show(name)}. Give a name, such as 'elbow'.`);
}

/** The joints that a clip or a skin needs, each once. */
export interface Roster {
  readonly names: readonly string[];
  /** From a name's hash to its place in `names`. */
  readonly places: ReadonlyMap<number, number>;
}

export function createRoster(all: readonly string[]): Roster {
  const names = [...new Set(all)];
  return { names, places: new Map(names.map((name, place) => [hashName(name), place])) };
}
