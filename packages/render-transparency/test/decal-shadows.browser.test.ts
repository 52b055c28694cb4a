import { shadows } from '@pellucid/render-transparency';
import { expect, it, vi } from 'vitest';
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
