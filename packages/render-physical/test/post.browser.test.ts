import { createHostedEngine } from '@pellucid/core';
import { physical } from '@pellucid/render-physical';
import { debugViews } from '@pellucid/render-transparency';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { watchMemory } from '../../../test-kit/gl-memory.ts';
import { contextOf } from '../../../test-kit/gl-objects.ts';
import { loseAndRestore, toLinear, toSrgb, watchWarnings, withLamps } from '../../../test-kit/light.ts';
import { BLACK, RED, WHITE, countDifferences, createCanvas, expectColor } from '../../../test-kit/stage.ts';
import { CURVES } from './curves.ts';
import { createPhysicalStage } from './stage.ts';

const NAMES = Object.keys(CURVES);
const HALF = { opacity: 0.5 };
const shownBy = (curve, light) => CURVES[curve](light).map(toSrgb);
const square = (x, y, scale, z = -2) => ({ Transform: { position: [x, y, z], scale } });

function createPostStage(components, options) {
  const stage = withLamps(createPhysicalStage({ hdr: true, linearBlending: true, size: 16, ...options }));
  const set = (changes) => stage.engine.set(stage.camera, changes);
  set(components);
  return { ...stage, set };
}

describe('ToneMapping', () => {
  it.each([true, false])('follows each curve at any exposure, with linearBlending %s', (linearBlending) => {
    const { engine, pane, set, draw } = createPostStage({}, { linearBlending, clearColor: [0.3, 0.6, 0.9] });
    const material = engine.createMaterial({
      uniforms: { light: BLACK },
      fragment: 'void surface(inout Surface s) { s.color = toOpenSrgb(light); }',
    });
    pane(-2, WHITE, undefined, { Mesh: { material } });
    for (const curve of NAMES) {
      for (const exposure of [1, 0.25, 3]) {
        set({ ToneMapping: { curve, exposure } });
        for (const light of [
          BLACK,
          [0.02, 0.03, 0.05],
          [0.18, 0.18, 0.18],
          [0.9, 0.3, 0.1],
          [6, 2, 0.5],
          [90, 200, 40],
        ]) {
          material.uniforms.light = light;
          expectColor(
            draw().centre,
            [
              ...shownBy(
                curve,
                light.map((part) => part * exposure),
              ),
              1,
            ],
            1,
          );
        }
      }
    }
    set({ ToneMapping: null });
    material.uniforms.light = [6, 0.5, 0];
    expectColor(draw().centre, [1, toSrgb(0.5), 0], 1);
  });

  it.each([{}, { linearBlending: false }, { hdr: false }])('shows the clear colour as given: %o', (options) => {
    const { engine, set, draw } = createPostStage({}, options);
    for (const curve of NAMES) {
      for (const exposure of [0, 0.2, 1, 5]) {
        set({ ToneMapping: { curve, exposure } });
        for (const color of [
          [1, 1, 1, 1],
          [1, 0, 0, 1],
          [0.1, 0.12, 0.15, 1],
          [0.2, 0.5, 0.9, 0.5],
          [0, 0, 0, 0],
        ]) {
          engine.clearColor = color;
          expectColor(
            draw().centre,
            color.map((part, k) => (k < 3 ? part * color[3] : part)),
            1.5,
          );
        }
      }
    }
  });

  it('goes evenly from the clear colour to the curve as a pane covers it, and lets a filter dim it exactly', () => {
    const { engine, pane, set, draw } = createPostStage({}, { clearColor: WHITE });
    const entity = pane(-2, [0.2, 0.2, 0.2], HALF);
    for (const curve of NAMES) {
      set({ ToneMapping: { curve, exposure: 2 } });
      const mapped = (light) => CURVES[curve]([light, light, light])[0];
      const own = toLinear(0.2) * 2;
      const lights = [0, 0.01, 0.25, 0.5, 0.75, 1].map((opacity) => {
        engine.set(entity, { Transparency: { opacity, blend: 'alpha' } });
        const light = toLinear(draw().centre[0]);
        // It lies between mapping before the blend and after it, and the nearer to the first, the more is uncovered.
        const blended = 1 - opacity + own * opacity;
        const [before, after] = [1 - opacity + mapped(own) * opacity, mapped(blended)];
        expect(Math.abs(light - before)).toBeLessThan(
          0.01 + opacity * Math.abs(after - before) + (1 - opacity) * Math.abs(blended - before),
        );
        return light;
      });
      expect(lights).toEqual([...lights].sort((a, b) => b - a));
      engine.set(entity, { Transparency: { blend: 'multiply' } });
      expectColor(draw().centre, [0.2, 0.2, 0.2, 1], 1);
    }
  });

  it('maps a smooth cutout, a fade and a sky like any other surface', () => {
    const options = { clearColor: WHITE, antialias: true };
    const { engine, pane, draw } = createPostStage({ ToneMapping: { curve: 'agx' } }, options);
    const leaf = pane(-2, WHITE, { mode: 'cutout', opacity: 0.6 });
    expectColor(draw().centre, [...shownBy('agx', WHITE), 1], 1);
    engine.set(leaf, { Transparency: null, Fade: { opacity: 0.999 } });
    expectColor(draw().centre, [...shownBy('agx', WHITE), 1], 1);
    engine.despawn(leaf);
    engine.spawn({ Environment: { background: true, intensity: 1e6 } });
    expectColor(draw().centre, WHITE, 2);
  });

  it.each([true, false])('keeps a clear canvas premultiplied, with linearBlending %s', (linearBlending) => {
    const options = { linearBlending, clearColor: [0, 0, 0, 0] };
    const { lamp, draw } = createPostStage({ ToneMapping: { curve: 'agx' } }, options);
    lamp(0, [0.8, 0.2, 0.1], HALF, square(-0.5, 0, 0.25));
    lamp(0, [3, 0.5, 0.5], { blend: 'additive' }, square(0.5, 0, 0.25));
    const picture = draw();
    expectColor(picture.at(4, 8), [...shownBy('agx', [0.8, 0.2, 0.1]).map((part) => part / 2), 0.5]);
    expect(picture.at(12, 8)[0]).toBeGreaterThan(0.8);
    expect(picture.at(12, 8)[3]).toBe(0);
    expect(picture.at(8, 1)).toEqual([0, 0, 0, 0]);
  });

  it('keeps the edges of a bright surface smooth', () => {
    const { lamp, draw } = createPostStage({ ToneMapping: {} }, { size: 32, antialias: true });
    const tilted = { Transform: { scale: 0.6, rotation: [0, 0, 0.1, 1] } };
    lamp(-2, [300, 300, 300], undefined, tilted);
    const plain = createPostStage({}, { size: 32, antialias: true, hdr: false });
    plain.pane(-2, WHITE, undefined, tilted);
    const edge = plain.draw().count(([red]) => red > 0 && red < 1);
    expect(edge).toBeGreaterThan(40);
    expect(countDifferences(draw(), plain.draw(), 12)).toBeLessThan(edge / 10);
  });

  it.each([false, true])('maps each camera once, in its viewport, with antialias %s', (antialias) => {
    const { engine, pane, lamp, draw } = createPostStage({ ToneMapping: { curve: 'aces' } }, { antialias });
    const lens = { projection: 'orthographic', height: 2, far: 5, clear: false };
    lamp(-2, [2, 0.5, 0.1]);
    const hud = engine.spawn({ Transform: { position: [0, 0, 20] }, Camera: { ...lens, viewport: [0.5, 0, 0.5, 1] } });
    pane(0, RED, undefined, square(0, 0.5, 0.3, 18));
    const scene = shownBy('aces', [2, 0.5, 0.1]);
    for (const ToneMapping of [null, { curve: 'agx', exposure: 2 }]) {
      engine.set(hud, { ToneMapping });
      const picture = draw();
      for (const x of [4, 12]) expectColor(picture.at(x, 12), [...scene, 1], 1);
      expectColor(picture.at(12, 4), ToneMapping ? shownBy('agx', [2, 0, 0]) : RED, 1);
    }
  });

  it("maps a render target's picture, and leaves debug views alone", () => {
    const { engine, pane, lamp, set, draw } = createPostStage({});
    const target = engine.createRenderTarget({ width: 8, height: 8 });
    engine.spawn({ Transform: { position: [0, 0, 20] }, Camera: { target, far: 5 }, ToneMapping: {} });
    lamp(19, [4, 1, 0.2]);
    pane(-2, WHITE, undefined, { Mesh: { texture: target } });
    expectColor(draw().centre, shownBy('neutral', [4, 1, 0.2]));
    engine.use(debugViews()).debugView = 'queue';
    const unmapped = draw();
    set({ ToneMapping: { curve: 'agx' } });
    expect(countDifferences(draw(), unmapped)).toBe(0);
  });

  it("leaves a host's framebuffer alone, with a warning", () => {
    const warnings = watchWarnings();
    const engine = createHostedEngine({ gl: contextOf(createCanvas()) }).use(physical());
    onTestFinished(() => engine.dispose());
    engine.spawn({ Camera: {}, ToneMapping: {} });
    engine.step();
    expect(warnings()).toEqual([expect.stringMatching("host's framebuffer")]);
  });
});

