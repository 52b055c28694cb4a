import { quad } from '@pellucid/core';
import { quat, vec3 } from 'gl-matrix';
import { describe, expect, it } from 'vitest';
import { isWebGpu } from '../../../test-kit/backend.ts';
import { BLUE, GREEN, RED, TECHNIQUES, WHITE, createStage, expectColor } from '../../../test-kit/stage.ts';

const SLOPE = quat.fromEuler([], -70, 25, 10);
const LOOKS = { opaque: undefined, cutout: { mode: 'cutout' }, blended: { opacity: 0.5 } };
/** The distance, and the angle above the slope in degrees. */
const VIEWS = [
  [0.5, 90],
  [3, 35],
  [3, 4],
  [40, 60],
  [900, 15],
];

/** A decal on a slope, spawned before it and off its middle. The camera zooms, so that the decal fills the middle. */
function createSlope({ origin = [0, 0, 0], isOrthographic, ...options } = {}) {
  const stage = createStage({ size: 32, ...options });
  const on = (offset) => vec3.add([], origin, vec3.transformQuat([], offset, SLOPE));
  const lay = (color, offset, scale, Transparency, more) =>
    stage.pane(0, color, Transparency, { Transform: { position: on(offset), rotation: SLOPE, scale }, ...more });

  function expectEverywhere(color, views = VIEWS) {
    const wrongPixels = views.map(([distance, degrees], i) => {
      const [rise, turn] = [(degrees * Math.PI) / 180, i * 2];
      const way = [Math.cos(rise) * Math.cos(turn), Math.cos(rise) * Math.sin(turn), Math.sin(rise)];
      const height = Math.min(Math.sin(rise), distance);
      const fov = (Math.atan(height / 2 / distance) * 360) / Math.PI;
      stage.engine.set(stage.camera, {
        Transform: { position: on(way.map((value) => value * distance)), lookAt: origin },
        Camera: { far: 2000, ...(isOrthographic ? { projection: 'orthographic', height } : { fov }) },
      });
      const isWrong = (pixel) => color.some((value, k) => Math.abs(pixel[k] - value) > 2 / 255);
      return stage
        .draw()
        .count((pixel, x, y) => Math.max(Math.abs(x - 15.5), Math.abs(y - 15.5)) < 6 && isWrong(pixel));
    });
    expect(wrongPixels).toEqual(views.map(() => 0));
  }
  return { ...stage, lay, expectEverywhere };
}

