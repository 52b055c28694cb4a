import { createEngine } from '@pellucid/core';
import { leanTransparency } from '@pellucid/render-transparency';
import { exactTechnique } from '@pellucid/render-transparency/technique';
import { describe, expect, it, vi } from 'vitest';
import { onlyOnWebGl } from '../../../test-kit/backend.ts';
import { BLACK, BLUE, GREEN, RED, TECHNIQUES, WHITE } from '../../../test-kit/stage.ts';
import { countDifferences, createCanvas, createStage, expectColor } from '../../../test-kit/stage.ts';
import { paint, solid } from '../../../test-kit/textures.ts';

const HALF = { opacity: 0.5 };
const RED_OVER_BLUE = [0.5, 0, 0.25];
const PER_PIXEL = ['peel', 'dual-peel', 'a-buffer', 'exact'];
const turned = (amount) => ({ Transform: { rotation: [0, amount, 0, 1] } });

describe.each(TECHNIQUES)('%s', (technique) => {
  it.each([false, true])(
    'honours opaque and cutout depth, culling, lights and textures (antialias: %s)',
    (antialias) => {
      const { engine, pane, draw } = createStage({ technique, antialias });
      engine.spawn({ Light: { intensity: 0.5 } });
      const texture = engine.createTexture(solid([255, 0, 255, 128]));
      const look = { Mesh: { texture, unlit: false }, Shading: { specular: 0 }, Transform: { scale: 4 } };
      pane(-4, WHITE, {}, look);
      pane(-3.5, GREEN, HALF, { Transform: { rotation: [0, 1, 0, 0] } });
      pane(0, GREEN, undefined, { Transform: { position: [-2, 0, -3] } });
      const upperHalf = engine.createTexture(paint(1, 2, (_, y) => [255, 255, 255, y ? 0 : 255]));
      pane(0, BLUE, { mode: 'cutout' }, { Transform: { position: [2, 0, -3] }, Mesh: { texture: upperHalf } });
      const { at } = draw();
      [
        [32, 32, [0.25, 0, 0.25]],
        [10, 32, GREEN],
        [54, 26, BLUE],
        [54, 38, [0.25, 0, 0.25]],
      ].forEach(([x, y, color]) => expectColor(at(x, y), [...color, 1]));
    },
  );

  it('leaves true coverage on a clear canvas, where black additive changes nothing', () => {
    const { engine, pane, draw } = createStage({ technique, clearColor: [0, 0, 0, 0] });
    pane(-2, BLACK, { blend: 'additive' }, turned(0.2));
    expect(draw().count((pixel) => pixel.some(Boolean))).toBe(0);
    pane(-2, WHITE, HALF, turned(-0.2));
    expectColor(draw().centre, [0.5, 0.5, 0.5, 0.5], 1);
    expect(engine.transparency.technique).toBe(technique);
  });

  it('takes a material whose names the engine and its passes use too', () => {
    const { engine, pane, draw } = createStage({ technique });
    const material = engine.createMaterial({
      uniforms: { color: RED, range: 0.5, previous: 1, time: 1 },
      fragment: `
  const float next = 1.0;
  float border(float depth) { return depth * range * next; }
  void surface(inout Surface s) { s.color = color * time; s.alpha = border(previous); }`,
    });
    pane(-2, WHITE, {}, { ...turned(0.3), Mesh: { material } });
    pane(-2, BLACK, { opacity: 0 }, turned(-0.3));
    expectColor(draw().centre, [0.5, 0, 0]);
  });

  it('adds light', () => {
    const { pane, draw } = createStage({ technique });
    pane(-2, RED, { ...HALF, blend: 'additive' });
    pane(-4, BLUE, HALF);
    expectColor(draw().centre, [0.5, 0, 0.5]);
  });

  it('puts order and depthTest before depth', () => {
    const { engine, pane, draw } = createStage({ technique });
    const red = pane(-4, RED, { ...HALF, order: 1 });
    const blue = pane(-2, BLUE, HALF);
    expectColor(draw().centre, RED_OVER_BLUE);
    engine.set(blue, { Transparency: null });
    engine.set(red, { Transparency: { depthTest: false } });
    expectColor(draw().centre, [0.5, 0, 0.5]);
  });

  it('draws the same in a viewport, in a render target and after a resize', () => {
    const { engine, canvas, camera, pane, draw } = createStage({ technique, antialias: true });
    pane(-2, RED, HALF, turned(0.3));
    pane(-2, BLUE, HALF, turned(-0.3));
    const plain = draw();
    Object.assign(canvas, { width: 128, height: 128 });
    engine.set(camera, { Camera: { viewport: [0.5, 0, 0.5, 0.5] } });
    const { at } = draw();
    expect(plain.count((pixel, x, y) => pixel.some((value, k) => Math.abs(value - at(x + 64, y)[k]) > 1.5 / 255))).toBe(
      0,
    );

    Object.assign(canvas, { width: 64, height: 64 });
    const target = engine.createRenderTarget({ width: 64, height: 64 });
    engine.set(camera, { Camera: { viewport: [0, 0, 1, 1], target } });
    engine.spawn({ Transform: { position: [500, 0, 1] }, Camera: { fov: 90 } });
    pane(0, WHITE, undefined, { Transform: { position: [500, 0, 0] }, Mesh: { texture: target } });
    expect(countDifferences(draw(), plain, 1)).toBe(0);
  });

  it('keeps a decal on the slope that it lies on, under MSAA', () => {
    const { pane, draw } = createStage({ technique, antialias: true });
    pane(-2, BLUE, undefined, turned(0.4));
    pane(-2, RED, HALF, turned(0.4));
    expectColor(draw().centre, [0.5, 0, 0.5]);
  });
});

