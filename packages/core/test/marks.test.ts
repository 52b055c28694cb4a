import { expect, it } from 'vitest';
import { createRandom } from '../../../test-kit/random.ts';
import { BLOCK_SIZE } from '../src/support/arrays.ts';
import { createMarks, isMarked, markRange, takeRuns } from '../src/support/marks.ts';

it('runs hold each marked entity once, start and end on one, and stay inside their blocks', () => {
  const random = createRandom(3);
  const all = Array.from({ length: BLOCK_SIZE * 5 }, (_, entity) => entity);
  const marks = createMarks();
  for (let round = 0; round < 300; round++) {
    const marked = new Set();
    for (let i = random.integer(12); i > 0; i--) {
      const start = random.integer(BLOCK_SIZE * 4);
      const end = start + 1 + random.integer(random.pick([1, 40, BLOCK_SIZE]));
      markRange(marks, start, end);
      for (const entity of all.slice(start, end)) marked.add(entity);
    }
    expect(all.filter((entity) => isMarked(marks, entity) !== marked.has(entity))).toEqual([]);
    let lastEnd = 0;
    takeRuns(marks, all.length, (start, end) => {
      expect([start >= lastEnd, marked.has(start), marked.has(end - 1)]).toEqual([true, true, true]);
      expect(Math.floor((end - 1) / BLOCK_SIZE)).toBe(Math.floor(start / BLOCK_SIZE));
      for (const entity of all.slice(start, (lastEnd = end))) marked.delete(entity);
    });
    expect(marked.size).toBe(0);
  }
});
