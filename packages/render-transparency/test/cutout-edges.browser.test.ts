import { expect, it } from 'vitest';
import { WHITE, createStage } from '../../../test-kit/stage.ts';
import { paint } from '../../../test-kit/textures.ts';

/** The share of a square, in units of the whole texture, that lies between 4×4 round holes with thin bridges. */
function solidShare(left, top, side) {
  let share = 0;
  for (let i = 0; i < 64; i++) {
    const [u, v] = [left + (((i % 8) + 0.5) / 8) * side, top + (((i >> 3) + 0.5) / 8) * side];
    if (Math.hypot(((u * 4) % 1) - 0.5, ((v * 4) % 1) - 0.5) > 0.45) share += 1 / 64;
  }
  return share;
}

it('the smooth edges of a shrunk cutout do not fray', () => {
  const { engine, canvas, pane, draw } = createStage({ antialias: true });
  const texels = paint(256, 256, (x, y) => [255, 255, 255, Math.round(255 * solidShare(x / 256, y / 256, 1 / 256))]);
  pane(-1, WHITE, { mode: 'cutout' }, { Mesh: { texture: engine.createTexture(texels) } });
  const errors = [50, 59, 70, 83, 100, 118].map((size) => {
    canvas.width = canvas.height = size;
    const picture = draw();
    let [squares, edges] = [0, 0];
    picture.count(([red], x, y) => {
      const share = solidShare(x / size, y / size, 1 / size);
      squares += (red - share) ** 2;
      if (share % 1) edges++;
    });
    return Math.sqrt(squares / edges);
  });
  expect(Math.max(...errors)).toBeLessThan(0.15);
});
