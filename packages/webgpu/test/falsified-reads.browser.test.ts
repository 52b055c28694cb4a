import { expect, it, onTestFinished, vi } from 'vitest';
import { createRandom } from '../../../test-kit/random.ts';
import { BLUE, RED, createStage, expectColor } from '../../../test-kit/stage.ts';

/** Two panes that cross in the middle of the view, in a browser that changes each byte read from a 2D canvas. */
function crossWith(falsify) {
  const { prototype } = OffscreenCanvasRenderingContext2D;
  const { getImageData } = prototype;
  const reads = vi.spyOn(prototype, 'getImageData').mockImplementation(function (...rect) {
    const image = getImageData.apply(this, rect);
    image.data.set(image.data.map(falsify));
    return image;
  });
  const buffers = vi.spyOn(GPUDevice.prototype, 'createBuffer');
  onTestFinished(() => [reads, buffers].forEach((spy) => spy.mockRestore()));
  const stage = createStage({ technique: 'linked-list', size: 128 });
  [RED, BLUE].forEach((color, i) =>
    stage.pane(-2, color, { opacity: 0.5 }, { Transform: { scale: 8, euler: [0, i ? -0.2 : 0.2, 0] } }),
  );
  return {
    fragments: () => stage.engine.transparency.stats.fragments,
    drawAndCheck() {
      const { at } = stage.draw();
      expectColor(at(8, 120), [0.5, 0, 0.25]);
      expectColor(at(120, 8), [0.25, 0, 0.5]);
      expect(Math.max(...buffers.mock.calls.map(([{ size }]) => size))).toBeLessThan(2 ** 22);
    },
  };
}

it('slight noise in what is read leaves the counts of the lists exact', () => {
  const { drawAndCheck, fragments } = crossWith((byte) => byte ^ 1);
  for (let frame = 0; frame < 2; frame++) drawAndCheck();
  expect(fragments()).toBe(2 * 128 * 128);
});

it.each([
  ['one high bit', (byte, i) => (i === 4 * 30 ? byte ^ 128 : byte)],
  ['all white', () => 255],
  ['all noise', (_, i) => createRandom(i + 1).integer(256)],
])('with %s, the lists draw right and go by the counts that arrive later', async (_, falsify) => {
  const { drawAndCheck, fragments } = crossWith(falsify);
  drawAndCheck();
  await expect.poll(() => (drawAndCheck(), fragments()), { timeout: 20_000 }).toBe(2 * 128 * 128);
});
