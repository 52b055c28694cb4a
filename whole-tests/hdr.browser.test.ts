import { box, createEngine, createHostedEngine, picking } from '@pellucid/core';
import { debugViews } from '@pellucid/render-transparency';
import { describe, expect, it, vi } from 'vitest';
import { watchMemory } from '../test-kit/gl-memory.ts';
import { contextOf } from '../test-kit/gl-objects.ts';
import { hideExtensions, loseAndRestore, toLinear, toSrgb, watchWarnings, withLamps } from '../test-kit/light.ts';
import { BLACK, BLUE, GREEN, RED, TECHNIQUES, WHITE, countDifferences, createCanvas } from '../test-kit/stage.ts';
import { createStage, expectColor } from '../test-kit/stage.ts';

const HALF = { opacity: 0.5 };
const TILTED = { Transform: { rotation: [0, 0, 0.2, 1] } };
const createHdrStage = (options) => withLamps(createStage({ hdr: true, size: 16, ...options }));
const texel = (engine, data) => engine.createTexture({ width: 1, height: 1, data });

describe.each([false, true])('hdr with linearBlending %s', (linearBlending) => {
  const shown = (color) => (linearBlending ? color.map(toSrgb) : color);
  const held = (color) => (linearBlending ? color.map(toLinear) : color);

  it('keeps light above 1, and the hue of faint layers, whatever the technique', () => {
    const { engine, pane, lamp, draw } = createHdrStage({ linearBlending, maxLayers: 4 });
    const at = (x) => ({ Transform: { position: [x, 0, -1] } });
    lamp(0, [8, 4, 2], HALF, { Transform: { position: [-1.01, 0, -1.01] } });
    lamp(0, [8, 4, 2], { blend: 'additive', ...HALF }, { Transform: { position: [-1.02, 0, -1.02] } });
    pane(0, BLACK, { opacity: 0.9, order: 1 }, at(-1));
    const faint = [0.1, 0.3, 0.8];
    for (let i = 0; i < 100; i++)
      pane(0, faint, { opacity: 0.008 }, { Transform: { position: [1, 0, -0.5 - i / 200] } });
    for (const technique of linearBlending ? ['sorted', 'a-buffer'] : TECHNIQUES) {
      engine.transparency.technique = technique;
      const picture = draw();
      // Weighted blending does not dim a glow.
      const lit = [8, 4, 2].map((light) => light * (technique === 'weighted' ? 0.1 : 0.075));
      expectColor(picture.at(4, 8), shown(lit));
      expectColor(picture.at(12, 8), shown(held(faint).map((part) => part * (1 - 0.992 ** 100))), 5);
    }
  });

  it('keeps the hue of faint texels, in mipmaps too', () => {
    const { engine, pane, draw } = createHdrStage({ linearBlending });
    const data = new Uint8Array(64 * 64 * 4).map((_, i) => [200, 60, 30, 2][i % 4]);
    const texture = engine.createTexture({ width: 64, height: 64, data });
    for (let i = 0; i < 100; i++) pane(-1 - i / 100, WHITE, {}, { Mesh: { texture } });
    const cover = 1 - (253 / 255) ** 100;
    expectColor(draw().centre, shown(held([200 / 255, 60 / 255, 30 / 255]).map((part) => part * cover)), 3);
  });

  it('draws as bytes do where no light is above 1, on a clear canvas with MSAA, a fade and viewports', () => {
    const [floats, bytes] = [true, false].map((hdr) => {
      const options = { hdr, linearBlending, size: 32, antialias: true, clearColor: [0, 0, 0, 0] };
      const { engine, pane, draw } = createStage(options);
      engine.spawn({ Transform: {}, Camera: { viewport: [0.7, 0, 0.3, 0.5], clearColor: [0, 0, 1, 0.5] } });
      pane(-6, RED, undefined, TILTED);
      pane(-3, WHITE, {}, { Mesh: { texture: texel(engine, [250, 120, 60, 128]) } });
      pane(-1.5, BLUE, { blend: 'additive', opacity: 0.3 });
      pane(-2, GREEN, undefined, { Mesh: { geometry: engine.createGeometry(box()), doubleSided: true }, Fade: HALF });
      return draw();
    });
    expect(floats.count(([, , , alpha]) => alpha > 0 && alpha < 1)).toBeGreaterThan(50);
    expect(countDifferences(floats, bytes, 3)).toBe(0);
  });

  it("keeps a render target's light for the camera that sees it", () => {
    const { engine, pane, lamp, draw } = createHdrStage({ linearBlending, antialias: true });
    const target = engine.createRenderTarget({ width: 64, height: 64 });
    engine.spawn({ Transform: { position: [0, 0, 20] }, Camera: { target, far: 5 } });
    lamp(19, [8, 4, 0.5]);
    pane(-2, WHITE, undefined, { Mesh: { texture: target } });
    pane(-1, BLACK, { opacity: 0.9 });
    expectColor(draw().centre, shown([0.8, 0.4, 0.1 * (linearBlending ? 0.5 : toSrgb(0.5))]));
  });
});

