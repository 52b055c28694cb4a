import { box, cylinder, pyramid, quad, sphere, torus, torusKnot } from '@pellucid/core';
import { RECORD_WORDS, VERTEX_WORDS, aimView, createView } from '@pellucid/core/plugin';
import { mat4 } from 'gl-matrix';
import { describe, expect, it } from 'vitest';
import { createRandom } from '../../../test-kit/random.ts';
import { createDepthGrid } from '../src/screen/depth-grid.ts';
import { addOutline, createTiles, mostUnder, resetTiles, spreadTiles } from '../src/screen/tiles.ts';
import { hullOf } from '../src/shape/hull.ts';
import { createVolumes } from '../src/shape/volumes.ts';
import { createGraph, createGrouping } from '../src/techniques/exact/graph.ts';
import { addNode, createNodes } from '../src/techniques/exact/nodes.ts';
import { createSweep } from '../src/techniques/exact/sweep.ts';
import { MAX_IMAGES, NO_IMAGE, findsFor, scheduleSlabs } from '../src/techniques/peel/schedule.ts';

function shapeOf({ positions, indices }) {
  const vertexCount = positions.length / 3;
  const vertices = new Float32Array(vertexCount * VERTEX_WORDS);
  for (let i = 0; i < vertexCount; i++) vertices.set(positions.slice(i * 3, i * 3 + 3), i * VERTEX_WORDS);
  const bounds = { centreX: 0, centreY: 0, centreZ: 0, halfX: 0.5, halfY: 0.5, halfZ: 0.5 };
  return { vertices, vertexCount, indices: Uint32Array.from(indices), box: bounds };
}

const inverted = (data) => ({ ...data, indices: data.indices.toReversed() });

const warped = (data, scaleOf) => ({
  ...data,
  positions: data.positions.map((value, i) => value * scaleOf(...data.positions.slice(i - (i % 3), i - (i % 3) + 3))),
});

function joined(first, second) {
  const more = second.indices.map((index) => index + first.positions.length / 3);
  return { positions: first.positions.concat(second.positions), indices: first.indices.concat(more) };
}

describe('hulls', () => {
  const fine = sphere({ segments: 86 });
  const dome = sphere({ segments: 24 });

  it.each([
    ['box', box(), 'outward'],
    ['sphere', sphere(), 'outward'],
    ['fine sphere', fine, 'outward'],
    ['very fine sphere', sphere({ segments: 180 }), 'outward'],
    ['cylinder', cylinder(), 'outward'],
    ['fine cone', cylinder({ segments: 300, topRadius: 0 }), 'outward'],
    ['pyramid', pyramid(), 'outward'],
    ['dome', { ...dome, indices: dome.indices.slice(0, dome.indices.length / 2) }, 'outward'],
    ['room', inverted(box()), 'inward'],
    ['sky', inverted(fine), 'inward'],
    ['torus', torus(), 'concave'],
    ['knot', torusKnot(), 'concave'],
    ['sphere with a shallow dent', warped(fine, (x) => 1 - 0.02 * Math.exp((x - 0.5) * 300)), 'concave'],
    ['sphere in a sphere', joined(fine, sphere({ radius: 0.3 })), 'concave'],
  ])('know the form of a %s', (_, data, form) => {
    expect(hullOf(shapeOf(data))).toMatchObject({ form, isFlat: false });
  });

  it('read the vertices of a closed surface a number of times that does not grow with it', () => {
    const readsPerTriangle = (segments) => {
      const shape = shapeOf(sphere({ segments }));
      let reads = 0;
      const vertices = new Proxy(shape.vertices, { get: (target, key) => (reads++, target[key]) });
      hullOf({ ...shape, vertices });
      return reads / (shape.indices.length / 3);
    };
    expect(readsPerTriangle(86)).toBeLessThan(readsPerTriangle(32) * 1.1);
  });

  it('know a flat geometry in any orientation', () => {
    const { isFlat, box: parts } = hullOf(shapeOf({ positions: [0, 0, 1, 1, 0, 0, 0, 1, 0], indices: [0, 1, 2] }));
    expect([isFlat, Math.hypot(...parts.slice(9))]).toEqual([true, 0]);
  });
});

describe('the graph', () => {
  it('groups exactly the nodes that reach each other, and lists each group after those before it', () => {
    const [graph, grouping] = [createGraph(), createGrouping()];
    for (let seed = 0; seed < 200; seed++) {
      const random = createRandom(seed);
      const count = 1 + random.integer(12);
      const nodes = Array.from({ length: count }, (_, node) => node);
      const reaches = nodes.map((from) => nodes.map((to) => from === to));
      graph.reset(count);
      for (let i = random.integer(count * 2); i > 0; i--) {
        const [before, after, isTie] = [random.pick(nodes), random.pick(nodes), random.chance(0.2)];
        graph[isTie ? 'tie' : 'require'](before, after);
        reaches[before][after] = true;
        reaches[after][before] ||= isTie;
      }
      for (const via of nodes)
        for (const a of nodes) for (const b of nodes) reaches[a][b] ||= reaches[a][via] && reaches[via][b];

      graph.group(grouping);
      const { groups } = grouping;
      const listed = [...grouping.nodes.subarray(0, grouping.count)];
      expect(listed.toSorted((a, b) => a - b)).toEqual(nodes);
      for (const a of nodes) {
        for (const b of nodes) {
          expect(groups[a] === groups[b]).toBe(reaches[a][b] && reaches[b][a]);
          expect(reaches[a][b] && !reaches[b][a] && listed.indexOf(a) > listed.indexOf(b)).toBe(false);
        }
      }
    }
  });
});

