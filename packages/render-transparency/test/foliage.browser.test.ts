import { describe, expect, it } from 'vitest';
import { createRandom } from '../../../test-kit/random.ts';
import {
  BLUE,
  GREEN,
  RED,
  TECHNIQUES,
  WHITE,
  countDifferences,
  createStage,
  expectColor,
} from '../../../test-kit/stage.ts';
import { paint, solid } from '../../../test-kit/textures.ts';

/** A stage on which one world unit is one pixel, and `card` spawns a square so many pixels wide. */
function flatStage(size, options) {
  const stage = createStage({ size, camera: { projection: 'orthographic', height: size }, ...options });
  const card = (width, texture, Transparency, position = [0, 0, -2]) =>
    stage.pane(0, WHITE, Transparency, { Transform: { position, scale: width / 2 }, Mesh: { texture } });
  return { ...stage, card };
}

function scattered(coverage) {
  const random = createRandom(1);
  return paint(512, 512, () => (random.chance(coverage) ? [255, 255, 255, 255] : [0, 0, 0, 0]));
}

const redSum = ({ bytes }) => bytes.reduce((sum, byte, i) => (i % 4 ? sum : sum + byte / 255), 0);

describe('a cutout', () => {
  it.each([false, true])('keeps its coverage as it shrinks, at any cutoff (antialias: %s)', (antialias) => {
    const { engine, card, draw } = flatStage(512, { antialias });
    const texture = engine.createTexture(scattered(0.3));
    card(1, texture, { opacity: 0 });
    for (const cutoff of [0.5, 0.1, 0.8]) {
      for (const width of [512, 400, 256, 181, 128, 90, 64, 45, 32, 16]) {
        const entity = card(width, texture, { mode: 'cutout', cutoff });
        const coverage = redSum(draw()) / width ** 2;
        engine.despawn(entity);
        expect
          .soft(Math.abs(coverage - 0.3), `${width} pixels at ${cutoff}: ${coverage}`)
          .toBeLessThan(width < 32 ? 0.06 : 0.03);
      }
    }
  });

  it('keeps fine regular stripes, while the same texture blends to its average elsewhere', () => {
    const { engine, card, draw } = flatStage(64);
    const texture = engine.createTexture(paint(256, 256, (x) => [255, 255, 255, x % 4 ? 0 : 255]));
    card(32, texture, { mode: 'cutout' }, [-16, 0, -2]);
    card(32, texture, {}, [16, 0, -2]);
    const picture = draw();
    expect(picture.count(([r], x) => x < 32 && r === 1) / 32 ** 2).toBeCloseTo(0.25, 2);
    expectColor(picture.at(48, 32), [0.25]);
  });

  it('cuts a gradient at its cutoff, near or far, and with opacity', () => {
    const { engine, card, draw } = flatStage(128);
    const texture = engine.createTexture(paint(256, 256, (x) => [255, 255, 255, x]));
    for (const [cutoff, opacity, kept] of [
      [0.25, 1, 0.75],
      [0.75, 1, 0.25],
      [0.25, 0.5, 0.5],
      [0, 1, 1],
      [1.1, 1, 0],
    ]) {
      const entity = card(100, texture, { mode: 'cutout', cutoff, opacity });
      expect(Math.abs(redSum(draw()) / 100 ** 2 - kept)).toBeLessThan(0.015);
      engine.despawn(entity);
    }
  });

  it('cuts a gradient at its cutoff although the same texture has fine detail elsewhere', () => {
    const { engine, card, draw } = flatStage(128);
    const random = createRandom(2);
    const texture = engine.createTexture(
      paint(256, 256, (x, y) => [255, 255, 255, y < 128 ? x : random.chance(0.3) * 255]),
    );
    for (const cutoff of [0.25, 0.75]) {
      const entity = card(100, texture, { mode: 'cutout', cutoff });
      expect(draw().count(([r], _, y) => y === 30 && r > 0)).toBe(100 - cutoff * 100);
      engine.despawn(entity);
    }
  });

  it('writes depth, and so needs no order', () => {
    const { engine, pane, draw } = createStage();
    const texture = engine.createTexture(paint(2, 1, (x) => [255, 255, 255, x * 255]));
    pane(-2, RED, { mode: 'cutout' }, { Mesh: { texture } });
    pane(-3, BLUE, { mode: 'cutout' });
    const { at } = draw();
    expectColor(at(26, 32), BLUE);
    expectColor(at(38, 32), RED);
  });

  it.each([
    [0, 0, 0, 1],
    [0, 0, 0, 0],
  ])('has edges a pixel wide and smooth under MSAA, on (%i, %i, %i, %i)', (...clearColor) => {
    const { engine, card, draw } = flatStage(64, { antialias: true, clearColor });
    const disc = paint(16, 16, (x, y) => [255, 255, 255, Math.max(0, 255 - Math.hypot(x - 7.5, y - 7.5) * 24)]);
    const entity = card(64, engine.createTexture(disc), { mode: 'cutout' });
    const isPartial = ([r]) => r > 0 && r < 1;
    const picture = draw();
    expect(picture.count(isPartial)).toBeGreaterThan(60);
    expect(picture.count(isPartial)).toBeLessThan(200);
    expect(picture.count(([r, , , a]) => Math.abs(a - (clearColor[3] || r)) > 0.01)).toBe(0);
    engine.set(entity, { Transparency: { smoothEdges: false } });
    expect(draw().count(isPartial)).toBe(0);
  });
});

