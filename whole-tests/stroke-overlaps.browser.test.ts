import { lines } from '@pellucid/core';
import { particles } from '@pellucid/particles';
import { describe, expect, it } from 'vitest';
import { BLUE, RED, TECHNIQUES, WHITE, countDifferences, createStage, expectColor } from '../test-kit/stage.ts';

/** The point at a depth that shows at a pixel. At a depth of 32 a world unit is a pixel. */
const at = (x, y, depth = 32) => [((x - 32) * depth) / 32, ((32 - y) * depth) / 32, -depth];
const along = (count, place) => Array.from({ length: count + 1 }, (_, i) => place(i / count));

/** A loop that crosses itself in the middle of the picture: first downward at one depth, then upward at another. */
const loop = (first = 32, second = 32) => [at(6, 8, first), at(58, 56, first), at(6, 56, second), at(58, 8, second)];
/** The same, rounded. */
const curl = (first = 32, second = 32) =>
  along(40, (t) => {
    const u = t * 3 - 1.5;
    return at(32 + 13 * (u ** 3 - u), 32 + 20 * (1 - u * u), first + (second - first) * t);
  });

function setUp(options) {
  const stage = createStage(options);
  const engine = stage.engine.use(lines()).use(particles());
  const line = (points, Transparency, { color = WHITE, ...data } = {}) =>
    engine.spawn({
      Mesh: { geometry: engine.createLines({ positions: points.flat(), width: 7, ...data }), color },
      Transparency,
    });
  /** A tenth of a second passes at each point. */
  function trail(points, Trail, others) {
    const entity = engine.spawn({ Trail: { lifetime: 100, width: 6, opacity: 0.5, ...Trail }, ...others });
    // With no camera on its layers, a step draws nothing.
    engine.set(stage.camera, { Layers: { mask: 2 } });
    for (const position of points) {
      engine.set(entity, { Transform: { position } });
      engine.step(0.1);
    }
    engine.set(stage.camera, { Layers: null });
    return entity;
  }
  return { ...stage, engine, line, trail };
}

const brightest = ({ bytes }) => bytes.reduce((most, byte, i) => (i % 4 ? most : Math.max(most, byte)), 0) / 255;

function expectEven(picture, value) {
  expectColor([brightest(picture)], [value]);
  expectColor(picture.centre, [value]);
}

/** The pixels that are too dark, though those around them in `solid` are all lit. */
const countSeams = (picture, solid, value) =>
  picture.count(
    ([red], x, y) =>
      red < value - 0.02 && [-1, 0, 1].every((i) => [-1, 0, 1].every((k) => solid.at(x + i, y + k)[0] === 1)),
  );

