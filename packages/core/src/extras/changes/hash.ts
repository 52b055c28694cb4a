const floats = new Float32Array(1);
const words = new Int32Array(floats.buffer);

export const mixWord = (hash: number, word: number): number =>
  Math.imul(((hash << 13) | (hash >>> 19)) ^ word, 0x9e3779b1);

/** From an array, since a number that is passed to a function may be allocated. */
export function mixItem(hash: number, list: ArrayLike<number>, index: number): number {
  floats[0] = list[index];
  // A float drops the low bits of a large integer, such as a mask.
  return mixWord(mixWord(hash, words[0]), list[index] | 0);
}

export function mixList(hash: number, list: ArrayLike<number>): number {
  for (let i = 0; i < list.length; i++) hash = mixItem(hash, list, i);
  return hash;
}
