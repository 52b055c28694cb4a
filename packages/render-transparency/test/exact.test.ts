import { box, cylinder, pyramid, quad, sphere, torus, torusKnot } from '@pellucid/core';
import { VERTEX_WORDS, aimView, createView } from '@pellucid/core/plugin';
import { mat4 } from 'gl-matrix';
import { describe, expect, it } from 'vitest';
import { createRandom } from '../../../testing/random.ts';
import { createDepthGrid } from '../src/screen/depth-grid.ts';
import { createGraph } from '../src/techniques/exact/graph.ts';
import { hullOf } from '../src/techniques/exact/hull.ts';
import { createSweep } from '../src/techniques/exact/sweep.ts';
import { measureVolumes } from '../src/techniques/exact/volumes.ts';

function shapeOf({ positions, indices }) {
  const vertexCount = positions.length / 3;
  const vertices = new Float32Array(vertexCount * VERTEX_WORDS);
  for (let i = 0; i < vertexCount; i++) vertices.set(positions.slice(i * 3, i * 3 + 3), i * VERTEX_WORDS);
  return { vertices, vertexCount, indices: Uint32Array.from(indices), box: { halfX: 0.5, halfY: 0.5, halfZ: 0.5 } };
}

describe('hulls', () => {
  it.each([
    ['box', box(), 'outward'],
    ['sphere', sphere(), 'outward'],
    ['cylinder', cylinder(), 'outward'],
    ['pyramid', pyramid(), 'outward'],
    ['room', { ...box(), indices: box().indices.toReversed() }, 'inward'],
    ['torus', torus(), 'concave'],
    ['knot', torusKnot(), 'concave'],
  ])('know the form of a %s', (_, data, form) => {
    expect(hullOf(shapeOf(data))).toMatchObject({ form, isFlat: false });
  });

  it('know a flat geometry in any orientation', () => {
    const { isFlat, box: parts } = hullOf(shapeOf({ positions: [0, 0, 1, 1, 0, 0, 0, 1, 0], indices: [0, 1, 2] }));
    expect([isFlat, Math.hypot(...parts.slice(9))]).toEqual([true, 0]);
  });
});

describe('the graph', () => {
  it('groups exactly the nodes that reach each other, and reports each group after those before it', () => {
    const graph = createGraph();
    for (let seed = 0; seed < 200; seed++) {
      const random = createRandom(seed);
      const count = 1 + random.integer(12);
      const nodes = Array.from({ length: count }, (_, node) => node);
      const reaches = nodes.map((from) => nodes.map((to) => from === to));
      graph.reset(count);
      for (let i = random.integer(count * 2); i > 0; i--) {
        const [before, after] = [random.pick(nodes), random.pick(nodes)];
        graph.require(before, after);
        reaches[before][after] = true;
      }
      for (const via of nodes)
        for (const a of nodes) for (const b of nodes) reaches[a][b] ||= reaches[a][via] && reaches[via][b];

      const groupOf = [];
      let group = 0;
      graph.forEachGroup(
        (members, start, end) => (group++, members.slice(start, end).forEach((node) => (groupOf[node] = group))),
      );
      for (const a of nodes) {
        for (const b of nodes) {
          expect(groupOf[a] === groupOf[b]).toBe(reaches[a][b] && reaches[b][a]);
          expect(reaches[a][b] && groupOf[a] > groupOf[b]).toBe(false);
        }
      }
    }
  });
});

describe('the sweep', () => {
  /** Every test of a pair that overlaps adds an edge, so edges count the work. */
  function edgesPerEntity(count, matrixFor) {
    const shape = shapeOf(quad());
    const scene = {
      spawnRankOf: (entity) => entity,
      drawables: { faces: new Uint8Array(count) },
      shapeOf: () => shape,
      reachOf: () => undefined,
      matrixOf: (entity, rows) => rows.set(mat4.transpose([], matrixFor(createRandom(entity), count)).slice(0, 12)),
    };
    const view = createView();
    Object.assign(view.viewport, { width: 1000, height: 1000 });
    aimView(view, mat4.fromTranslation([], [0, 0, -10]), mat4.perspective([], 1, 1, 0.1, 100));
    const queue = { entities: new Uint32Array(count).map((_, i) => i), count };
    const graph = createGraph();
    let edges = 0;
    const volumes = measureVolumes(new Float64Array(0), { scene, blendOf: () => 'alpha' }, view, queue);
    createSweep(scene)({ ...graph, require: () => edges++ }, volumes, view, queue);
    return edges / count;
  }

  const placed = (rotation, position, size) =>
    mat4.fromRotationTranslationScale([], rotation, position, [size, size, size]);

  it.each([
    ['a cloud', (random, count) => placed(random.rotation(), random.vector(4), 4 / Math.cbrt(count))],
    ['a stack', (random) => placed([0, 0, 0, 1], [0, 0, random.next()], 3)],
    ['a heap in which all cross', (random) => placed(random.rotation(), random.vector(0.1), 3)],
  ])('does work in proportion to the number of entities in %s', (_, matrixFor) => {
    const [few, many] = [2000, 20_000].map((count) => edgesPerEntity(count, matrixFor));
    expect(few).toBeGreaterThan(1);
    expect(many).toBeLessThan(few * 2);
  });
});

describe('the depth grid', () => {
  it('counts the triangles over each pixel centre', () => {
    const grid = createDepthGrid();
    const whole = Int32Array.of(0, 0, 29, 21);
    const side = ([ax, ay], [bx, by], x, y) => (bx - ax) * (y - ay) - (by - ay) * (x - ax);
    for (let seed = 0; seed < 100; seed++) {
      const random = createRandom(seed);
      const triangles = Array.from({ length: 12 }, () =>
        [0, 1, 2].map(() => [random.between(-15, 45), random.between(-15, 35)]),
      );
      grid.reset(29, 21);
      for (const [a, b, c] of triangles) {
        for (const [from, to] of [
          [a, b],
          [b, c],
          [c, a],
        ])
          grid.addEdge(...from, ...to, Math.sign(side(a, b, ...c)));
      }
      grid.mark(whole, 0);
      grid.sum();

      const covers =
        (x, y) =>
        ([a, b, c]) =>
          Math.abs(
            [
              [a, b],
              [b, c],
              [c, a],
            ].reduce((sum, edge) => sum + Math.sign(side(...edge, x, y)), 0),
          ) === 3;
      const counts = Array.from(
        { length: 29 * 21 },
        (_, i) => triangles.filter(covers((i % 29) + 0.5, Math.floor(i / 29) + 0.5)).length,
      );
      expect(grid.deepestIn(whole, 0), `seed ${seed}`).toBe(Math.max(...counts));
    }
  });
});
