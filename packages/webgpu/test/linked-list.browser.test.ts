import { describe, expect, it } from 'vitest';
import { fromAbove, leaves } from '../../../test-kit/game-scenes.ts';
import { createJudge } from '../../../test-kit/judge.ts';
import { createRandom } from '../../../test-kit/random.ts';
import { BLENDS } from '../../../test-kit/reference.ts';
import { BLUE, GREEN, RED, WHITE, countDifferences, createStage, expectColor } from '../../../test-kit/stage.ts';
import { HARD_SCENES, SHAPES, glass, randomTangle, stage } from '../../../test-kit/tangles.ts';

const technique = 'linked-list';
const nextFrame = () => new Promise(requestAnimationFrame);

/** Two panes that fill the view and cross in its middle. The first is in front on the left. */
function cross({ pane }, first, second) {
  return [first, second].map(([color, Transparency, others], i) =>
    pane(-2, color, Transparency, { Transform: { scale: 8, euler: [0, i ? -0.2 : 0.2, 0] }, ...others }),
  );
}

/** Panes that fill the view, spawned in no order. */
function stack({ pane }, count, opacity, colorOf = () => WHITE) {
  return Array.from({ length: count }, (_, i) => {
    const layer = (i * 7) % count;
    return pane(-1 - layer / 100, colorOf(layer), { opacity }, { Transform: { scale: 9 } });
  });
}

describe('the picture', () => {
  it('is that of a ray tracer, for every blend preset', () => {
    const judge = createJudge({ technique });
    const seeded = Array.from({ length: 12 }, (_, seed) => [seed, randomTangle(seed, { blends: Object.keys(BLENDS) })]);
    for (const [name, scene] of [...Object.entries(HARD_SCENES), ...seeded]) {
      const { judged, wrong, fragments, approximatedFragments } = judge(`lists ${name}`, scene);
      expect({ name, wrong, approximatedFragments }).toEqual({ name, wrong: 0, approximatedFragments: 0 });
      expect(Math.min(judged, fragments)).toBeGreaterThan(0);
    }
  });

  it('is right on 2,000 crossing leaves and on 500 nested parts', () => {
    const judge = createJudge({ technique });
    const random = createRandom(8);
    const parts = Array.from({ length: 500 }, (_, i) =>
      glass([SHAPES.box, SHAPES.ring, SHAPES.cone, SHAPES.ball][i % 4], random.color(), {
        opacity: 0.3,
        position: [4, 20, 100].map((step) => ((Math.floor(i / step) % 5) - 2) * 0.5),
        scale: Array(3).fill([0.55, 0.24, 0.2, 0.08][i % 4]),
      }),
    );
    for (const [name, objects] of Object.entries({ leaves: leaves(2000), parts })) {
      const { judged, wrong, layers, drawCalls } = judge(`lists of many ${name}`, fromAbove(objects));
      expect({ name, wrong }).toEqual({ name, wrong: 0 });
      expect(judged).toBeGreaterThan(200);
      expect(layers).toBeGreaterThan(20);
      expect(drawCalls).toBeLessThan(12);
    }
  });

  it('takes as many draws for 300 layers as for 3', () => {
    const draws = [3, 300].map((count) => {
      const scene = createStage({ technique, size: 16 });
      stack(scene, count, 0.5, (layer) => (layer ? BLUE : RED));
      // The first frame finds how large the pool must be.
      scene.draw();
      const behind = 0.5 - 0.5 ** count;
      expectColor(scene.draw().centre, [0.5, 0, behind]);
      expect(scene.engine.transparency.stats).toMatchObject({ layers: count, fragments: count * 16 * 16 });
      return scene.engine.stats.drawCalls;
    });
    expect(draws[1]).toBe(draws[0]);
    expect(draws[0]).toBeLessThanOrEqual(4);
  });

  it('puts a higher order on top wherever it lies, and of coincident surfaces the one spawned later', () => {
    const scene = createStage({ technique });
    const [red] = cross(scene, [RED, { opacity: 0.8 }], [GREEN, { opacity: 0.8 }]);
    const sides = () =>
      [8, 56].map(
        (
          (picture) => (x) =>
            picture.at(x, 32)
        )(scene.draw()),
      );
    const [redOnTop, greenOnTop] = [
      [0.8, 0.16, 0],
      [0.16, 0.8, 0],
    ];
    sides().forEach((color, i) => expectColor(color, i ? greenOnTop : redOnTop));
    scene.engine.set(red, { Transparency: { order: 1 } });
    for (const color of sides()) expectColor(color, redOnTop);
    scene.engine.set(red, { Transparency: { order: 0 }, Transform: { euler: [0, -0.2, 0] } });
    for (const color of sides()) expectColor(color, greenOnTop);
  });

  it('keeps the hue of 200 faint layers under hdr', () => {
    const scene = createStage({ technique, size: 8, hdr: true });
    stack(scene, 200, 0.003, () => [1, 0.5, 0.1]);
    const cover = 1 - 0.997 ** 200;
    expectColor(scene.draw().centre, [cover, cover * 0.5, cover * 0.1]);
  });

  it('tints only what is behind thin glass, where a pane crosses it', () => {
    const scene = createStage({ technique, clearColor: [1, 1, 1, 1] });
    cross(scene, [[1, 0.5, 0], undefined, { Transmission: { ior: 1 } }], [[0, 0, 1], { opacity: 0.5 }]);
    const picture = scene.draw();
    expectColor(picture.at(8, 32), [0.5, 0.25, 0]);
    expectColor(picture.at(56, 32), [0.5, 0.25, 0.5]);
    expect(scene.engine.transparency.stats.fragments).toBe(2 * 64 * 64);
  });

  it('has the edges that MSAA gives to meshes drawn in order, opaque edges included', () => {
    const [listed, sorted] = [technique, 'sorted'].map((name) => {
      const { pane, draw } = createStage({ technique: name, antialias: true });
      [RED, GREEN, WHITE, BLUE].forEach((color, i) =>
        pane(-2 - i / 4, color, i === 2 ? undefined : { opacity: 0.6 }, {
          Transform: { euler: [0, 0, 0.2 + i * 0.3], scale: i === 2 ? 0.6 : 1.3 },
        }),
      );
      return draw();
    });
    expect(new Set(new Uint32Array(sorted.bytes.buffer)).size).toBeGreaterThan(20);
    expect(countDifferences(listed, sorted, 2)).toBe(0);
  });
});

