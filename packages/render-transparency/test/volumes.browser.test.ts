import { fromLinear, toLinear } from '@pellucid/core/plugin';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { BLACK, BLUE, GREEN, RED, TECHNIQUES, WHITE, countDifferences, expectColor } from '../../../test-kit/stage.ts';
import { across, createVolumeStage, mixed, through } from './volume-stage.ts';

/** A falloff that changes nothing, but has the volume sampled in the grid. */
const WAYS = { swept: {}, sampled: { heightFalloff: 1e-9 } };

describe.each(Object.entries(WAYS))('A volume that is %s', (_, way) => {
  const red = (density) => ({ color: RED, density, ...way });

  it('acts on each kind of surface by its own depth', () => {
    const { slab, pane, show } = createVolumeStage();
    const inside = (...surface) => (slab(2, 4, red(0.6)), pane(-6, WHITE), pane(-2.5, ...surface), show().centre);
    const behind = through(WHITE, RED, 0.6, 1.5);
    const seen = (color) => through(color, RED, 0.6, 0.5);
    expectColor(inside(BLUE), seen(BLUE));
    expectColor(inside(BLUE, { mode: 'cutout' }), seen(BLUE));
    expectColor(inside(BLUE, { opacity: 0.6 }), seen(mixed(behind, BLUE, 0.6)));
    expectColor(inside(BLUE, undefined, { Fade: { opacity: 0.3 } }), seen(mixed(behind, BLUE, 0.3)));
    expectColor(inside([0, 0.5, 0], { blend: 'additive' }), seen([behind[0], behind[1] + 0.5, behind[2]]));
    expectColor(
      inside([1, 0.2, 1], { blend: 'multiply' }),
      seen([behind[0], behind[1] * 0.2, behind[2]]).with(1, seen(behind)[1] * (1 - 0.8 * Math.exp(-0.3))),
    );
    for (const Transmission of [{ ior: 1 }, { ior: 1.001, thickness: 0.1 }])
      expectColor(inside([0.2, 1, 0], undefined, { Transmission }), seen([behind[0] * 0.2, behind[1], 0]));
  });

  it('follows the chords of a sphere and of a turned box, and covers a clear canvas', () => {
    const { spawn, show } = createVolumeStage({ clearColor: [0, 0, 0, 0] });
    const expectChords = (Transform, shape, chordAt) => {
      spawn({ Transform: { position: [0, 0, -3], ...Transform }, Volume: { ...red(0.8), shape, unlit: true } });
      const { at } = show();
      for (let x = 0; x < 64; x++) {
        const opacity = 1 - Math.exp(-0.8 * Math.max(chordAt(across(x)) || 0, 0));
        expectColor(at(x, 32), [opacity, 0, 0, opacity]);
      }
    };
    expectChords({ scale: [1.5, 1.5, 3] }, 'sphere', (x) => 4 * Math.sqrt(0.75 ** 2 - x * x - across(32) ** 2));
    const rotation = [0, Math.sin(Math.PI / 8), 0, Math.cos(Math.PI / 8)];
    expectChords({ rotation, scale: [-1, 1, 1] }, 'box', (x) => Math.SQRT2 - 2 * Math.abs(x));
  });

  it('measures along slanted rays, with no jump as the camera enters, also far from the origin', () => {
    const { engine, camera, spawn, pane, show } = createVolumeStage({ camera: {} });
    const slant = Math.hypot(1, across(60), across(32));
    for (const x of [0, 500_000]) {
      for (const z of [1, 0.11, 0.09, -1]) {
        engine.set(camera, { Transform: { position: [x, 0, z] } });
        spawn({ Transform: { position: [x, 0, -2], scale: [40, 40, 4] }, Volume: { ...red(0.3), unlit: true } });
        pane(0, WHITE, undefined, { Transform: { position: [x, 0, -3], scale: 10 } });
        expectColor(show().at(60, 32), through(WHITE, RED, 0.3, Math.min(3, 3 + z - 0.1) * slant));
      }
    }
  });

  it('mixes with those that it overlaps, up to eight, and warns of more', () => {
    const { slab, pane, show } = createVolumeStage();
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const colors = [RED, GREEN, BLUE];
    const layers = [5, 2, 7, 0, 3, 6, 1, 4].map((i) => ({ near: 1 + i, far: 2.5 + i, color: colors[i % 3] }));
    let expected = WHITE;
    for (let depth = 9.25; depth > 1; depth -= 0.5) {
      const here = layers.filter(({ near, far }) => near < depth && depth < far);
      const color = [0, 1, 2].map((k) => here.reduce((sum, layer) => sum + layer.color[k], 0) / here.length);
      expected = through(expected, color, 0.15 * here.length, 0.5);
    }
    for (const hasNinth of [false, true]) {
      if (hasNinth) slab(12, 13, red(5));
      for (const { near, far, color } of layers) slab(near, far, { ...red(0.15), color });
      pane(-20, WHITE);
      expectColor(show().centre, expected);
      expect(warn).toHaveBeenCalledTimes(Number(hasNinth));
    }
    expect(warn.mock.calls[0][0]).toContain('More than 8 volumes are in view');
  });

  it('lies in Fog as a surface does, in linear light', () => {
    const { spawn, slab, pane, show } = createVolumeStage({ linearBlending: true });
    const [fog, smoke] = [
      [0.2, 0.4, 0.8],
      [0.9, 0.5, 0.1],
    ];
    slab(2, 4, { ...red(0.7), color: smoke });
    pane(-6, WHITE);
    expectColor(show().centre, through(WHITE, smoke.map(toLinear), 0.7, 2).map(fromLinear));

    spawn({ Fog: { color: fog, density: 0.9, start: 2.5 } });
    slab(2, 4, { ...red(0.7), color: smoke });
    let expected = BLACK;
    for (let depth = 3.995; depth > 2; depth -= 0.01) {
      const fogged = through(smoke.map(toLinear), fog.map(toLinear), 0.9, Math.max(depth - 2.5, 0));
      expected = through(expected, fogged, 0.7, 0.01);
    }
    expectColor(show().centre, expected.map(fromLinear));
  });
});

