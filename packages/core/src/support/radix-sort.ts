import { grown } from './arrays.ts';
import { MANY, faster } from './faster.ts';

/** A stable sort of `items` by ascending key, where `keys[i]` belongs to `items[i]`. It spoils the keys. */
export type RadixSort = (items: Uint32Array, keys: Float32Array | Int32Array, count: number) => void;

/** Below this many items, clearing the histograms costs more than sorting by insertion. */
const FEW = 48;
const MAX_DIGIT_BITS = 12;

/**
 * Rewrites float32 bits as integers in the same order:
 *
 *     s eeeeeeee mmmmmmmmmmmmmmmmmmmmmmm   →   s ? −(e m) : +(e m)
 *
 * Negating, where the usual trick inverts, makes −0 and +0 one key.
 */
const orderedBits = (bits: number): number => ((bits & 0x7fffffff) ^ (bits >> 31)) - (bits >> 31);

/** Makes the keys whole numbers, and writes the least and the greatest into `range`. */
function measure(keys: Int32Array, count: number, areFloats: boolean, range: Int32Array): void {
  let least = 0x7fffffff;
  let most = ~least;
  for (let i = 0; i < count; i++) {
    const key = areFloats ? (keys[i] = orderedBits(keys[i]) | 0) : keys[i];
    if (key < least) least = key;
    if (key > most) most = key;
  }
  range[0] = least;
  range[1] = most;
}

function insertionSort(items: Uint32Array, keys: Int32Array, count: number): void {
  for (let i = 1; i < count; i++) {
    const key = keys[i];
    const item = items[i];
    let j = i;
    for (; j > 0 && keys[j - 1] > key; j--) {
      keys[j] = keys[j - 1];
      items[j] = items[j - 1];
    }
    keys[j] = key;
    items[j] = item;
  }
}

/**
 * Makes a sort that keeps its scratch arrays from call to call. It sorts by how far each key is above the least, so
 * the bits that all share cost nothing: distances within a factor of four take two passes.
 */
export function createRadixSort(): RadixSort {
  const starts = new Int32Array(1 << MAX_DIGIT_BITS);
  const range = new Int32Array(2);
  let spareItems: Uint32Array = new Uint32Array(0);
  let spareKeys: Int32Array = new Int32Array(0);

  /** Moves the items into the order of one digit. Returns false, and leaves them, if all have the same. */
  function sortByDigit(
    items: Uint32Array,
    keys: Int32Array,
    toItems: Uint32Array,
    toKeys: Int32Array,
    count: number,
    shift: number,
    mask: number,
  ): boolean {
    const next = starts.fill(0, 0, mask + 1);
    const least = range[0];
    for (let i = 0; i < count; i++) next[((keys[i] - least) >>> shift) & mask]++;
    if (next[((keys[0] - least) >>> shift) & mask] === count) return false;
    for (let digit = 0, total = 0; digit <= mask; digit++) {
      const size = next[digit];
      next[digit] = total;
      total += size;
    }
    const isLast = (range[1] - least) >>> shift <= mask;
    for (let i = 0; i < count; i++) {
      const key = keys[i];
      const place = next[((key - least) >>> shift) & mask]++;
      toItems[place] = items[i];
      if (!isLast) toKeys[place] = key;
    }
    return true;
  }

  return (items, givenKeys, count) => {
    if (count >= MANY && faster.sort?.(items, givenKeys, count)) return;
    const keys = new Int32Array(givenKeys.buffer, givenKeys.byteOffset, count);
    measure(keys, count, givenKeys instanceof Float32Array, range);
    if (count < FEW) return insertionSort(items, keys, count);

    spareItems = grown(spareItems, count);
    spareKeys = grown(spareKeys, count);
    const bits = 32 - Math.clz32(range[1] - range[0]);
    // A histogram is not worth being much longer than the list.
    const passes = Math.ceil(bits / Math.min(33 - Math.clz32(count), MAX_DIGIT_BITS));
    const digitBits = Math.ceil(bits / passes);
    const mask = (1 << digitBits) - 1;
    let inSpare = false;
    for (let shift = 0; shift < bits; shift += digitBits) {
      const hasMoved: boolean = inSpare
        ? sortByDigit(spareItems, spareKeys, items, keys, count, shift, mask)
        : sortByDigit(items, keys, spareItems, spareKeys, count, shift, mask);
      if (hasMoved) inSpare = !inSpare;
    }
    if (inSpare) items.set(spareItems.subarray(0, count));
  };
}
