import { lines, picking } from '@pellucid/core';
import { shadows } from '@pellucid/render-transparency';
import { describe, expect, it } from 'vitest';
import { createRandom } from '../test-kit/random.ts';
import { BLACK, BLUE, GREEN, RED, TECHNIQUES, WHITE, createStage, expectColor } from '../test-kit/stage.ts';

/** At a depth of 32 a world unit is a pixel. */
const at = (x, y, depth = 32) => [((x - 32) * depth) / 32, ((32 - y) * depth) / 32, -depth];

function setUp(options) {
  const stage = createStage(options);
  const engine = stage.engine.use(lines()).use(picking());
  const add = (geometry, color, Transparency, others) =>
    engine.spawn({ Mesh: { geometry, color }, Transparency, ...others });
  return { ...stage, engine, add };
}

function distanceToPath(points, x, y) {
  const toSegment = ([ax, ay], [bx, by]) => {
    const share = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2 || 1);
    const t = Math.min(Math.max(share, 0), 1);
    return Math.hypot(x - ax - t * (bx - ax), y - ay - t * (by - ay));
  };
  return Math.min(...points.slice(1).map((point, i) => toSegment(points[i], point)));
}

/** The pixels that are not white at half opacity, smoothly cut to within `radius` of the path. */
const countWrong = (picture, points, radius) =>
  picture.count(([red], x, y) => {
    const cover = Math.min(Math.max(radius + 0.5 - distanceToPath(points, x + 0.5, y + 0.5), 0), 1);
    return Math.abs(red - cover / 2) > 3 / 255;
  });

const sumOfColumn = (picture, x) => Array.from({ length: 64 }, (_, y) => picture.at(x, y)[0]).reduce((a, b) => a + b);

// prettier-ignore
const ZIGZAG = [[8, 8], [40, 8], [40, 8], [40, 24], [8, 30], [56, 42], [30, 56]];
const RING = Array.from({ length: 301 }, (_, i) =>
  [Math.cos, Math.sin].map((wave) => 32 + 20 * wave(((i % 300) * Math.PI) / 150)),
);