describe('with hdr', () => {
  it('a bright edge is as smooth as a white one', () => {
    const { engine, lamp, draw } = createHdrStage({ size: 32, antialias: true });
    const [white, bright] = [1, 500].map((light) => {
      const entity = lamp(-2, [light, light, light], undefined, TILTED);
      const picture = draw();
      engine.despawn(entity);
      return picture;
    });
    expect(white.count(([red]) => red > 0 && red < 1)).toBeGreaterThan(20);
    expect(countDifferences(white, bright, 1)).toBe(0);
  });

  it('a later camera draws over what the earlier one shows', () => {
    const { engine, pane, lamp, draw } = createHdrStage();
    lamp(-1, [8, 8, 8]);
    engine.spawn({ Transform: { position: [0, 0, 20] }, Camera: { clear: false, far: 5 } });
    pane(19, BLACK, HALF);
    expectColor(draw().centre, [0.5, 0.5, 0.5]);
  });

  it.each(['exact', 'a-buffer'])('%s keeps blends that rely on clamping in range', (technique) => {
    watchWarnings();
    const { engine, pane, lamp, draw } = createHdrStage({ technique, clearColor: [0.2, 0.2, 0.2, 1] });
    const expectOf = (entities, color) => {
      expectColor(draw().centre, color);
      entities.forEach(engine.despawn);
    };
    const veil = () => pane(-1, WHITE, { ...HALF, order: 1 });
    expectOf([pane(-3, WHITE, { blend: 'subtract' }), pane(-2, RED, { blend: 'additive', ...HALF })], [0.5, 0, 0, 1]);
    const invert = { src: 'one minus dst color', dst: 'zero', srcAlpha: 'zero', dstAlpha: 'one' };
    expectOf([lamp(-3, [5, 5, 0]), pane(-2, WHITE, { blend: invert }), veil()], [0.5, 0.5, 1, 1]);
    expectOf([lamp(-3, [5, 5, 0]), lamp(-2, [4, 4, 4], { blend: 'screen' })], WHITE);
    expectOf([lamp(-2, [4, 4, 0], { blend: 'multiply' })], [0.2, 0.2, 0]);
    const [sum, behind] = [
      { src: 'one', dst: 'one' },
      { src: 'one minus dst alpha', dst: 'one' },
    ];
    expectOf([pane(-3, BLUE, { blend: sum }), pane(-2, WHITE, { blend: behind })], [0.2, 0.2, 1, 1]);
  });

  it('a NaN is black and an overflow white, and neither spoils what covers it', () => {
    const { engine, pane, lamp, draw } = createHdrStage({ linearBlending: true });
    const fragment = 'void surface(inout Surface s) { s.color = vec3(uintBitsToFloat(0x7fc00000u + uint(time))); }';
    pane(-2, WHITE, undefined, { Mesh: { material: engine.createMaterial({ fragment }) } });
    pane(-1, RED, HALF);
    expectColor(draw().centre, [toSrgb(0.5), 0, 0, 1]);
    const spark = lamp(-1.5, [1e30, 1e30, 1e30], { blend: 'additive' });
    for (let i = 0; i < 8; i++) engine.clone(spark);
    expectColor(draw().centre, [1, 1, 1, 1]);
  });

  it.each(['weighted', 'exact'])('%s lets a sun shine through what is nearly solid', (technique) => {
    const { pane, lamp, draw } = createHdrStage({ technique });
    lamp(-3, [500, 0, 0]);
    pane(-1, BLACK, { opacity: 0.999, mode: 'hybrid' });
    // A half float holds 0.999 to a part in 2,000.
    expectColor(draw().centre, [0.5, 0, 0], 8);
  });

  it('peeling goes on past the layers that would hide white', () => {
    const { pane, lamp, draw } = createHdrStage({ technique: 'peel' });
    for (let i = 0; i < 10; i++) pane(-1 - i / 20, BLACK, HALF);
    const turned = (y) => ({ Transform: { rotation: [0, y, 0, 1], scale: 2 } });
    lamp(-3, [1024, 0, 0], HALF, turned(0.2));
    pane(-3, BLACK, HALF, turned(-0.2));
    const picture = draw();
    const [dimmer, brighter] = [picture.at(6, 8)[0], picture.at(9, 8)[0]].sort();
    expectColor([dimmer, brighter], [0.25, 0.5]);
  });

  it('picks and debug views are as without', () => {
    const [floats, bytes] = [true, false].map((hdr) => {
      const { engine, pane, draw } = createStage({ hdr, size: 16 });
      const entity = pane(-2, RED, HALF);
      expect(engine.use(picking()).pick(8, 8).entity).toBe(entity);
      engine.use(debugViews());
      return ['overdraw', 'queue'].map((view) => ((engine.debugView = view), draw()));
    });
    floats.forEach((picture, i) => expect(countDifferences(picture, bytes[i], 1)).toBe(0));
  });

  it('nothing is linked after warmUp, and a restored context shows the same', async () => {
    const canvas = createCanvas(16);
    const gl = contextOf(canvas);
    const { engine, pane, lamp, draw } = createHdrStage({ canvas, antialias: true, technique: 'dual-peel' });
    lamp(-3, [4, 2, 0]);
    pane(-2, WHITE, {}, { Mesh: { texture: texel(engine, [0, 0, 0, 204]) } });
    await engine.warmUp();
    const links = vi.spyOn(gl, 'linkProgram');
    const before = draw();
    expectColor(before.centre, [0.8, 0.4, 0]);
    expect(links).not.toHaveBeenCalled();
    await loseAndRestore(gl);
    expect(countDifferences(before, draw())).toBe(0);
  });

  it.each([
    ['half floats alone serve', /buffer_float/, 0.8, 0],
    ['a device without float targets falls back, with one warning', /float/, 0.2, 1],
  ])('%s', (_, missing, red, warningCount) => {
    const warnings = watchWarnings();
    const canvas = createCanvas(16);
    const hasHalves = contextOf(canvas).getSupportedExtensions().includes('EXT_color_buffer_half_float');
    hideExtensions(contextOf(canvas), missing);
    const { engine, pane, lamp, draw } = createHdrStage({ canvas, antialias: true });
    lamp(-3, [4, 0, 0]);
    pane(-2, WHITE, {}, { Mesh: { texture: texel(engine, [0, 0, 0, 204]) } });
    draw();
    expectColor(draw().centre, [hasHalves ? red : 0.2, 0, 0]);
    expect(warnings()).toEqual(Array(hasHalves ? warningCount : 1).fill(expect.stringMatching(/hdr needs/)));
  });

  it('a picture without memory drops MSAA and resolution, and keeps its light', () => {
    const warnings = watchWarnings();
    const canvas = createCanvas(256);
    watchMemory(contextOf(canvas)).limit = 256 * 256 * 8;
    const { pane, lamp, draw } = createHdrStage({ canvas, antialias: true });
    lamp(-3, [4, 0, 0]);
    pane(-2, BLACK, { opacity: 0.8 });
    expectColor(draw().centre, [0.8, 0, 0]);
    expect(warnings()).toHaveLength(1);
  });

  it('a host and a wrong value are refused', () => {
    const canvas = createCanvas();
    expect(() => createEngine({ canvas, hdr: 1 })).toThrow('hdr must be true or false');
    expect(() => createHostedEngine({ gl: contextOf(canvas), hdr: true })).toThrow("no option 'hdr'");
  });
});
