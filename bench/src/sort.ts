import { createRadixSort } from '@pellucid/core/plugin';
import { median } from './median.ts';
import { times } from './scenes/art.ts';
import { createRandom } from './scenes/random.ts';
import type { SortRow } from './types.ts';

const WARM_UP_ROUNDS = 5;
const TIMED_ROUNDS = 15;

/** A round sorts this many keys, in many different lists if they are short, so that no branch is learnt by heart. */
const KEYS_PER_ROUND = 100_000;

/** The radix sort beside the built-in one, on a plain and on a typed array of indices, whichever is faster. */
export function measureSort(count: number): SortRow {
  const random = createRandom(7);
  const lists = times(KEYS_PER_ROUND / count, () => Float32Array.from({ length: count }, () => random(1, 400)));

  function measure<Indices extends number[] | Uint32Array>(
    indices: Indices,
    sort: (indices: Indices, keys: Float32Array) => void,
  ) {
    const rounds = times(WARM_UP_ROUNDS + TIMED_ROUNDS, () => {
      const start = performance.now();
      for (const keys of lists) {
        for (let i = 0; i < count; i++) indices[i] = i;
        sort(indices, keys);
      }
      return (performance.now() - start) / lists.length;
    });
    return { ms: median(rounds.slice(WARM_UP_ROUNDS)), order: indices.join() };
  }

  const radixSort = createRadixSort();
  const spoilable = new Float32Array(count);
  const radix = measure(new Uint32Array(count), (indices, keys) => {
    spoilable.set(keys);
    radixSort(indices, spoilable, count);
  });
  const typed = measure(new Uint32Array(count), (indices, keys) => indices.sort((a, b) => keys[a] - keys[b]));
  const plain = measure(times(count, Number), (indices, keys) => indices.sort((a, b) => keys[a] - keys[b]));

  if (radix.order !== plain.order) throw new Error(`The sorts disagree on the order of ${count} keys.`);
  return { keys: count, radixMs: radix.ms, comparisonMs: Math.min(typed.ms, plain.ms) };
}
