import type { Box } from './bounds.ts';
import type { Shape } from './geometry.ts';

/** Seams repeat vertices, so those in one cell of a grid count as one. Its odd size and shift avoid round numbers. */
const [CELLS, SHIFT] = [99_991, 0.3719];

function scramble(bits: number): number {
  const once = Math.imul(bits ^ (bits >>> 16), 0x7feb352d);
  const twice = Math.imul(once ^ (once >>> 15), 0x846ca68b);
  return twice ^ (twice >>> 16);
}

/** Whether every edge is also walked the other way. The hashes of such pairs cancel, so no edge need be kept. */
export function isClosed({ positions, indices }: Shape, { min, max }: Box): boolean {
  const cell = Math.max(...max.map((end, axis) => end - min[axis])) / CELLS;
  function placeOf(corner: number): number {
    let hash = 0;
    for (let axis = 0; axis < 3; axis++) {
      hash = scramble(hash + Math.floor((positions[indices[corner] * 3 + axis] - min[axis]) / cell + SHIFT));
    }
    return hash;
  }
  const edge = (from: number, to: number): number => scramble(scramble(from) + to) - scramble(scramble(to) + from);
  let sum = 0;
  for (let corner = 0; corner < indices.length; corner += 3) {
    const [a, b, c] = [placeOf(corner), placeOf(corner + 1), placeOf(corner + 2)];
    sum = (sum + edge(a, b) + edge(b, c) + edge(c, a)) | 0;
  }
  return sum === 0;
}