describe('A volume', () => {
  it.each(TECHNIQUES)('acts on a blended pane under %s', (technique) => {
    const { slab, pane, show } = createVolumeStage({ technique });
    slab(2, 4, { color: RED, density: 0.8 });
    pane(-6, WHITE);
    pane(-2.7, BLUE, { opacity: 0.6 });
    expectColor(show().centre, through(mixed(through(WHITE, RED, 0.8, 1.3), BLUE, 0.6), RED, 0.8, 0.7));
  });

  it('thins with the fades above it, and obeys Hidden and layers', () => {
    const { spawn, slab, show } = createVolumeStage();
    const under = (parent, own) => {
      slab(2, 4, { density: 1 }, { Transform: { parent: spawn({ Transform: {}, ...parent }) }, ...own });
      return show().centre;
    };
    expectColor(under({ Fade: { opacity: 0.5 } }, { Fade: { opacity: 0.4 } }), through(BLACK, WHITE, 0.2, 2));
    expectColor(under({ Hidden: {} }), BLACK, 0);
    expectColor(under({}, { Layers: { mask: 2 } }), BLACK, 0);
    expectColor(under({}, { Layers: { mask: 3 } }), through(BLACK, WHITE, 1, 2));
  });

  it('is worked out for each camera, on the canvas and in a render target', () => {
    const { engine, camera, spawn, slab, pane, show } = createVolumeStage();
    const lens = { projection: 'orthographic', height: 2 };
    const target = engine.createRenderTarget({ width: 16, height: 16 });
    engine.set(camera, { Camera: { viewport: [0, 0, 0.5, 1] } });
    spawn({ Transform: { position: [0, 0, -2.9] }, Camera: { ...lens, viewport: [0.5, 0, 0.5, 0.5] } });
    spawn({ Transform: { position: [0, 0, -3.4] }, Camera: { ...lens, target } });
    spawn({ Camera: { ...lens, viewport: [0.5, 0.5, 0.5, 0.5] }, Transform: {}, Layers: { mask: 2 } });
    pane(-5, WHITE, undefined, { Mesh: { texture: target }, Layers: { mask: 2 } });
    slab(2, 4, { density: 0.6, ...WAYS.sampled });
    const { at } = show();
    expectColor(at(16, 32), through(BLACK, WHITE, 0.6, 2));
    expectColor(at(48, 16), through(BLACK, WHITE, 0.6, 1));
    expectColor(at(48, 48), through(BLACK, WHITE, 0.6, 0.5));
  });

  it('adds no draw while it is out of view, and leaves nothing when it is gone', () => {
    const { engine, slab, pane, draw } = createVolumeStage();
    pane(-6, GREEN);
    const [bare, { drawCalls }] = [draw(), engine.stats];
    const volume = slab(-4, -2, { unlit: false });
    expect(countDifferences(draw(), bare)).toBe(0);
    expect(engine.stats.drawCalls).toBe(drawCalls);
    engine.set(volume, { Transform: { position: [0, 0, -3] } });
    expect(countDifferences(draw(), bare)).toBe(64 * 64);
    engine.set(volume, { Volume: null });
    expect(countDifferences(draw(), bare)).toBe(0);
    expect(engine.stats.drawCalls).toBe(drawCalls);
  });

  it('spoils nothing else when a NaN or an infinity is written into it', () => {
    const { engine, slab, show } = createVolumeStage();
    const { Volume, Transform } = engine.components;
    const { shape, unlit, texture, ...numbers } = Volume;
    const columns = [...Object.values(numbers), Transform.position, Transform.scale].flatMap((field) =>
      ArrayBuffer.isView(field) ? [field] : Object.values(field),
    );
    expect([shape, unlit, texture].filter((column) => columns.includes(column))).toEqual([]);
    for (const column of columns) {
      for (const value of [NaN, Infinity, -Infinity]) {
        slab(1, 2, { color: GREEN, density: 20 });
        column[slab(5, 6, { unlit: false, noise: 0.5, softness: 0.5, heightFalloff: 0.01 })] = value;
        expectColor(show().centre, GREEN);
      }
    }
  });

  it('names the field and the remedy for bad input', () => {
    const { engine } = createVolumeStage();
    const spawning = (Volume) => () => engine.spawn({ Volume });
    expect(spawning({ density: -1 })).toThrow(/Volume.density.*0 or more/);
    expect(spawning({ shape: 'spere' })).toThrow(/Volume.shape.*'sphere'/);
    expect(spawning({ slices: [2.5, 1] })).toThrow(/Volume.slices.*whole numbers/);
    expect(spawning({ texture: 'smoke.png' })).toThrow(/Volume.texture.*loadTexture/);
  });
});