describe.each(['blend', 'cutout', 'hashed', 'hybrid'])('in %s mode', (mode) => {
  it('grass has no line along its top edge', () => {
    const { engine, card, draw } = flatStage(64);
    card(61, engine.createTexture(paint(4, 4, (_, y) => [0, 255, 0, y === 3 ? 255 : 0])), { mode, cutoff: 0.1 });
    const picture = draw();
    expect(picture.count(([, g], _, y) => y < 30 && g > 0)).toBe(0);
    expectColor(picture.at(32, 60), GREEN);
  });

  it('a white shape on clear black texels leaves white white, magnified or shrunk', () => {
    const { engine, card, draw } = flatStage(128, { clearColor: WHITE, antialias: true });
    const texture = engine.createTexture(
      paint(50, 50, (x, y) => (Math.hypot(x - 25, y - 25) < 15 || x % 7 === 0 ? [255, 255, 255, 255] : [0, 0, 0, 0])),
    );
    for (const width of [127, 50, 31, 9, 3]) card(width, texture, { mode, cutoff: 0.05 });
    expect(draw().count((pixel) => pixel.some((value) => value < 254 / 255))).toBe(0);
    expect(redSum(((engine.clearColor = [0, 0, 0]), draw()))).toBeGreaterThan(3000);
  });
});

describe('texels', () => {
  const random = createRandom(4);
  const source = paint(16, 16, (x, y) => [
    ...random.color().map((value) => value * 255),
    (x + y) % 3 ? 1 + random.integer(random.pick([3, 255])) : 0,
  ]);

  it.each([
    ['cutout', { mode: 'cutout', cutoff: 0.001 }, (alpha) => Math.sign(alpha)],
    ['blend', {}, (alpha) => alpha / 255],
  ])('keep their colour when drawn 1:1, however faint (%s)', (_, Transparency, weightOf) => {
    const { engine, card, draw } = flatStage(16);
    card(16, engine.createTexture(source), Transparency);
    const { bytes } = draw();
    const errors = source.data.map((byte, i) =>
      i % 4 < 3 ? Math.abs(bytes[i] - byte * weightOf(source.data[i | 3])) : 0,
    );
    expect(Math.max(...errors)).toBeLessThanOrEqual(1);
  });

  it('are not multiplied twice if the texture or the blend says premultiplied', () => {
    const { engine, card, draw } = flatStage(16, { clearColor: BLUE });
    for (const [premultiplied, blend] of [
      [true, 'alpha'],
      [false, 'premultiplied'],
      [true, 'premultiplied'],
    ]) {
      for (const [texel, expected] of [
        [
          [128, 0, 0, 128],
          [0.5, 0, 0.5],
        ],
        [
          [128, 0, 0, 0],
          [0.5, 0, 1],
        ],
      ]) {
        const entity = card(16, engine.createTexture(solid(texel), { premultiplied }), { blend });
        expectColor(draw().centre, expected);
        engine.despawn(entity);
      }
    }
  });
});

describe('hashed alpha', () => {
  it.each([0.1, 0.5, 0.85])('covers %f of the pixels, at any distance', (opacity) => {
    const { engine, pane, draw } = createStage({ size: 128 });
    for (const z of [-1, -1.4, -20]) {
      const entity = pane(z, WHITE, { mode: 'hashed', opacity }, { Transform: { scale: 20 } });
      expect(Math.abs(redSum(draw()) / 128 ** 2 - opacity)).toBeLessThan(0.03);
      engine.despawn(entity);
    }
  });

  it('moves with the mesh', () => {
    const { engine, card, draw } = flatStage(64);
    const entity = card(40, undefined, { mode: 'hashed', opacity: 0.5 });
    const before = draw();
    engine.components.Transform.position.x[entity] = 5;
    const after = draw();
    expect(countDifferences(before, after)).toBeGreaterThan(500);
    expect(before.count(([r], x, y) => x < 59 && r !== after.at(x + 5, y)[0])).toBeLessThan(16);
  });
});

describe.each(TECHNIQUES)('a hybrid mesh under %s', (technique) => {
  it('hides with its solid part whatever the order, and blends its fringe once', () => {
    const { engine, pane, draw } = createStage({ technique });
    const texture = engine.createTexture(
      paint(2, 1, (x) => [255, 0, 0, x ? 255 : 128]),
      { filter: 'nearest' },
    );
    pane(-2, WHITE, { mode: 'hybrid' }, { Mesh: { texture } });
    pane(-3, BLUE, { opacity: 0.5, order: 1 });
    const { at } = draw();
    expectColor(at(38, 32), RED);
    expectColor(at(26, 32), [0.25, 0, 0.5]);
  });
});