describe('Bloom', () => {
  const sumOf = (picture, skips = () => false) => {
    let sum = 0;
    picture.count((color, x, y) => void (sum += skips(color, x, y) ? 0 : toLinear(color[0])));
    return sum;
  };

  it('spreads the share of the light above the threshold that its strength says, in its hue', () => {
    const { lamp, pane, set, draw } = createPostStage({ Bloom: { strength: 0.1 } }, { size: 64 });
    pane(-3, [0, 0, 1]);
    expectColor(draw().centre, [0, 0, 1], 0);
    lamp(0, [9, 0, 0], undefined, square(0, 0, 1 / 32));
    set({ Bloom: { radius: 0.3 } });
    const picture = draw();
    // The lamp's own four pixels are clamped, and hide the glow that falls on them.
    const share = (sumOf(picture) - 4) / (4 * 8 * 0.1);
    expect(share).toBeGreaterThan(0.8);
    expect(share).toBeLessThan(1);
    expect(picture.count(([, green]) => green > 0)).toBe(0);
  });

  it('looks the same at any resolution', () => {
    const { canvas, lamp, draw } = createPostStage({ Bloom: { radius: 0.4 }, ToneMapping: {} });
    lamp(0, [10, 5, 1], undefined, square(0, 0, 0.1));
    const [small, ...others] = [120, 200, 360].map((size) => {
      canvas.width = canvas.height = size;
      const picture = draw();
      return [0.6, 0.7, 0.85]
        .map((x) => Math.round(x * size))
        .map((x) => (picture.at(x - 1, size / 2)[0] + picture.at(x, size / 2)[0]) / 2);
    });
    expect(small[1]).toBeGreaterThan(0.1);
    for (const profile of others) expectColor(profile, small, 6);
  });

  it('holds steady as one very bright pixel moves, and spreads no infinity', () => {
    const { engine, lamp, draw } = createPostStage({ Bloom: { strength: 0.1 } }, { size: 64 });
    const sparks = Array.from({ length: 6 }, (_, i) => i);
    const first = lamp(0, [1e9, 1e9, 1e9], { blend: 'additive' });
    const entities = sparks.map((i) => (i ? engine.clone(first) : first));
    const sums = sparks.map((step) => {
      for (const entity of entities) engine.set(entity, square((step + 0.5) / 32, (step + 0.5) / 32, 1 / 64));
      return sumOf(draw());
    });
    expect(Math.min(...sums)).toBeGreaterThan(3);
    expect(Math.max(...sums) / Math.min(...sums)).toBeLessThan(1.05);
  });

  it.each([{}, { linearBlending: false }, { hdr: false }])(
    'glows on a clear canvas, in its viewport alone: %o',
    (options) => {
      const settings = { size: 64, clearColor: [0, 0, 0, 0], ...options };
      const { lamp, draw } = createPostStage(
        { Bloom: { radius: 0.5 }, Camera: { viewport: [0.5, 0.25, 0.5, 0.5] } },
        settings,
      );
      lamp(0, [4, 4, 4], undefined, square(0, 0, 0.25));
      const picture = draw();
      const around = [picture.at(42, 31), picture.at(53, 31), picture.at(47, 26), picture.at(47, 37)];
      expect(around[0][0]).toBeGreaterThan(0.1);
      for (const color of around) expectColor(color, [...around[0].slice(0, 3), 0]);
      expect(picture.count(([red], x) => x < 32 && red > 0)).toBe(0);
    },
  );

  it('is warmed up, comes back after a lost context, and steps down without memory', async () => {
    const warnings = watchWarnings();
    const canvas = createCanvas(256);
    const gl = contextOf(canvas);
    const { engine, lamp, draw } = createPostStage({ Bloom: {}, ToneMapping: {} }, { canvas, antialias: true });
    engine.spawn({ Transform: { position: [0, 0, 200] }, Camera: { clear: false, far: 5 }, ToneMapping: {} });
    lamp(0, [10, 5, 1], undefined, square(0, 0, 0.25));
    await engine.warmUp();
    const links = vi.spyOn(gl, 'linkProgram');
    const before = draw();
    expect(links).not.toHaveBeenCalled();
    await loseAndRestore(gl);
    expect(countDifferences(before, draw())).toBe(0);
    await loseAndRestore(gl);
    watchMemory(gl).limit = 256 * 256 * 21;
    expectColor(draw().at(180, 128), before.at(180, 128), 6);
    expect(warnings()).toHaveLength(1);
  });
});
