import { box, pyramid, quad, sphere } from '@pellucid/core';
import { describe, expect, it } from 'vitest';
import { createRandom } from '../../../test-kit/random.ts';
import { MAX_DRAW_INDICES, MAX_DRAW_VERTICES, denseParts, layoutOf } from '../src/geometry/layout.ts';

const layoutOfShape = ({ indices, positions }) => layoutOf(Uint32Array.from(indices), positions.length / 3);

/** The triangles that have three corners, each started at its least one. */
function trianglesOf(indices) {
  const all = Array.from({ length: indices.length / 3 }, (_, i) => Array.from(indices.slice(i * 3, i * 3 + 3)));
  return all
    .filter((corners) => new Set(corners).size === 3)
    .map((corners) => [0, 1, 2].map((k) => corners[(corners.indexOf(Math.min(...corners)) + k) % 3]));
}

describe('layouts', () => {
  it('pair the triangles of flat shapes, and leave smooth ones their shared vertices', () => {
    const lengths = [quad(), box(), pyramid(), sphere()].map((shape) => layoutOfShape(shape).pairs?.length);
    expect(lengths).toEqual([4, 24, 20, undefined]);
  });

  it('keep every triangle, its winding and its place in the order, and no unused vertex', () => {
    const { next: random } = createRandom(3);
    let paired = 0;
    for (let round = 0; round < 2000; round++) {
      const own = Uint32Array.from({ length: 3 * (round % 5) }, () => Math.floor(random() * 7) * 100);
      const { vertices, indices, pairs } = layoutOf(own, 700);
      expect(vertices.length).toBe(new Set(own).size);
      expect(trianglesOf(indices.map((index) => vertices[index]))).toEqual(trianglesOf(own));
      if (!pairs) continue;
      const drawn = Array.from({ length: pairs.length * 1.5 }, (_, i) => {
        return pairs[Math.floor(i / 6) * 4 + [0, 1, 2, 2, 1, 3][i % 6]];
      });
      expect(trianglesOf(drawn)).toEqual(trianglesOf(own));
      if (drawn.length < own.length * 2) paired++;
    }
    expect(paired).toBeGreaterThan(50);
  });

  it.each([
    ['vertices', 1_200_000, (i) => 1_199_999 - i],
    ['indices', 3_300_000, (i) => (i * 7) % 1000],
  ])('cut a geometry with too many %s for one draw', (_, length, indexAt) => {
    const own = Uint32Array.from({ length }, (_, i) => indexAt(i));
    const parts = denseParts(own, 1_200_000);
    expect(parts).toHaveLength(2);
    let at = 0;
    for (const { vertices, indices } of parts) {
      expect(vertices.length).toBeLessThanOrEqual(MAX_DRAW_VERTICES);
      expect(indices.length).toBeLessThanOrEqual(MAX_DRAW_INDICES);
      expect(indices.length % 3).toBe(0);
      expect(indices.every((index) => vertices[index] === own[at++])).toBe(true);
    }
    expect(at).toBe(length);
  });
});