describe('a decal', () => {
  it.each([
    ['under perspective', {}],
    ['under MSAA', { antialias: true }],
    ['in an orthographic view', { isOrthographic: true }],
    ['far from the origin', { origin: [3000, -500, 2000] }],
  ])('wins against the opaque slope that it lies on, %s', (_, options) => {
    const { engine, lay, expectEverywhere } = createSlope(options);
    for (const look of Object.values(LOOKS)) {
      const both = [lay(RED, [0, 0, 0], 1.5, look, { Decal: {} }), lay(BLUE, [3, -5, 0], 60)];
      expectEverywhere(look?.opacity ? [0.5, 0, 0.5] : RED);
      both.forEach(engine.despawn);
    }
  });

  it.each(TECHNIQUES.filter((technique) => technique !== 'weighted'))(
    'lies on top of glass, and of lower layers, under %s',
    (technique) => {
      const { lay, expectEverywhere } = createSlope({ technique });
      lay(GREEN, [0.1, 0.2, 0], 2, LOOKS.blended, { Decal: { layer: 1 } });
      lay(RED, [0, 0, 0], 1.5, LOOKS.blended, { Decal: {} });
      lay(BLUE, [3, -5, 0], 20, LOOKS.blended);
      expectEverywhere([0.25, 0.5, 0.125]);
    },
  );

  it.each(TECHNIQUES)('shows whole on any pane under %s, with MSAA', (technique) => {
    const { engine, lay, expectEverywhere } = createSlope({ technique, antialias: true });
    const decal = lay(RED, [0, 0, 0], 1.5, {}, { Decal: {} });
    for (const look of [
      { Transparency: {} },
      { Transparency: { passes: 'nearest' }, Fade: { opacity: 0.9 }, Mesh: { doubleSided: true } },
      { Transmission: {} },
      { Transmission: { thickness: 0.3, roughness: 0.4 } },
    ]) {
      const pane = lay([0, 1, 1], [3, -5, 0], 20, undefined, look);
      engine.set(decal, { Transparency: LOOKS.cutout });
      expectEverywhere(RED, VIEWS.slice(1, 4));
      engine.set(decal, { Transparency: { mode: 'blend' } });
      expectEverywhere(RED, VIEWS.slice(1, 4));
      engine.despawn(pane);
    }
  });

  it.each(['weighted', 'dual-peel', 'a-buffer'])('is not covered by its pane from any side under %s', (technique) => {
    const { engine, camera, pane, draw } = createStage({ size: 32, technique, antialias: true });
    pane(0, BLUE, LOOKS.blended, { Transform: { scale: 4 } });
    pane(0, RED, LOOKS.cutout, { Decal: {}, Transform: { scale: 2 } });
    for (let turn = 0; turn < 6; turn += 0.8) {
      engine.set(camera, { Transform: { position: [2 * Math.cos(turn), 2 * Math.sin(turn), 1.5], lookAt: [0, 0, 0] } });
      expectColor(draw().centre, RED);
    }
  });

  it('wins against an opaque decal of a lower layer, in the same draw', () => {
    const { engine, lay, expectEverywhere } = createSlope();
    lay(GREEN, [0.1, 0.2, 0], 2, undefined, { Decal: { layer: 1 } });
    lay(RED, [0, 0, 0], 1.5, undefined, { Decal: {} });
    lay(BLUE, [3, -5, 0], 20);
    expectEverywhere(GREEN);
    expect(engine.stats.drawCalls).toBe(1);
  });

  it('wins against a vast floor of two triangles', ({ skip }) => {
    const { canvas, engine, camera, lay, expectEverywhere } = createSlope();
    const gl = (isWebGpu ? new OffscreenCanvas(1, 1) : canvas).getContext('webgl2');
    const renderer = gl.getParameter(
      gl.getExtension('WEBGL_debug_renderer_info')?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER,
    );
    skip(/SwiftShader/.test(renderer), "SwiftShader misplaces such a floor's own depth by more than any decal's lift.");
    engine.set(camera, { Camera: { near: 0.05 } });
    lay(RED, [0, 0, 0], 1.5, undefined, { Decal: {} });
    lay(BLUE, [3, -5, 0], 5000);
    expectEverywhere(
      RED,
      [20, 30, 40, 50, 60, 70, 80].map((degrees) => [2, degrees]),
    );
  });

  it('wins though its geometry has no normals', () => {
    const { engine, lay, expectEverywhere } = createSlope();
    const geometry = engine.createGeometry({ ...quad(), normals: undefined });
    lay(RED, [0, 0, 0], 3, undefined, { Decal: {}, Mesh: { geometry } });
    lay(BLUE, [3, -5, 0], 20);
    expectEverywhere(RED);
  });

  it('stays under what is a little above it', () => {
    const { lay, expectEverywhere } = createSlope();
    lay(WHITE, [0, 0, 0.02], 2);
    lay(RED, [0, 0, 0], 1.5, undefined, { Decal: {} });
    expectEverywhere(WHITE, VIEWS.slice(0, 3));
  });

  it('is sorted as usual among meshes that it does not lie on', () => {
    const { pane, draw } = createStage();
    pane(-3.2, RED, LOOKS.blended, { Decal: {} });
    pane(-3, BLUE, LOOKS.blended);
    expectColor(draw().centre, [0.25, 0, 0.5]);
  });
});