describe.each([...PER_PIXEL, 'triangles'])('%s', (technique) => {
  it.each([{}, { projection: 'orthographic', height: 4 }])('orders the surfaces of one mesh (%j)', (camera) => {
    const { engine, pane, draw } = createStage({ technique, camera });
    const positions = [-2, -4].flatMap((z) => [-1, -1, z, 1, -1, z, 0, 1, z]);
    const colors = [RED, RED, RED, BLUE, BLUE, BLUE].flatMap((color) => [...color, 1]);
    pane(0, WHITE, HALF, { Mesh: { geometry: engine.createGeometry({ positions, colors }) } });
    expectColor(draw().centre, RED_OVER_BLUE);
  });
});

describe.each(PER_PIXEL)('%s', (technique) => {
  it('approximates the layers past its limit, drops none, and says so', () => {
    if (technique === 'exact') onlyOnWebGl('Peeling under `exact`');
    const { engine, pane, draw } = createStage({ technique, maxLayers: 4 });
    // Tilted through one another, so that no order of wholes will do, and small, so that none is worth cutting along.
    for (let i = 0; i < 12; i++) pane(-4, WHITE, { opacity: 0.1 }, turned(i / 20 - 0.3));
    expectColor(draw().at(35, 32), [1 - 0.9 ** 12], 3);
    expect(engine.transparency.stats).toMatchObject({ layers: 12, approximatedLayers: 8 });
    engine.transparency.maxLayers = 12;
    expectColor(draw().at(35, 32), [1 - 0.9 ** 12], 3);
    expect(engine.transparency.stats.approximatedLayers).toBe(0);
  });
});

describe.each(['peel', 'a-buffer', 'exact'])('%s', (technique) => {
  it('keeps coincident surfaces of different shapes in spawn order, on a slope', () => {
    const { engine, pane, draw } = createStage({ technique });
    const rotation = [0.2, 0.3, 0, 1];
    const parent = engine.spawn({ Transform: { position: [0, 0, -3], rotation } });
    const stale = pane(0, GREEN);
    pane(0, BLUE, HALF, { Transform: { parent, position: [-0.4, 0, 0], scale: 1.3 } });
    engine.despawn(stale);
    pane(0, RED, HALF, { Transform: { parent, position: [0.3, 0.1, 0], rotation: [0, 0, 0.4, 1] } });
    const picture = draw();
    expect(picture.count(([r, , b]) => r > 0.4 && b > 0)).toBeGreaterThan(200);
    expect(picture.count(([r, , b]) => r > 0 && b > 0.4)).toBe(0);
  });
});

