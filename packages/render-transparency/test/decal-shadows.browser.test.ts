import { shadows } from '@pellucid/render-transparency';
import { describe, expect, it, vi } from 'vitest';
import { RED, WHITE, countDifferences, createStage } from '../../../test-kit/stage.ts';

const LIT = { unlit: false };

it('a decal shades neither itself nor its wall, through any lens', () => {
  const { engine: plain, camera, pane, draw } = createStage();
  const engine = plain.use(shadows());
  const light = engine.spawn({ Transform: { position: [1, 0, 2], lookAt: [0, 0, 0] }, Light: {}, ShadowMap: {} });
  pane(0, WHITE, undefined, { Mesh: LIT, Transform: { position: [0, 0, -3], scale: 3 } });
  pane(-3, RED, undefined, { Mesh: LIT, Decal: { layer: 15 } });
  const drawWith = (strength) => (engine.set(light, { ShadowMap: { strength } }), draw());
  for (const projection of ['perspective', 'orthographic']) {
    engine.set(camera, { Camera: { projection, height: 6 } });
    const unshadowed = drawWith(0);
    expect(unshadowed.centre[0]).toBeGreaterThan(unshadowed.centre[1] + 0.5);
    expect(countDifferences(drawWith(1), unshadowed), projection).toBe(0);
  }
});

describe('in a shadow map', () => {
  /** A lit wall, a slanted light, and a way to lay things in a slanted plane whose shadow falls on the wall. */
  function setUp() {
    const stage = createStage();
    const { pane } = stage;
    const engine = stage.engine.use(shadows());
    engine.spawn({
      Transform: { position: [2, 0.3, 2], lookAt: [0, 0, 0] },
      Light: {},
      ShadowMap: { resolution: 128, extent: 16 },
    });
    const lay = (position, scale, color, Transparency, more) =>
      pane(0, color, Transparency, { Mesh: LIT, Transform: { position, scale, euler: [0.2, 0.1, 0.3] }, ...more });
    /** `offset` is in the plane, but for its z. */
    const onto = (host, offset, scale, color, Transparency, more) =>
      pane(0, color, Transparency, { Mesh: LIT, Transform: { parent: host, position: offset, scale }, ...more });
    return { ...stage, engine, lay, onto, wall: lay([0, 0, -3], 5, WHITE) };
  }
  /** Out of the camera's sight. */
  const WINDOW = [4, 0.6, 1];

  it('a blended decal on a wall is not tinted by itself in the light of a window', () => {
    const { engine, lay, onto, wall, draw } = setUp();
    lay(WINDOW, 3, [1, 1, 0.5], { opacity: 0.3 });
    const decal = onto(wall, [0.03, 0.02, 0], 0.3, RED, { opacity: 0.6 }, { Decal: {} });
    const picture = draw();
    engine.set(decal, { Shadows: { cast: false } });
    expect(picture.centre[0]).toBeGreaterThan(picture.centre[1] + 0.2);
    expect(countDifferences(picture, draw())).toBe(0);
  });

  it.each([
    ['cutout', { mode: 'cutout' }],
    ['tinted', { opacity: 0.6 }],
  ])('a %s decal on glass throws the shadow that it would just behind the pane', (_, look) => {
    const { engine, lay, onto, draw } = setUp();
    const glass = lay(WINDOW, 3, [0.2, 1, 1], undefined, { Transmission: {} });
    const bare = draw();
    const decal = onto(glass, [0.03, 0.02, 0], 0.3, RED, look, { Decal: {} });
    const picture = draw();
    expect(countDifferences(picture, bare, 20)).toBeGreaterThan(200);
    // It moves along the light, so that its shadow stays where it is.
    engine.set(decal, { Decal: null });
    engine.set(glass, { Shadows: { cast: false } });
    lay(
      WINDOW.map((value, k) => value + [2, 0.3, 2][k] / 10),
      3,
      [0.2, 1, 1],
      undefined,
      { Transmission: {} },
    );
    expect(countDifferences(picture, draw(), 2)).toBe(0);
  });
});

it('decals cost a still scene no look at its meshes', () => {
  const { engine, pane, camera } = createStage();
  pane(-3, RED, undefined, { Decal: {} });
  let shapeOf;
  engine.use(({ scene }) => void (shapeOf = vi.spyOn(scene, 'shapeOf')));
  engine.step();
  engine.step();
  shapeOf.mockClear();
  engine.step();
  expect(shapeOf).not.toHaveBeenCalled();
  engine.set(camera, { Transform: { position: [0, 0, 1] } });
  engine.step();
  expect(shapeOf).toHaveBeenCalled();
});
