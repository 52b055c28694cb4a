import { box, quad, sphere } from '@pellucid/core';
import { shadows } from '@pellucid/render-transparency';
import { expect, it } from 'vitest';
import { WHITE, countDifferences, createStage, expectColor } from '../../../test-kit/stage.ts';

const MATT = { Mesh: { unlit: false }, Shading: { specular: 0 } };
const tinted = (opacity = 1) => ({ blend: 'multiply', opacity });

/** The sun shines along −z. The camera sees 8 pixels a unit, and nothing at a positive z. */
function createSunStage() {
  const stage = createStage({ camera: { projection: 'orthographic', height: 8 } });
  stage.engine.use(shadows());
  stage.engine.spawn({ Light: {}, ShadowMap: { resolution: 256, extent: 10 } });
  const wall = stage.pane(-9, WHITE, undefined, { ...MATT, Transform: { scale: 4 }, Shadows: { cast: false } });
  return { ...stage, wall };
}

it('a surface between panes gets the tints of those before it, in any order of spawning', () => {
  const { engine, pane, draw, camera, wall } = createSunStage();
  const colors = [
    [0.5, 1, 1],
    [1, 0.5, 1],
    [1, 1, 0.5],
  ];
  for (const order of ['012', '210', '102']) {
    const panes = [...order].map((i) => pane(-2 - 2 * Number(i), colors[i], tinted()));
    [WHITE, [0.5, 1, 1], [0.5, 0.5, 1], [0.5, 0.5, 0.5]].forEach((expected, passed) => {
      engine.set(wall, { Transform: { position: [0, 0, -1 - 2 * passed] } });
      engine.set(camera, { Transform: { position: [0, 0, -0.5 - 2 * passed] } });
      expectColor(draw().centre, expected);
    });
    panes.forEach((entity) => engine.despawn(entity));
  }
});

it('a blended mesh of full opacity casts a solid shadow, but not where its vertices or its back are clear', () => {
  const { engine, pane, draw } = createSunStage();
  const caster = pane(2, WHITE, { opacity: 1 });
  expectColor(draw().centre, [0, 0, 0]);
  engine.set(caster, { Transform: { euler: [0, Math.PI, 0] }, Transparency: { backOpacity: 0 } });
  expectColor(draw().centre, WHITE);
  engine.despawn(caster);
  const geometry = engine.createGeometry({ ...quad(), colors: Array(16).fill(0) });
  pane(2, WHITE, { opacity: 1 }, { Mesh: { geometry } });
  expectColor(draw().centre, WHITE);
});

it.each(['Fade', 'Transparency'])('nothing jumps at either end of a %s, among any number of filters', (name) => {
  const { engine, pane, draw, camera } = createSunStage();
  engine.set(camera, { Transform: { position: [5, 0, 0], lookAt: [0, 0, -6] } });
  const ball = engine.createGeometry(sphere({ radius: 0.9 }));
  const cube = engine.createGeometry(box());
  const puff = { Transform: { scale: 1.5 }, Billboard: {} };
  const crowds = [
    () => {},
    () =>
      engine.spawn({
        Transform: { position: [0, 0, 3], scale: [6, 6, 0.1] },
        Mesh: { geometry: cube },
        Transmission: {},
      }),
    () => [1, 2, 4, -7.5].forEach((z) => pane(z, [1, 0.9, 0.8], tinted(), { Transform: { scale: 2 } })),
    () =>
      [0.98, 0.02].forEach((opacity, i) =>
        pane(0, WHITE, undefined, { Transform: { position: [1.5 - i, 0, 5] }, Fade: { opacity } }),
      ),
    () => Array.from({ length: 60 }, (_, i) => pane(6 + i / 10, WHITE, { opacity: i < 3 ? 0.1 : 0.011 }, puff)),
  ];
  // A lit witness lies under it, between the filters.
  pane(0, WHITE, undefined, { ...MATT, Transform: { position: [0, -1.2, -7], scale: [2, 1, 1] } });
  for (const [crowd, addFilters] of crowds.entries()) {
    addFilters();
    for (const geometry of [ball, undefined]) {
      const without = draw();
      const Mesh = { unlit: false, ...(geometry && { geometry }) };
      const mesh = pane(-4, [1, 0.5, 0], undefined, { ...MATT, Mesh });
      const whole = draw();
      const at = (opacity) => (engine.set(mesh, { [name]: { opacity } }), draw());
      expect(countDifferences(whole, without, 40)).toBeGreaterThan(100);
      expect(countDifferences(at(0.98), whole, 12), `0.98 among ${crowd}`).toBe(0);
      expect(countDifferences(at(0.02), without, 12), `0.02 among ${crowd}`).toBe(0);
      engine.despawn(mesh);
    }
  }
});

it('a concave mesh goes on shadowing itself as it fades', () => {
  const { engine, pane, draw } = createSunStage();
  const corners = (z, size) => [-size, -size, z, size, -size, z, size, size, z, -size, size, z];
  const geometry = engine.createGeometry({
    positions: [...corners(-3, 3), ...corners(2, 1)],
    indices: [0, 1, 2, 0, 2, 3, 4, 5, 6, 4, 6, 7],
  });
  pane(4, WHITE, { opacity: 0.1 }, { Transform: { scale: 4 } });
  pane(0, WHITE, undefined, { ...MATT, Mesh: { geometry, unlit: false }, Fade: { opacity: 0.98 } });
  const { centre, at } = draw();
  expectColor(centre, [0, 0, 0]);
  expectColor(at(14, 32), [0.98 * 0.99]);
});

it('a crowd of billboards is one group, with or without other filters', () => {
  const { engine, pane, draw } = createSunStage();
  for (const z of [1, 2, 3]) pane(z, [1, 0.8, 1], tinted(), { Billboard: {} });
  expectColor(draw().centre, [1, 0.512, 1]);
  const { drawCalls } = engine.stats;
  pane(4, [0.5, 1, 1], tinted());
  expectColor(draw().centre, [0.5, 0.512, 1]);
  expect(engine.stats.drawCalls).toBe(drawCalls + 2);
});

it('filters that lie side by side share their draws', () => {
  const { engine, pane, draw } = createSunStage();
  const put = (x, z) => pane(0, [1, 0, 0], tinted(), { Transform: { position: [x, 0, z], scale: 0.4 } });
  const drawCalls = () => (draw(), engine.stats.drawCalls);
  put(-3, 1);
  const alone = drawCalls();
  for (let x = -2; x < 4; x++) put(x, 4 + x);
  expect(drawCalls()).toBe(alone);
  put(0, 1);
  expect(drawCalls()).toBe(alone + 2);
});