describe.each(['peel', 'exact'])('%s', (technique) => {
  it('keeps the nearest layers right when it must approximate', () => {
    const { engine, pane, draw } = createStage({ technique, maxLayers: 2 });
    const layers = [
      [-2, RED],
      [-3, BLUE],
      [-4, BLACK],
      [-5, BLACK],
      [-6, BLACK],
    ];
    const positions = layers.flatMap(([z]) => [-1, -1, z, 1, -1, z, 0, 1, z]);
    const colors = layers.flatMap(([, color]) => [...color, 1, ...color, 1, ...color, 1]);
    pane(0, WHITE, HALF, { Mesh: { geometry: engine.createGeometry({ positions, colors }) } });
    expectColor(draw().centre, RED_OVER_BLUE);
  });

  it("keeps MSAA's edges, and takes a custom blend", () => {
    const [picture, sorted] = [technique, 'sorted'].map((name) => {
      const { pane, draw } = createStage({ technique: name, antialias: true });
      const blend = { src: 'src alpha', dst: 'one' };
      for (const turn of [0.3, -0.3])
        pane(-3, WHITE, { opacity: 0.4, blend }, { Transform: { rotation: [0, turn, 0.2, 1] } });
      return draw();
    });
    expect(sorted.count(([r]) => r > 0 && r < 0.35)).toBeGreaterThan(30);
    expect(countDifferences(picture, sorted, 1)).toBe(0);
  });
});

describe('weighted', () => {
  it('lets a solid fragment hide what is just behind it', () => {
    const { pane, draw } = createStage({ technique: 'weighted' });
    pane(-2, RED, {});
    pane(-2.05, BLUE, {});
    pane(-2.02, GREEN, HALF);
    expectColor(draw().centre, RED);
  });

  it.each([100, 5000])('does not overflow with %i panes just past the near plane', (count) => {
    const { pane, draw } = createStage({ technique: 'weighted', size: 8 });
    for (let i = 0; i < count; i++) pane(-0.101 - i * 1e-5, WHITE, { opacity: 0.8 });
    expectColor(draw().centre, [1, 1, 1, 1]);
  });

  it('lets the nearer surface count for more, and covers by the right amount', () => {
    const { pane, draw } = createStage({ technique: 'weighted' });
    pane(-2, RED, HALF);
    pane(-4, BLUE, HALF);
    const [red, , blue] = draw().centre;
    expect(red).toBeGreaterThan(blue * 1.5);
    expect(red + blue).toBeCloseTo(0.75, 1);
  });
});

describe('a blend that a technique cannot express', () => {
  it.each([
    ['weighted', 'multiply'],
    ['dual-peel', 'multiply'],
    ['a-buffer', { src: 'zero', dst: 'src color' }],
  ])('is drawn afterwards under %s, with one warning', (technique, blend) => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const { pane, draw } = createStage({ technique });
    // Set aside too, and first, but with no cause for a warning.
    pane(-6, BLACK, { opacity: 0, depthTest: false });
    pane(-4, WHITE, HALF);
    pane(-2, [1, 0.5, 0], { blend });
    draw();
    expectColor(draw().centre, [0.5, 0.25, 0]);
    expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining(`'${technique}' cannot express`));
  });
});

describe('choosing a technique', () => {
  it('is up to each camera, and a game can write its own', () => {
    const nearestOnly = {
      name: 'nearest-only',
      create: () => (painter, queue) => painter.draw(painter.batch(queue, queue.count - 1)),
    };
    const { engine, camera, pane, draw } = createStage();
    pane(-2, RED, HALF);
    pane(-4, BLUE, HALF);
    engine.set(camera, { Camera: { viewport: [0, 0, 0.5, 1] }, TransparencyView: { technique: nearestOnly } });
    engine.spawn({ Camera: { viewport: [0.5, 0, 0.5, 1] } });
    const { at } = draw();
    expectColor(at(16, 32), [0.5, 0, 0]);
    expectColor(at(48, 32), RED_OVER_BLUE);
  });

  it('is limited in the lean plugin to those that it is given', () => {
    const engine = createEngine({ canvas: createCanvas() }).use(leanTransparency({ techniques: [exactTechnique] }));
    engine.transparency.technique = 'exact';
    expect(() => (engine.transparency.technique = 'weighted')).toThrow(
      "leanTransparency() leaves out 'weighted'. Use transparency()",
    );
  });
});
