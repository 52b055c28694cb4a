import { sphere } from '@pellucid/core';
import { shadows } from '@pellucid/render-transparency';
import { describe, expect, test, vi } from 'vitest';
import { createRandom } from '../../../test-kit/random.ts';
import { BLACK, BLUE, RED, TECHNIQUES, WHITE, expectColor } from '../../../test-kit/stage.ts';
import { createGlassStage, srgb, toSrgb, turned } from './glass-stage.ts';

const [YELLOW, CYAN] = [srgb(1, 1, 0.1), srgb(0.1, 1, 1)];
const texels = (engine, ...data) =>
  engine.createTexture(
    { width: data.length, height: 1, data: Uint8Array.from(data.flat()) },
    { filter: 'nearest', mipmaps: false },
  );

describe('thin glass', () => {
  test('multiplies what is behind it, less what its surface reflects and its depth absorbs', () => {
    const { engine, glass, draw } = createGlassStage();
    const shows = (color, Transmission, expected, more) => {
      const pane = glass(-5, color, Transmission, more);
      expectColor(draw().centre, expected);
      engine.despawn(pane);
    };
    shows(BLACK, {}, BLACK);
    shows(YELLOW, {}, YELLOW);
    shows(WHITE, { ior: 3 }, srgb(0.75, 0.75, 0.75));
    shows(YELLOW, { ior: 3 }, srgb(0.75, 0.75, 0.075));
    const absorbing = { thickness: 1, attenuationColor: srgb(0.5, 0.8, 1), attenuationDistance: 0.5 };
    shows(WHITE, absorbing, srgb(0.25, 0.64, 1));
    shows(WHITE, absorbing, srgb(0.5, 0.8, 1), { Transform: { scale: [1, 1, 0.5] } });
    shows(RED, {}, srgb(1, 0.75, 0.75), { Transparency: { opacity: 0.25 } });
    shows(RED, {}, srgb(1, 0.5, 0.5), { Fade: { opacity: 0.5 } });
  });

  test('tints in the same way without linear blending, and adds its own light', () => {
    const { glass, draw } = createGlassStage({ linearBlending: false, wall: [0.5, 0.5, 0.5] });
    glass(-5, [1, 0.5, 0], {}, { Shading: { emissive: [0, 0, 0.4] } });
    expectColor(draw().centre, [0.5, 0.25, 0.4]);
  });

  test('is solid where its map says so, and has holes where it is cut out, also in a fade', () => {
    const { engine, glass, draw, at } = createGlassStage({ wall: BLUE });
    const map = texels(engine, [0, 0, 0, 255], [255, 0, 0, 255]);
    const mapped = glass(-5, srgb(1, 1, 0.5), { map });
    expectColor(at(draw(), -0.5), srgb(1, 1, 0.5));
    expectColor(at(draw(), 0.5), srgb(0, 0, 0.5));
    engine.despawn(mapped);

    const texture = texels(engine, [0, 0, 0, 0], [0, 0, 0, 255]);
    const cut = glass(-5, WHITE, {}, { Mesh: { texture }, Transparency: { mode: 'cutout' } });
    expectColor(at(draw(), -0.5), BLUE);
    expectColor(at(draw(), 0.5), BLACK);
    engine.set(cut, { Fade: { opacity: 0.5 } });
    expectColor(at(draw(), -0.5), BLUE);
    expectColor(at(draw(), 0.5), srgb(0, 0, 0.5));
  });

  test('reads its thickness from a map', () => {
    const { engine, glass, draw, at } = createGlassStage();
    const thicknessMap = texels(engine, [0, 0, 0, 255], [0, 255, 0, 255]);
    glass(-5, WHITE, { thickness: 1, thicknessMap, attenuationColor: RED });
    expectColor(at(draw(), -0.5), WHITE);
    expectColor(at(draw(), 0.5), RED);
  });

  test('takes as much fog as an opaque mesh where it is dark, and none where it is clear', () => {
    const { engine, glass, pane, draw } = createGlassStage({ wall: [0.2, 0.2, 0.2] });
    engine.spawn({ Fog: { color: [0.9, 0.8, 0.7], density: 0.1 } });
    const alone = draw().centre;
    const solid = pane(-5, BLACK);
    const dark = draw().centre;
    engine.despawn(solid);
    for (const Transmission of [{}, { ior: 1.001, thickness: 0.1 }]) {
      const tinted = glass(-5, RED, Transmission);
      expectColor(draw().centre, [alone[0], dark[1], dark[2]]);
      engine.despawn(tinted);
    }
  });

  test('shows in a fade what is behind it in the same hierarchy', () => {
    const { engine, glass, pane, draw } = createGlassStage({ wall: BLACK, antialias: true });
    const parent = engine.spawn({ Transform: {}, Fade: { opacity: 0.5 } });
    pane(-6, WHITE, undefined, { Transform: { parent } });
    glass(-5, RED, {}, { Transform: { parent } });
    glass(-7, BLUE, { amount: 0 }, { Transform: { parent } });
    expectColor(draw().centre, srgb(0.5, 0.25, 0.25));
  });

  test('is left out, with a warning, under a blend that has no cover', () => {
    const { glass, draw } = createGlassStage({ wall: BLUE });
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const pane = glass(-5, RED, {}, { Transparency: { blend: 'additive' } });
    expectColor(draw().centre, [1, 0, 1]);
    expect(warn.mock.calls.join()).toContain(`Transmission of entity ${pane}`);
    warn.mockRestore();
  });
});

