import { box, cylinder, quad, sphere, torus } from '@pellucid/core';
import { VERTEX_WORDS } from '@pellucid/core/plugin';
import { mat4 } from 'gl-matrix';
import { describe, expect, it } from 'vitest';
import { createRandom } from '../../../test-kit/random.ts';
import { shareOut } from '../src/media/atlas.ts';
import { bodyFitOf } from '../src/media/fit-body.ts';

function shapeOf({ positions, indices }) {
  const vertexCount = positions.length / 3;
  const vertices = new Float32Array(vertexCount * VERTEX_WORDS);
  for (let i = 0; i < vertexCount; i++) vertices.set(positions.slice(i * 3, i * 3 + 3), i * VERTEX_WORDS);
  const [halfX, halfY, halfZ] = [0, 1, 2].map((k) => Math.max(...positions.filter((_, i) => i % 3 === k)));
  const bounds = { centreX: 0, centreY: 0, centreZ: 0, halfX, halfY, halfZ };
  return { vertices, vertexCount, indices: Uint32Array.from(indices), box: bounds };
}

const onItsSide = (data) => ({
  ...data,
  positions: data.positions.map((_, i, all) => all[i - (i % 3) + ((i + 1) % 3)]),
});
const contentOf = ({ matrix, profile: [a, , c] }) =>
  Math.abs(mat4.determinant(matrix)) * Math.min(Math.PI * (a + c / 12), 1);

describe('the body of a measured mesh', () => {
  const tumbler = cylinder({ radius: 0.3, topRadius: 0.5, segments: 48 });

  it.each([
    ['box', box({ width: 4, height: 2 }), 'box', 8],
    ['ball', sphere({ segments: 48 }), 'round', Math.PI / 6],
    ['cylinder', cylinder({ segments: 48, height: 3 }), 'round', (Math.PI * 3) / 4],
    ['tumbler', tumbler, 'round', (Math.PI * (0.09 + 0.15 + 0.25)) / 3],
    ['tumbler on its side', onItsSide(tumbler), 'round', (Math.PI * (0.09 + 0.15 + 0.25)) / 3],
  ])('all but fills a %s', (_, data, kind, content) => {
    const fit = bodyFitOf(shapeOf(data));
    expect(fit.kind).toBe(kind);
    expect(contentOf(fit) / content).toBeGreaterThan(0.9);
    expect(contentOf(fit) / content).toBeLessThan(1);
  });

  it('is missing from a mesh that is open, or has air in its middle', () => {
    const open = { ...box(), indices: box().indices.slice(6) };
    expect([open, torus()].map((data) => bodyFitOf(shapeOf(data)))).toEqual([undefined, undefined]);
  });

  it('tells a rectangular sheet from another', () => {
    const half = { ...quad(), indices: quad().indices.slice(3) };
    expect(bodyFitOf(shapeOf(quad()))).toMatchObject({ kind: 'sheet', isRectangle: true });
    expect(bodyFitOf(shapeOf(half))).toMatchObject({ kind: 'sheet', isRectangle: false });
  });
});

it('inner views share a picture without overlapping', () => {
  const random = createRandom(7);
  const upTo = (most) => Math.floor(random.next() ** 3 * most);
  for (let round = 0; round < 500; round++) {
    const whole = { x: 0, y: 0, width: 64 + upTo(2000), height: 64 + upTo(2000) };
    const tiles = Array.from({ length: 1 + (round % 6) }, () => ({ width: upTo(2000), height: upTo(2000), rect: {} }));
    shareOut(
      tiles.sort((a, b) => b.width * b.height - a.width * a.height),
      whole,
    );
    tiles.forEach(({ rect: a }, i) => {
      expect(Math.min(a.x + 1, a.y + 1, a.width, a.height)).toBeGreaterThan(0);
      expect(Math.max(a.x + a.width - whole.width, a.y + a.height - whole.height)).toBeLessThanOrEqual(0);
      for (const { rect: b } of tiles.slice(0, i))
        expect(
          Math.max(a.x - b.x - b.width, b.x - a.x - a.width, a.y - b.y - b.height, b.y - a.y - a.height),
        ).toBeGreaterThanOrEqual(0);
    });
  }
});
