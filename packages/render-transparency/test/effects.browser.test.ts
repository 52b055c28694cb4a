import { sphere } from '@pellucid/core';
import { debugViews, shadows } from '@pellucid/render-transparency';
import { describe, expect, it, vi } from 'vitest';
import { BLACK, BLUE, GREEN, RED, TECHNIQUES, WHITE, createStage, expectColor } from '../../../test-kit/stage.ts';
import { paint } from '../../../test-kit/textures.ts';

const HALF = { opacity: 0.5 };
const ORTHOGRAPHIC = { projection: 'orthographic', height: 8 };

describe.each(TECHNIQUES)('under %s', (technique) => {
  it('billboards face the camera, and show their part of an atlas', () => {
    const { engine, camera, pane, draw } = createStage({ technique, camera: ORTHOGRAPHIC });
    const texture = engine.createTexture(
      paint(2, 1, (x) => [x ? 0 : 255, x * 255, 0, 255]),
      { filter: 'nearest' },
    );
    const sprite = (z, mode, x) =>
      pane(z, WHITE, HALF, {
        Transform: { rotation: [1, 2, 3, 4] },
        Mesh: { texture },
        Billboard: { mode },
        UvRect: { x, width: 0.5 },
      });
    sprite(-2, 'camera', 0);
    sprite(2, 'upright', 0.5);
    engine.set(camera, { Transform: { position: [5, 5 * Math.sqrt(3), 0], lookAt: [0, 0, 0] } });
    const picture = draw();
    expect(picture.count(([r]) => Math.abs(r - 0.5) < 0.01)).toBe(16 * 16);
    expect(picture.count(([, g]) => Math.abs(g - 0.5) < 0.01)).toBe(16 * 8);
    if (technique === 'sorted') expect(engine.stats.drawCalls).toBe(1);
  });

  it.each([{}, ORTHOGRAPHIC])('soft edges fade toward an opaque surface (%j)', (camera) => {
    const { engine, pane, draw } = createStage({ technique, camera, antialias: true });
    pane(-5, BLACK, undefined, { SoftEdges: {} });
    const smoke = pane(0, WHITE, { opacity: 0.8 }, { SoftEdges: { distance: 2 } });
    for (const [z, expected] of [
      [-4.5, 0.2],
      [-4, 0.4],
      [-2, 0.8],
    ]) {
      engine.set(smoke, { Transform: { position: [0, 0, z] } });
      expectColor(draw().centre, [expected]);
    }
  });

  it('fog colours what covers, and only weakens light and filters', () => {
    vi.spyOn(console, 'warn').mockImplementation(() => {});
    const { engine, pane, draw } = createStage({ technique, camera: ORTHOGRAPHIC, clearColor: [0.4, 0.4, 0.4] });
    const fog = engine.spawn({ Fog: { color: GREEN, density: Math.LN2 / 4 } });
    const entity = pane(-4, RED);
    const expected = [
      [null, [0.5, 0.5, 0]],
      [HALF, [0.45, 0.45, 0.2]],
      [{ blend: 'additive' }, [0.65, 0.4, 0.4]],
      [{ blend: 'multiply' }, [0.4, 0.3, 0.3]],
      [{ blend: 'screen' }, [0.55, 0.4, 0.4]],
      [{ blend: 'subtract' }, [0.15, 0.4, 0.4]],
    ];
    for (const [Transparency, color] of expected) {
      engine.set(entity, { Transparency });
      expectColor(draw().centre, color);
    }
    engine.set(fog, { Fog: { density: 5 } });
    engine.set(entity, { Transparency: { blend: 'multiply' } });
    for (let i = 0; i < 10; i++) pane(-2 - i / 10, BLACK, { blend: 'additive' });
    expectColor(draw().centre, [0.4, 0.4, 0.4], 1);
  });

  it('glass has a Fresnel rim, and a bright highlight however clear it is', () => {
    const { engine, pane, draw } = createStage({ technique, camera: { ...ORTHOGRAPHIC, height: 2 }, clearColor: BLUE });
    engine.spawn({ Light: {} });
    const geometry = engine.createGeometry(sphere({ radius: 1 }));
    const entity = pane(-3, BLACK, { opacity: 0.05 }, { Mesh: { geometry, unlit: false }, Shading: { specular: 0.9 } });
    expectColor(draw().centre, [0.045, 0.045, 0.995]);
    engine.set(entity, { Glass: { fresnelPower: 1 } });
    const { centre, at } = draw();
    expectColor(centre, [0.9, 0.9, 1], 6);
    // This pixel's normal is 60° from the eye, so half of what was left is covered.
    expectColor(at(59, 32), [0, 0, 0.95 * 0.5], 6);
  });

  it('linear blending mixes light, on the canvas and in a target', () => {
    const { engine, camera, pane, draw } = createStage({ technique, linearBlending: true, antialias: true });
    pane(-2, WHITE, HALF);
    pane(0, [0.2, 0.5, 0.8], undefined, { Transform: { position: [0, 3, -3] } });
    const picture = draw();
    expectColor(picture.centre, [188 / 255], 1);
    expectColor(picture.at(32, 2), [0.2, 0.5, 0.8], 1);
    const target = engine.createRenderTarget({ width: 64, height: 64 });
    engine.set(camera, { Camera: { target } });
    engine.spawn({ Transform: { position: [500, 0, 1] }, Camera: { fov: 90 } });
    pane(0, WHITE, undefined, { Transform: { position: [500, 0, 0] }, Mesh: { texture: target } });
    expectColor(draw().centre, [188 / 255], 1);
  });
});