describe('the pool', () => {
  it('grows by itself in a running game, and says what it approximated until then', async () => {
    const scene = createStage({ technique });
    const { stats } = scene.engine.transparency;
    stack(scene, 2, 0.1);
    for (let frame = 0; frame < 3; frame++) await nextFrame().then(() => scene.engine.step());
    stack(scene, 30, 0.1);
    const seen = [];
    for (let frame = 0; frame < 100 && !(stats.layers === 32 && stats.approximatedFragments === 0); frame++) {
      await nextFrame();
      // White layers blend alike in any order, so this fails only if some are dropped.
      expectColor(scene.draw().centre, [1 - 0.9 ** 32], 5);
      seen.push(stats.approximatedFragments);
    }
    expect(stats).toMatchObject({ layers: 32, fragments: 32 * 64 * 64, approximatedFragments: 0 });
    expect(Math.max(...seen)).toBeGreaterThan(0);
  });

  it('at its limit drops nothing, and counts what it approximates', () => {
    const size = 16;
    const scene = createStage({ technique, size, listMemory: 28 * size * size * 3 });
    for (let i = 0; i < 10; i++) scene.pane(-5 - i, BLUE, { opacity: 0.2 }, { Transform: { scale: 20 } });
    cross(scene, [RED, { opacity: 0.5 }], [GREEN, { opacity: 0.5 }]);
    const picture = scene.draw();
    const blue = (1 - 0.8 ** 10) / 4;
    const shows = (pixel, color) => color.every((value, k) => Math.abs(value - pixel[k]) < 3 / 255);
    const redOnTop = picture.count((pixel, x) => x < size / 2 && shows(pixel, [0.5, 0.25, blue]));
    // Which pixels get the nodes is up to the GPU. The others are as `sorted` has them.
    expect(picture.count((pixel) => shows(pixel, [0.25, 0.5, blue]))).toBe(size * size - redOnTop);
    expect(redOnTop).toBeGreaterThan(0);
    expect(scene.engine.transparency.stats).toMatchObject({
      fragments: 12 * size * size,
      approximatedFragments: 9 * size * size,
    });
  });

  it('refuses a limit that is no number of bytes', () => {
    expect(() => createStage({ listMemory: '1 GB' })).toThrow('listMemory is a number of bytes');
  });
});

it('`exact` hands a deep tangle to the lists, and keeps what it can order without them', () => {
  const judge = createJudge({ technique: 'exact' });
  const heap = Array.from({ length: 120 }, (_, i) => {
    const random = createRandom(i);
    const placed = { position: random.vector(0.8), rotation: random.rotation(), scale: [0.6, 0.6, 0.6] };
    return glass(SHAPES.pane, random.color(), { opacity: 0.3, ...placed });
  });
  const deep = judge('lists leaves', stage(heap));
  expect(deep).toMatchObject({ wrong: 0, approximated: 0 });
  expect(deep.fragments).toBeGreaterThan(deep.judged);
  expect(deep.drawCalls).toBeLessThanOrEqual(6);
  expect(judge('lists crossing', HARD_SCENES.crossing)).toMatchObject({ wrong: 0, fragments: 0 });
});
