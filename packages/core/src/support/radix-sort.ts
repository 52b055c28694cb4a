import { grown } from './arrays.ts';

/** A stable sort of `items` by ascending key, where `keys[i]` belongs to `items[i]`. It spoils the keys. */
export type RadixSort = (items: Uint32Array, keys: Float32Array | Int32Array, count: number) => void;

/** Below this many items, clearing the histograms costs more than sorting by insertion. */
const FEW = 48;
/** From this many items on, three passes over 11-bit digits beat four over 8-bit ones. */
const MANY = 1500;
const SIGN = 1 << 31;

/**
 * Rewrites float32 bits as integers in the same order:
 *
 *     s eeeeeeee mmmmmmmmmmmmmmmmmmmmmmm   →   s ? −(e m) : +(e m)
 *
 * Negating, where the usual trick inverts, makes −0 and +0 one key.
 */
function orderFloatBits(bits: Int32Array, count: number): void {
  for (let i = 0; i < count; i++) {
    const negative = bits[i] >> 31;
    bits[i] = ((bits[i] & ~SIGN) ^ negative) - negative;
  }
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

/** Finds where each digit's items start. Returns false if all share one digit, so that the pass can be skipped. */
function findStarts(starts: Int32Array, keys: Int32Array, count: number, shift: number, mask: number): boolean {
  starts.fill(0, 0, mask + 1);
  for (let i = 0; i < count; i++) starts[((keys[i] ^ SIGN) >>> shift) & mask]++;
  if (starts[((keys[0] ^ SIGN) >>> shift) & mask] === count) return false;
  for (let digit = 0, total = 0; digit <= mask; digit++) {
    const size = starts[digit];
    starts[digit] = total;
    total += size;
  }
  return true;
}

/** Makes a sort that keeps its scratch arrays from call to call. */
export function createRadixSort(): RadixSort {
  const starts = new Int32Array(1 << 11);
  let spareItems: Uint32Array = new Uint32Array(0);
  let spareKeys: Int32Array = new Int32Array(0);

  function scatter(
    items: Uint32Array,
    keys: Int32Array,
    toItems: Uint32Array,
    toKeys: Int32Array,
    count: number,
    shift: number,
    mask: number,
  ): void {
    const next = starts;
    for (let i = 0; i < count; i++) {
      const key = keys[i];
      const place = next[((key ^ SIGN) >>> shift) & mask]++;
      toKeys[place] = key;
      toItems[place] = items[i];
    }
  }

  return (items, givenKeys, count) => {
    const keys = new Int32Array(givenKeys.buffer, givenKeys.byteOffset, count);
    if (givenKeys instanceof Float32Array) orderFloatBits(keys, count);
    if (count < FEW) return insertionSort(items, keys, count);

    spareItems = grown(spareItems, count);
    spareKeys = grown(spareKeys, count);
    const digitBits = count < MANY ? 8 : 11;
    const mask = (1 << digitBits) - 1;
    let inSpare = false;
    for (let shift = 0; shift < 32; shift += digitBits) {
      if (!findStarts(starts, inSpare ? spareKeys : keys, count, shift, mask)) continue;
      if (inSpare) scatter(spareItems, spareKeys, items, keys, count, shift, mask);
      else scatter(items, keys, spareItems, spareKeys, count, shift, mask);
      inSpare = !inSpare;
    }
    if (inSpare) items.set(spareItems.subarray(0, count));
  };
}