it('blends sRGB numbers by default, and hands the page premultiplied sRGB either way', () => {
  for (const linearBlending of [false, true]) {
    const { engine, pane, draw } = createStage({ linearBlending, clearColor: [0, 0, 0, 0] });
    pane(-2, WHITE, HALF);
    expectColor(draw().centre, Array(4).fill(128 / 255), 1);
    engine.clearColor = BLACK;
    expectColor(draw().centre, [(linearBlending ? 188 : 128) / 255], 1);
  }
});

describe('shadows', () => {
  /** The light shines along −z at a white wall. The camera stands between the wall and the casters, 8 pixels a unit. */
  function shadowStage(technique, wall) {
    const stage = createStage({ technique, camera: ORTHOGRAPHIC });
    stage.engine.use(shadows());
    const light = stage.engine.spawn({ Light: {}, ShadowMap: { resolution: 512 } });
    const lit = { Transform: { scale: 4 }, Mesh: { unlit: false }, Shading: { specular: 0 } };
    return { ...stage, light, lit, wall: stage.pane(-5, WHITE, wall, lit) };
  }

  it('of a half-cut 2×2 leaf have an area of 2', () => {
    const { engine, pane, draw } = shadowStage();
    const texture = engine.createTexture(paint(32, 32, (x, y) => [0, 255, 0, x < 16 === y < 16 ? 255 : 0]));
    pane(3, WHITE, { mode: 'cutout' }, { Mesh: { texture } });
    expect(draw().count(([r]) => r < 0.5) / 64).toBeCloseTo(2, 1);
  });

  it.each(TECHNIQUES)(
    'of red glass are red and partial, on opaque, cutout and blended meshes, under %s',
    (technique) => {
      const { engine, pane, draw, wall } = shadowStage(technique);
      pane(3, RED, HALF);
      pane(4, WHITE, { blend: 'additive' }, { Transform: { scale: 4 } });
      engine.set(wall, { Shadows: { cast: false } });
      for (const [Transparency, opacity] of [
        [null, 1],
        [{ mode: 'cutout' }, 1],
        [{ mode: 'blend', opacity: 0.6 }, 0.6],
      ]) {
        engine.set(wall, { Transparency });
        const { centre, at } = draw();
        expectColor(centre, [0.75 * opacity, 0, 0]);
        expectColor(at(8, 8), [opacity, opacity, opacity]);
      }
    },
  );

  it('do not fall on the glass that casts them, nor on a slope from itself', () => {
    const { engine, pane, draw, wall, lit } = shadowStage();
    engine.set(wall, { Transform: { rotation: [0, 0.5, 0, Math.sqrt(0.75)] } });
    expect(draw().count(([r], x) => x > 17 && x < 46 && Math.abs(r - 0.5) > 0.01)).toBe(0);
    engine.despawn(wall);
    pane(-2, GREEN, HALF, lit);
    expectColor(draw().centre, [0, 0.5, 0]);
  });

  it('can be refused by caster and receiver, weakened, and confined', () => {
    const { engine, pane, draw, wall, light } = shadowStage();
    const caster = pane(3, WHITE, undefined, { Transform: { rotation: [0, 1, 0, 0] } });
    const steps = [
      [light, {}, 0],
      [light, { ShadowMap: { strength: 0.5 } }, 0.5],
      [caster, { Shadows: { cast: false } }, 1],
      [caster, { Shadows: null }, 0.5],
      [wall, { Shadows: { receive: false } }, 1],
      [wall, { Shadows: null }, 0.5],
      [light, { ShadowMap: { extent: 3 }, Transform: { position: [3, 0, 0] } }, 1],
      [light, { Transform: { position: [0, 0, 0] } }, 0.5],
      [light, { ShadowMap: null }, 1],
    ];
    for (const [entity, changes, brightness] of steps) {
      engine.set(entity, changes);
      expectColor(draw().centre, [brightness]);
    }
  });
});

describe('debug views', () => {
  it('show overdraw, queues and draw order', () => {
    const stage = createStage({ camera: ORTHOGRAPHIC });
    const engine = stage.engine.use(debugViews());
    const put = (x, z, Transparency) => stage.pane(0, WHITE, Transparency, { Transform: { position: [x, 0, z] } });
    put(-3, -2);
    put(-1, -2, { mode: 'cutout' });
    put(1, -2, HALF);
    for (const z of [-3, -4, -5, -6]) put(3, z, HALF);
    const colorsIn = (view) => {
      engine.debugView = view;
      const { at } = stage.draw();
      return [8, 24, 40, 56].map((x) => at(x, 32));
    };
    colorsIn('overdraw').forEach((color, i) => expectColor(color, i < 3 ? BLUE : GREEN));
    colorsIn('queue').forEach((color, i) =>
      expectColor(
        color,
        [
          [0.2, 0.4, 1],
          [0.2, 0.9, 0.3],
        ][i] ?? [1, 0.5, 0.1],
      ),
    );
    colorsIn('order').forEach((color, i) => expectColor(color, [BLUE, BLUE, RED, [1, 1, 0]][i]));
    expectColor(colorsIn('none')[0], WHITE);
  });
});
