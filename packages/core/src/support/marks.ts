import { BLOCK_SIZE, grown } from './arrays.ts';

/** Works on the entities from `start` up to `end`. */
export type RangeSystem = (start: number, end: number) => void;

/** The entities that need some work: a bit for each. */
export interface Marks {
  bits: Int32Array;
}

const BLOCK_WORDS = BLOCK_SIZE / 32;

export const createMarks = (): Marks => ({ bits: new Int32Array(0) });

export const isMarked = ({ bits }: Marks, entity: number): boolean =>
  entity >> 5 < bits.length && (bits[entity >> 5] & (1 << entity)) !== 0;

export function markRange(marks: Marks, start: number, end: number): void {
  const last = (end - 1) >> 5;
  if (last >= marks.bits.length) marks.bits = grown(marks.bits, last + 1);
  for (let word = start >> 5, from = -1 << start; word <= last; word++, from = -1) {
    marks.bits[word] |= word < last ? from : from & (-1 >>> -end);
  }
}

export const markBlock = (marks: Marks, block: number): void =>
  markRange(marks, block * BLOCK_SIZE, (block + 1) * BLOCK_SIZE);

/**
 * Calls `work` for the marked entities below `limit`, and unmarks them. A run stays inside its block, and takes in the
 * gaps within a word, since a call costs more than a few entities too many:
 *
 *     marks   ··x··x·· ········ ·····xxx xxxx····
 *     runs      ╰──╯                 ╰──────╯
 */
export function takeRuns(marks: Marks, limit: number, work: RangeSystem): void {
  for (let word = 0, words = Math.min(marks.bits.length, limit >> 5); word < words; word++) {
    const { bits } = marks;
    if (bits[word] === 0) continue;
    const first = word;
    while (bits[word] < 0 && (word + 1) % BLOCK_WORDS > 0 && bits[word + 1] & 1) word++;
    work(first * 32 + 31 - Math.clz32(bits[first] & -bits[first]), word * 32 + 32 - Math.clz32(bits[word]));
    for (let done = first; done <= word; done++) marks.bits[done] = 0;
  }
}
