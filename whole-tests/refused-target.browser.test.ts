import { expect, it } from 'vitest';
import { watchMemory } from '../test-kit/gl-memory.ts';
import { contextOf } from '../test-kit/gl-objects.ts';
import { watchWarnings } from '../test-kit/light.ts';
import { BLACK, RED, WHITE, createCanvas, createStage, expectColor } from '../test-kit/stage.ts';

it.each([{}, { linearBlending: true }, { hdr: true }])('a render target without memory shrinks: %o', (options) => {
  const warnings = watchWarnings();
  const canvas = createCanvas(32);
  const memory = Object.assign(watchMemory(contextOf(canvas)), { limit: 1001 * 601 * 3.9 });
  const { engine, pane, draw } = createStage({ canvas, antialias: true, ...options });
  const target = engine.createRenderTarget({ width: 1001, height: 601 });
  engine.spawn({ Transform: { position: [0, 0, 20] }, Camera: { target, fov: 90, far: 5 } });
  pane(0, RED, undefined, { Transform: { position: [1, 1, 19] } });
  pane(-1, WHITE, undefined, { Mesh: { texture: target } });
  const picture = draw();
  expectColor(picture.at(18, 13), RED);
  expectColor(picture.at(30, 1), RED);
  expectColor(picture.at(12, 12), BLACK);
  expectColor(picture.at(19, 19), BLACK);
  expect(memory.refused).toBeGreaterThan(0);
  memory.asked = 0;
  expectColor(draw().at(18, 13), RED);
  expect(memory.asked).toBe(0);
  expect(warnings()).toEqual([expect.stringMatching('smaller render targets')]);
});
