import { expect, it } from 'vitest';
import { contextOf } from '../../../test-kit/gl-objects.ts';
import { BLUE, GREEN, RED, WHITE, createCanvas, createStage, expectColor } from '../../../test-kit/stage.ts';

it('past maxLayers, dual-peel draws each layer once though no two programs agree on a depth', () => {
  const canvas = createCanvas(16);
  const gl = contextOf(canvas);
  const shaderSource = gl.shaderSource.bind(gl);
  let skewed = 0;
  gl.shaderSource = (shader, source) =>
    shaderSource(
      shader,
      source.replace('vDepth = dot(', () => `vDepth = ${++skewed}e-4 + dot(`),
    );
  const { pane, draw } = createStage({ canvas, technique: 'dual-peel', maxLayers: 2 });
  [WHITE, RED, GREEN, BLUE].forEach((color, i) => pane(i - 5, color, { opacity: 0.5 }));
  expectColor(draw().centre, [3 / 16, 5 / 16, 9 / 16]);
  expect(skewed).toBeGreaterThan(0);
});