test('under every technique, glass shows glass and smoke behind it, and smoke lies over it', () => {
  const { engine, glass, pane, draw } = createGlassStage();
  pane(-3, BLUE, { opacity: 0.5 });
  glass(-4, YELLOW, { ior: 1.001, thickness: 0.1 });
  glass(-5, CYAN);
  pane(-6, RED, { opacity: 0.5 });
  for (const technique of TECHNIQUES) {
    engine.transparency.technique = technique;
    expectColor(draw().centre, srgb(0.05, 0.25, 0.525));
  }
});

test.each([1, 2, 3])('a heap of glass and smoke is right in every pixel (seed %i)', (seed) => {
  const { engine, glass, pane, draw } = createGlassStage({ linearBlending: false });
  const { integer: whole } = createRandom(seed);
  const layers = Array.from({ length: 60 }, (_, i) => {
    const [x, y, half, kind] = [whole(64), whole(64), 2 + whole(10), whole(4)];
    const color = kind === 3 ? [0.8, 0.8, 0.8] : [0, 0, 0].map(() => (128 + whole(128)) / 255);
    const Transform = { position: [x / 16 - 2, 2 - y / 16, i / 10 - 9], scale: [half / 16, half / 16, 1] };
    if (kind === 0) pane(0, color, { opacity: 0.6 }, { Transform });
    else glass(0, color, kind === 1 ? { ior: 1.001, thickness: 0.1 } : {}, { Transform });
    return { x, y, half, kind, color };
  });
  const expectedAt = (x, y) =>
    layers
      .filter((layer) => Math.abs(x + 0.5 - layer.x) < layer.half && Math.abs(y + 0.5 - layer.y) < layer.half)
      .reduce(
        (behind, { kind, color }) => behind.map((c, k) => (kind ? c * color[k] : c * 0.4 + color[k] * 0.6)),
        WHITE,
      );
  for (const technique of ['sorted', 'exact']) {
    engine.transparency.technique = technique;
    const isWrong = (pixel, x, y) => expectedAt(x, y).some((c, k) => Math.abs(c - pixel[k]) > 3 / 255);
    expect(draw().count(isWrong), technique).toBe(0);
  }
});

test('both walls of a two-sided glass tint, the far one first', () => {
  const { engine, draw } = createGlassStage({ linearBlending: false });
  const Mesh = { geometry: engine.createGeometry(sphere()), color: [1, 0.5, 0.5], unlit: true, doubleSided: true };
  const Shading = { emissive: [0, 0, 0.2] };
  const ball = engine.spawn({ Transform: { position: [0, 0, -5] }, Mesh, Shading, Transmission: { ior: 1 } });
  const expected = [1, 0.25, (0.5 + 0.2) * 0.5 + 0.2];
  expectColor(draw().centre, expected);
  engine.set(ball, { Transmission: { ior: 1.001, thickness: 0.1 } });
  expectColor(draw().centre, expected);
});

test('on a clear canvas the page shows through by the mean of what passes, under the tint', () => {
  const { engine, glass, pane, draw, at } = createGlassStage({
    wall: null,
    linearBlending: false,
    clearColor: [0, 0, 0, 0],
  });
  pane(-8, WHITE, undefined, { Transform: { position: [1, 0, -8] } });
  for (const Transmission of [{}, { ior: 1.001, thickness: 0.1 }]) {
    for (const [color, onPage] of [
      [WHITE, [0, 0, 0, 0]],
      [BLACK, [0, 0, 0, 1]],
      [RED, [2 / 3, 0, 0, 2 / 3]],
    ]) {
      const own = glass(-5, color, Transmission);
      expectColor(at(draw(), -0.5), onPage);
      expectColor(at(draw(), 0.5), [...color, 1]);
      engine.despawn(own);
    }
  }
});

test('glass casts a shadow of the colour that it lets through', () => {
  const { engine, glass, wall, draw, at } = createGlassStage();
  engine.use(shadows());
  engine.set(wall, { Mesh: { unlit: false }, Shading: { specular: 0 }, Shadows: { cast: false } });
  engine.spawn({ Transform: { rotation: turned(-Math.PI / 4) }, Light: { intensity: Math.SQRT2 }, ShadowMap: {} });
  const Transform = { position: [-1, 0, -8], scale: [0.5, 0.5, 0.5] };
  const caster = glass(0, [1, 0.6, 0], {}, { Transform });
  expectColor(at(draw(), 1), [1, 0.6, 0]);
  expectColor(at(draw(), 1, 1.5), WHITE);

  // Both sides of a ball cast, and together they take what its chord does.
  const Transmission = { measured: true, attenuationColor: srgb(1, 0.25, 1), attenuationDistance: 2 };
  engine.set(caster, { Mesh: { geometry: engine.createGeometry(sphere({ radius: 1 })), color: WHITE }, Transmission });
  expectColor(at(draw(), 1), [1, toSrgb(0.5), 1], 3);
});