describe('the sweep', () => {
  /** Every test of a pair that overlaps adds an edge, so edges count the work. */
  function edgesPerEntity(count, matrixFor) {
    const shape = shapeOf(quad());
    const floats = new Float32Array(count * RECORD_WORDS);
    for (let entity = 0; entity < count; entity++) {
      floats.set(mat4.transpose([], matrixFor(createRandom(entity), count)).slice(0, 12), entity * RECORD_WORDS);
    }
    const zeros = new Uint8Array(count);
    const records = { floats, bytes: new Uint8Array(floats.buffer) };
    const scene = {
      drawables: { faces: zeros, queues: zeros, facing: zeros, records },
      shapeOf: () => shape,
      poseOf: () => undefined,
      reachOf: () => undefined,
    };
    const view = createView();
    Object.assign(view.viewport, { width: 1000, height: 1000 });
    aimView(view, mat4.fromTranslation([], [0, 0, -10]), mat4.perspective([], 1, 1, 0.1, 100));
    const [graph, nodes, volumes] = [createGraph(), createNodes(), createVolumes(scene)];
    volumes.begin(view);
    for (let entity = 0; entity < count; entity++) addNode(nodes, entity, entity + 1, volumes.of(entity));
    graph.reset((nodes.looseCount = count));
    let edges = 0;
    const counting = { ...graph, require: () => edges++, tie: () => edges++ };
    createSweep({ ties: { rankOf: (entity) => entity }, bends: () => false }, volumes)(counting, nodes, view);
    return edges / count;
  }

  const placed = (rotation, position, size) =>
    mat4.fromRotationTranslationScale([], rotation, position, [size, size, size]);

  it.each([
    ['a cloud', (random, count) => placed(random.rotation(), random.vector(4), 4 / Math.cbrt(count))],
    ['a stack', (random) => placed([0, 0, 0, 1], [0, 0, random.next()], 3)],
    ['a slanting stack', (random) => placed([0, 0.3, 0, 0.954], [0, 0, random.next()], 3)],
    ['a heap in which all cross', (random) => placed(random.rotation(), random.vector(0.1), 3)],
  ])('does work in proportion to the number of entities in %s', (_, matrixFor) => {
    const [few, many] = [2000, 20_000].map((count) => edgesPerEntity(count, matrixFor));
    expect(few).toBeGreaterThan(1);
    expect(many).toBeLessThan(few * 2);
  });
});

describe('the schedule of slabs', () => {
  it('blends each slab once, from the back, between the right borders, with few images', () => {
    for (let borders = 0; borders <= 128; borders++) {
      const holds = { [NO_IMAGE]: 0 };
      const blended = [];
      scheduleSlabs(borders, {
        find(slab, near, into) {
          expect([holds[near], into !== near, into < MAX_IMAGES]).toEqual([slab, true, true]);
          holds[into] = slab + 1;
        },
        blend: (slab, near, far) => blended.push([slab, holds[near], holds[far]]),
      });
      const slabs = Array.from({ length: borders + 1 }, (_, i) => borders - i);
      expect(blended).toEqual(slabs.map((slab) => [slab, slab, slab === borders ? 0 : slab + 1]));
    }
  });

  it('finds each border once in a shallow tangle, and a few times in a deep one', () => {
    expect(findsFor(MAX_IMAGES)).toBe(MAX_IMAGES);
    expect(findsFor(16)).toBeLessThanOrEqual(16 * 1.7);
    expect(findsFor(64)).toBeLessThanOrEqual(64 * 2.7);
  });
});

describe('tiles', () => {
  it('spread each count by exactly the radius', () => {
    const tiles = createTiles();
    for (let radius = 0; radius < 14; radius++) {
      resetTiles(tiles, { width: 200, height: 120 });
      addOutline(tiles, Float32Array.of(40, 80, 41, 81), 0, 3);
      spreadTiles(tiles, radius, new Uint16Array(tiles.counts.length));
      const { columns, rows } = tiles;
      const isNear = (i) => Math.abs((i % columns) - 5) <= radius && Math.abs(Math.floor(i / columns) - 10) <= radius;
      expect([...tiles.counts.subarray(0, columns * rows)]).toEqual(
        Array.from({ length: columns * rows }, (_, i) => isNear(i) * 3),
      );
    }
  });

  it('hold how many triangles cover a pixel centre at most', () => {
    const [grid, tiles] = [createDepthGrid(), createTiles()];
    const whole = Float32Array.of(0, 0, 29, 21);
    const side = ([ax, ay], [bx, by], x, y) => (bx - ax) * (y - ay) - (by - ay) * (x - ax);
    for (let seed = 0; seed < 100; seed++) {
      const random = createRandom(seed);
      const triangles = Array.from({ length: 12 }, () =>
        [0, 1, 2].map(() => [random.between(-15, 45), random.between(-15, 35)]),
      );
      grid.reset(29, 21);
      for (const [a, b, c] of triangles) {
        const points = Float64Array.of(...a, ...b, ...c);
        for (const from of [0, 2, 4]) grid.addEdge(points, from, (from + 2) % 6, Math.sign(side(a, b, ...c)));
      }
      resetTiles(tiles, { width: 29, height: 21 });
      addOutline(tiles, whole, 0, 1);
      grid.sumInto(tiles);

      const covers = (x, y) => (corners) =>
        Math.abs(corners.reduce((sum, from, i) => sum + Math.sign(side(from, corners[(i + 1) % 3], x, y)), 0)) === 3;
      const counts = Array.from(
        { length: 29 * 21 },
        (_, i) => triangles.filter(covers((i % 29) + 0.5, Math.floor(i / 29) + 0.5)).length,
      );
      expect(mostUnder(tiles, whole, 0), `seed ${seed}`).toBe(Math.max(...counts));
    }
  });
});
