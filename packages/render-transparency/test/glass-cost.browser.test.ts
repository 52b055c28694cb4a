import { sphere } from '@pellucid/core';
import { expect, test, vi } from 'vitest';
import { onlyOnWebGl } from '../../../test-kit/backend.ts';
import { RED, WHITE } from '../../../test-kit/stage.ts';
import { createGlassStage } from './glass-stage.ts';

const THICK = { ior: 1.5, thickness: 0.2 };

/** The draws of the next frame, and the pixels in each copy of the picture, less the one that shows it. */
function costOf({ engine, canvas }) {
  onlyOnWebGl('WebGL itself');
  const gl = canvas.getContext('webgl2');
  const blit = vi.spyOn(gl, 'blitFramebuffer');
  engine.step(0);
  const copies = blit.mock.calls.filter((call) => call[8] === gl.COLOR_BUFFER_BIT);
  blit.mockRestore();
  const pixels = copies.slice(0, -1).map(([left, bottom, right, top]) => (right - left) * (top - bottom));
  return { draws: engine.stats.drawCalls - 1, pixels };
}

const createCostStage = (technique) =>
  createGlassStage({ size: 256, linearBlending: false, technique, camera: { fov: 40 } });

function spawnGrid({ engine }, z, components) {
  const geometry = engine.createGeometry(sphere({ radius: 0.11, segments: 8 }));
  for (let i = 0; i < 100; i++) {
    const position = [((i % 10) - 4.5) * 0.25, (Math.floor(i / 10) - 4.5) * 0.25, z];
    engine.spawn({ Transform: { position }, ...components, Mesh: { geometry, unlit: true, ...components.Mesh } });
  }
}

test.each(['sorted', 'exact'])(
  'under %s, thin glass copies nothing, and clear glass shares a draw with smoke',
  (technique) => {
    const stage = createCostStage(technique);
    for (let i = 0; i < 20; i++) {
      stage.glass(-9 + i / 10, WHITE, { ior: 1.5 });
      stage.pane(-8.95 + i / 10, RED, { opacity: 0.1 });
    }
    expect(costOf(stage)).toEqual({ draws: 1, pixels: [] });
    spawnGrid(stage, -5, { Mesh: { color: RED }, Transmission: {} });
    expect(costOf(stage)).toEqual({ draws: 3, pixels: [] });
  },
);

test.each(['sorted', 'exact'])('under %s, glass side by side shares a copy and a draw', (technique) => {
  const stage = createCostStage(technique);
  spawnGrid(stage, -5, { Transmission: THICK });
  expect(costOf(stage)).toMatchObject({ draws: 1, pixels: { length: 1 } });
  stage.pane(-7, RED, { opacity: 0.5 });
  stage.glass(-8, WHITE, THICK);
  expect(costOf(stage)).toMatchObject({ draws: 3, pixels: { length: 2 } });
});

test('glass copies only the rectangles that it can reach', () => {
  const stage = createCostStage('sorted');
  for (const x of [-2, 2]) stage.glass(0, WHITE, THICK, { Transform: { position: [x, x, -8], scale: [0.2, 0.2, 1] } });
  const { draws, pixels } = costOf(stage);
  expect(draws).toBe(1);
  expect(pixels).toHaveLength(2);
  expect(Math.max(...pixels)).toBeLessThan(52 * 52);
});

test('a second copy takes only what has changed since the first', () => {
  const stage = createCostStage('sorted');
  const Mesh = { geometry: stage.engine.createGeometry(sphere({ radius: 0.3 })) };
  for (const z of [-8, -6]) stage.glass(z, WHITE, { ior: 1.5, measured: true }, { Mesh });
  const { pixels } = costOf(stage);
  expect(pixels).toHaveLength(2);
  expect(pixels[0]).toBe(256 * 256);
  expect(pixels[1]).toBeLessThan(32 * 32);
});
