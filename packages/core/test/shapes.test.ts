import { box, cylinder, pyramid, quad, sphere, torus, torusKnot } from '@pellucid/core';
import { vec3 } from 'gl-matrix';
import { describe, expect, it } from 'vitest';

function* trianglesOf({ positions, normals, indices }) {
  for (let i = 0; i < indices.length; i += 3) {
    const corners = indices.slice(i, i + 3);
    const [a, b, c] = corners.map((vertex) => positions.slice(vertex * 3, vertex * 3 + 3));
    const facet = vec3.cross([], vec3.subtract([], b, a), vec3.subtract([], c, a));
    yield { a, facet, normals: corners.map((vertex) => normals.slice(vertex * 3, vertex * 3 + 3)) };
  }
}

const volumeOf = (shape) => [...trianglesOf(shape)].reduce((sum, { a, facet }) => sum + vec3.dot(a, facet) / 6, 0);

describe('shapes', () => {
  it.each(Object.entries({ quad, box, sphere, cylinder, pyramid, torus, torusKnot }))(
    '%s has unit normals on the side of its front faces',
    (_, create) => {
      for (const { facet, normals } of trianglesOf(create())) {
        for (const normal of normals) {
          expect(vec3.length(normal)).toBeCloseTo(1, 5);
          expect(vec3.dot(normal, vec3.normalize([], facet))).toBeGreaterThan(0.8);
        }
      }
    },
  );

  it.each([
    ['box', box({ width: 1, height: 2, depth: 3 }), 6],
    ['pyramid', pyramid({ width: 2, height: 3 }), 4],
    ['sphere', sphere({ radius: 1, segments: 96 }), (4 / 3) * Math.PI],
    ['cylinder', cylinder({ radius: 1, height: 2, segments: 96 }), 2 * Math.PI],
    ['cone', cylinder({ radius: 1, topRadius: 0, height: 3, segments: 96 }), Math.PI],
    ['torus', torus({ radius: 2, tube: 0.5, segments: 96, sides: 96 }), Math.PI ** 2],
  ])('%s is closed, faces outward and has the right volume', (_, shape, volume) => {
    expect(volumeOf(shape) / volume).toBeCloseTo(1, 2);
  });

  it('refuses wrong options by name', () => {
    expect(() => sphere({ raduis: 1 })).toThrow("sphere() has no option 'raduis'. Did you mean 'radius'?");
    expect(() => box({ width: NaN })).toThrow('The width of box() must be a finite number');
    expect(() => torus({ segments: 1e9 })).toThrow('from 1 to 2048');
  });
});