describe('lines', () => {
  it.each([false, true])('are smooth and blend once at every joint, with antialias %s', (antialias) => {
    const { engine, add, draw } = setUp({ antialias });
    const line = engine.createLines({ positions: ZIGZAG.flatMap(([x, y]) => at(x, y)), width: 6 });
    const entity = add(line, WHITE, { opacity: 0.5 });
    expect(countWrong(draw(), ZIGZAG, 3)).toBe(0);
    // Too many segments for a merged draw, each far shorter than it is wide.
    line.update({ positions: RING.slice(1).flatMap(([x, y]) => at(x, y)), mode: 'loop', width: 9 });
    engine.set(entity, { Transform: { scale: [-1, 1, 1] } });
    expect(countWrong(draw(), RING, 4.5)).toBe(0);

    const random = createRandom(3);
    for (let i = 0; i < 20; i++) {
      const bend = [0, 1, 2].map(() => [random.between(-20, 84), random.between(-20, 84)]);
      const [a, b, c] = bend.map(([x, y]) => at(64 - x, y, random.between(1, 60)));
      line.update({ positions: [a, b, b, c].flat(), mode: 'segments' });
      expect(countWrong(draw(), bend, 4.5), `bend ${i}`).toBe(0);
    }
  });

  it('keep a width in pixels or in world units, also past the camera and the edge of the view', () => {
    const { engine, add, draw } = setUp();
    const line = engine.createLines({ positions: [at(0, 32, 8), at(64, 32, 8)].flat(), width: 4 });
    add(line, WHITE, {});
    expect(sumOfColumn(draw(), 32)).toBeCloseTo(4, 1);
    line.update({ width: 0.25 });
    expect(sumOfColumn(draw(), 32)).toBeCloseTo(0.25, 1);
    line.update({ width: 3, units: 'world' });
    expect(sumOfColumn(draw(), 32)).toBeCloseTo(12, 1);
    line.update({ positions: [at(31, -8), at(33, -8)].flat(), width: 24, units: 'pixels' });
    expect(sumOfColumn(draw(), 32)).toBeCloseTo(4, 1);
    line.update({ positions: [2, 0, -8, 2, 0, 8], colors: [1, 0, 0, 1, 0, 0, 1, 1], width: 4 });
    // This pixel shows it at a depth of 64 / 24.5, a third of the way along.
    expectColor(draw().at(56, 32), [0.663, 0, 0.337]);
  });

  it.each([
    ['end on', [at(32, 32, 2), at(32, 32, 6)]],
    ['end on, drawn toward the eye', [at(32, 32, 6), at(32, 32, 3), at(32, 32, 2)]],
    ['nearly end on', [at(32, 32, 2), at(36, 30, 8)]],
    ['at a steep slant', [at(44, 38, 12), at(32, 32, 2)]],
    ['round a bend in depth', [at(10, 12, 9), at(28, 36, 2), at(54, 30, 5)]],
  ])('of a world width cover what a row of balls would, seen %s', (_, points) => {
    const { engine, add, draw } = setUp();
    const line = add(engine.createLines({ positions: points.flat(), width: 1.5, units: 'world' }), WHITE, {
      opacity: 0.5,
    });
    const discs = points.slice(1).flatMap((to, i) =>
      Array.from({ length: 101 }, (__, step) => {
        const [x, y, z] = to.map((value, k) => value + ((points[i][k] - value) * step) / 100);
        return [32 - (x * 32) / z, 32 + (y * 32) / z, -24 / z];
      }),
    );
    const gapAt = (x, y) => Math.min(...discs.map(([u, v, radius]) => Math.hypot(x + 0.5 - u, y + 0.5 - v) - radius));
    const coverAt = (x, y) => Math.min(Math.max(0.5 - gapAt(x, y), 0), 1);
    expect(draw().count(([red], x, y) => Math.abs(red - coverAt(x, y) / 2) > 3 / 255)).toBe(0);
    engine.set(line, { Transparency: null });
    expect(draw().count(([red], x, y) => Math.abs(gapAt(x, y)) > 0.1 && red !== Number(gapAt(x, y) < 0))).toBe(0);
  });

  it.each(TECHNIQUES)('sort among meshes and points under %s', (technique) => {
    const { engine, add, pane, draw } = setUp({ technique });
    add(engine.createPoints({ positions: at(32, 32, 2), width: [10] }), GREEN, { opacity: 0.5 });
    add(engine.createLines({ positions: [at(0, 32, 4), at(32, 32, 4), at(64, 32, 4)].flat(), width: 4 }), RED, {
      opacity: 0.5,
    });
    pane(-3, BLUE, { opacity: 0.5 });
    const picture = draw();
    expectColor(picture.at(4, 32), [0.5, 0, 0]);
    expectColor(picture.at(4, 36), BLACK);
    if (technique === 'weighted')
      expect(picture.centre[0] + picture.centre[1] + picture.centre[2]).toBeCloseTo(0.875, 1);
    else expectColor(picture.centre, [0.125, 0.5, 0.25]);
    if (technique === 'sorted') expect(engine.stats.drawCalls).toBe(1);
  });

  it('pass through a pane rightly under exact', () => {
    const { engine, add, pane, draw } = setUp({ technique: 'exact' });
    add(engine.createLines({ positions: [at(20, 32, 1), at(44, 32, 3)].flat(), width: 4 }), RED, { opacity: 0.5 });
    pane(-2, BLUE, { opacity: 0.5 });
    const picture = draw();
    expectColor(picture.at(22, 32), [0.5, 0, 0.25]);
    expectColor(picture.at(42, 32), [0.25, 0, 0.5]);
  });

  it('may be opaque, and are picked, faded and cast shadows', () => {
    const { engine, add, pane, draw } = setUp();
    engine.use(shadows());
    const cross = [at(8, 32, 2), at(56, 32, 2), at(32, 8, 2), at(32, 56, 2)].flat();
    const entity = add(engine.createLines({ positions: cross, mode: 'segments', width: 6 }), RED);
    const dot = add(engine.createPoints({ positions: at(12, 12), width: 12 }), GREEN);
    expect(draw().count(([, green]) => green === 1)).toBe(112);
    const picks = [
      [50, 34],
      [50, 36],
      [16, 12],
      [17, 17],
    ].map(([x, y]) => engine.pick(x, y)?.entity);
    expect(picks).toEqual([entity, undefined, dot, undefined]);
    engine.set(entity, { Fade: { opacity: 0.5 } });
    expectColor(draw().centre, [0.5, 0, 0]);

    pane(-1.5, WHITE, undefined, { Mesh: { unlit: false }, Shading: { specular: 0 } });
    add(engine.createLines({ positions: [-2, 0, 1, 2, 0, 1], width: 0.5, units: 'world' }), WHITE);
    engine.spawn({ Light: {}, ShadowMap: { resolution: 256, extent: 8 } });
    const picture = draw();
    expectColor(picture.centre, BLACK);
    expectColor(picture.at(32, 22), WHITE);
  });

  it('lie on a floor as decals, beside lines that are empty', () => {
    const { engine, camera, add, pane, draw } = setUp({ camera: { projection: 'orthographic', height: 2 } });
    engine.set(camera, { Transform: { position: [0, 3, 3], lookAt: [0, 0, 0] } });
    pane(0, BLUE, undefined, { Transform: { euler: [-Math.PI / 2, 0, 0] } });
    add(engine.createLines({ positions: [] }), GREEN);
    add(engine.createLines({ positions: [-1, 0, 0, 1, 0, 0], width: 6 }), RED, {}, { Decal: {} });
    expect(sumOfColumn(draw(), 32)).toBeCloseTo(6, 1);
  });

  it('refuse bad input, and stay as they were', () => {
    const { engine, add, draw } = setUp();
    const line = engine.createLines({ positions: [at(0, 32), at(64, 32)].flat(), width: 4 });
    add(line, RED);
    expect(() => engine.createLines({})).toThrow('needs positions');
    expect(() => engine.createPoints({ positions: [0, 0, 0], width: [1, 2] })).toThrow('Give 1 for each of 1');
    expect(() => line.update({ positions: [0, 0, 0], mode: 'segments' })).toThrow('two points for each');
    expect(() => line.update({ positions: [], width: -1 })).toThrow('A width must be');
    expect(() => line.update({ units: 'pixel' })).toThrow("Did you mean 'pixels'");
    line.update({});
    expectColor(draw().centre, RED);
    line.update({ positions: [] });
    expectColor(draw().centre, BLACK);
    line.dispose();
    expect(() => line.update({})).toThrow('has been disposed');
  });
});
