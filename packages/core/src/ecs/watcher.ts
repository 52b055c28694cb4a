import { BLOCK_SIZE, resized } from '../support/arrays.ts';
import type { Store } from './store.ts';

const ODD = 0x9e3779b1 | 0;

const mix = (hash: number, word: number): number => Math.imul(((hash << 13) | (hash >>> 19)) ^ word, ODD);

/** Four lanes, so that the multiplications overlap. A change to a single word always changes the result. */
function checksum(words: Int32Array, start: number, end: number): number {
  let a = 1;
  let b = 2;
  let c = 3;
  let d = 4;
  for (let i = start; i < end; i += 4) {
    a = mix(a, words[i]);
    b = mix(b, words[i + 1]);
    c = mix(c, words[i + 2]);
    d = mix(d, words[i + 3]);
  }
  return mix(mix(mix(a, b), c), d);
}

const ALL_ZERO = checksum(new Int32Array(BLOCK_SIZE), 0, BLOCK_SIZE);

/**
 * Gives a function that calls `onChange` for each block in which a column, from `first` up to `end`, has been written
 * directly. There is no dirty flag, so it goes by a checksum for each block of each column that has been lent.
 * Comparing with a copy would be certain, where this misses one change in 2³², but would double the memory.
 */
export function createWatcher(
  store: Store,
  onChange: (block: number) => void,
  first = 0,
  end = store.columns.length,
): () => void {
  const { isLent, gates } = store;
  let present: Uint8Array | undefined;
  let columns: Int32Array[] = [];
  let sums = new Int32Array(0);
  /** For each block, one more than the first column that changed last time; 0 for a block at rest. */
  let firstMoved = new Uint8Array(0);

  function follow(): void {
    present = store.present;
    columns = store.columns.map(({ buffer }) => new Int32Array(buffer));
    firstMoved = resized(firstMoved, present.length / BLOCK_SIZE);
    sums = resized(sums, firstMoved.length * columns.length);
  }

  function refresh(block: number, column: number): boolean {
    const size = columns[column].length / firstMoved.length;
    const sum = checksum(columns[column], block * size, (block + 1) * size);
    const differs = sum !== sums[block * columns.length + column];
    sums[block * columns.length + column] = sum;
    return differs;
  }

  /** A block that keeps moving is proved so by one column, and its other sums are left until it comes to rest. */
  function hasChanged(block: number): boolean {
    const suspect = firstMoved[block] - 1;
    if (suspect >= 0 && refresh(block, suspect)) return true;
    firstMoved[block] = 0;
    for (let column = first; column < end; column++) {
      const gate = gates[column];
      if (!isLent[column] || (gate >= 0 && sums[block * columns.length + gate] === ALL_ZERO)) continue;
      if (refresh(block, column) && suspect < 0) firstMoved[block] ||= column + 1;
    }
    return suspect >= 0 || firstMoved[block] > 0;
  }

  return () => {
    const firstLent = isLent.indexOf(1, first);
    if (firstLent < 0 || firstLent >= end) return;
    if (present !== store.present) follow();
    for (let block = 0; block < firstMoved.length; block++)
      if (store.counts[block] && hasChanged(block)) onChange(block);
  };
}