describe('where it overlaps itself', () => {
  it.each(TECHNIQUES)('a line or a trail covers a pixel once under %s, and blends with another', (technique) => {
    const { engine, line, trail, draw } = setUp({ technique, antialias: true });
    const first = line(loop(20, 40), { opacity: 0.5 });
    expectEven(draw(), 0.5);
    const second = line(loop(), { opacity: 0.5 });
    expectEven(draw(), 0.75);
    [first, second].forEach(engine.despawn);
    trail(curl(24, 40));
    expectEven(draw(), 0.5);
    trail(curl());
    expectEven(draw(), 0.75);
  });

  it.each([false, true])('there are no seams, with antialias %s', (antialias) => {
    const { engine, line, trail, draw } = setUp({ antialias });
    const coil = along(90, (t) => at(16 + t * 32 + 9 * Math.cos(t * 25), 32 + 9 * Math.sin(t * 25), 30 + t * 4));
    const hairpin = [at(8, 30), at(56, 32), at(12, 34)];
    for (const points of [curl(), coil, hairpin]) {
      for (const add of [() => line(points, {}), () => trail(points, { opacity: 1, spacing: 1 })]) {
        const entity = add();
        const solid = draw();
        engine.set(entity, { Transparency: { opacity: 0.5 } });
        const picture = draw();
        expectColor([brightest(picture)], [0.5]);
        expect(countSeams(picture, solid, 0.5)).toBe(0);
        engine.despawn(entity);
      }
    }
  });

  it('a sharp corner of a trail has no speckles', () => {
    const { engine, trail, draw } = setUp({ size: 400, antialias: true });
    const knot = along(120, (t) => {
      const turn = t * 2 * Math.PI;
      const [x, y] = [Math.sin(turn) + 2 * Math.sin(turn * 2), Math.cos(turn) - 2 * Math.cos(turn * 2)];
      return [x / 2.75, y / 2.75 - 2.5, 0.3 * Math.sin(turn * 3) - 4];
    });
    const entity = trail(knot.slice(0, 112), { width: 0.3, opacity: 1 });
    const solid = draw();
    engine.set(entity, { Transparency: { opacity: 0.5 } });
    const picture = draw();
    expectColor([brightest(picture)], [0.5]);
    expect(countSeams(picture, solid, 0.5)).toBe(0);
  });

  it('the stronger part of a fading trail shows, in front or behind', () => {
    for (const depths of [
      [24, 40],
      [40, 24],
    ]) {
      const { trail, draw } = setUp();
      trail(curl(...depths), { lifetime: 4, opacity: [0.8, 0.8, 0.3, 0.3], spacing: 0.5 });
      expectEven(draw(), 0.8);
    }
  });

  it('the nearer part shows its colour, and has no hole where a wall hides the stronger', () => {
    const { engine, line, pane, draw } = setUp();
    const add = (alpha) =>
      line(loop(20, 40), {}, { mode: 'segments', colors: [...RED, alpha, ...RED, alpha, ...BLUE, 0.5, ...BLUE, 0.5] });
    const even = add(0.5);
    expectColor(draw().centre, [0.5, 0, 0]);
    engine.despawn(even);
    add(0.2);
    pane(-30, [0, 0, 0], undefined, { Transform: { scale: 40 } });
    expectColor(draw().centre, [0.2, 0, 0]);
  });

  it('light adds up', () => {
    const { engine, line, trail, draw } = setUp();
    const Transparency = { opacity: 0.4, blend: 'additive' };
    const entity = line(loop(), Transparency);
    expectColor(draw().centre, [0.8]);
    engine.despawn(entity);
    trail(curl(), { opacity: 1 }, { Transparency });
    expectColor(draw().centre, [0.8]);
    expect(engine.stats.drawCalls).toBe(1);
  });

  it('a fade, a second camera and an update are followed', () => {
    const { engine, camera, draw } = setUp();
    const geometry = engine.createLines({ positions: loop().slice(0, 2).flat(), width: 7 });
    const entity = engine.spawn({ Mesh: { geometry }, Transparency: {} });
    draw();
    geometry.update({ positions: loop().flat() });
    engine.set(entity, { Fade: { opacity: 0.5 } });
    expectEven(draw(), 0.5);
    engine.set(camera, { Camera: { viewport: [0, 0, 0.5, 1] } });
    engine.spawn({ Transform: { position: [0, 10, 0] }, Camera: { fov: 90, viewport: [0.5, 0, 0.5, 1] } });
    const picture = draw();
    expectColor([brightest(picture), picture.at(16, 32)[0], picture.at(48, 42)[0]], [0.5, 0.5, 0.5]);
  });

  it('each particle of an emitter is a line of its own', () => {
    const { engine, draw } = setUp();
    const geometry = engine.createLines({ positions: loop().flatMap(([x, y]) => [x, y, 0]), width: 7 });
    const Emitter = { burst: 2, speed: 0, lifetime: 100, size: 1, opacity: 0.5 };
    engine.spawn({ Transform: { position: [0, 0, -32] }, Mesh: { geometry }, Emitter });
    expectEven(draw(0.1), 0.75);
  });

  it('any number of strokes take four more draws, and solid lines and straight trails none', () => {
    const { engine, line, trail, draw } = setUp();
    line(loop(), {});
    trail(along(8, (t) => at(8 + t * 48, 4)));
    draw();
    expect(engine.stats.drawCalls).toBe(1);
    for (let i = 0; i < 30; i++) line(loop(10 + i, 50 - i), { opacity: 0.1 });
    trail(curl());
    const picture = draw();
    expect(engine.stats.drawCalls).toBe(5);
    expect(countDifferences(draw(), picture)).toBe(0);
  });
});
