import type { Canvas } from '../gpu/gpu.ts';
import { contentBoxOf } from '../support/content-box.ts';

type Resizer = (pixelRatio: number) => void;

/** One for each canvas, however many engines use it in turn, since its observer lives as long as the canvas. */
const resizers = new WeakMap<Canvas, Resizer>();

/** A canvas without a CSS size is as large on the page as its pixels, so following it would make it grow without end. */
function fit(canvas: HTMLCanvasElement, pixelRatio: number): void {
  const { clientWidth, clientHeight, width, height } = canvas;
  const box = contentBoxOf(canvas);
  if (!box || box.width < 1 || box.height < 1) return;
  const [wantedWidth, wantedHeight] = [box.width, box.height].map((size) => Math.max(1, Math.round(size * pixelRatio)));
  if (wantedWidth === width && wantedHeight === height) return;
  Object.assign(canvas, { width: wantedWidth, height: wantedHeight });
  const follows = Math.abs(canvas.clientWidth - clientWidth) > 1 || Math.abs(canvas.clientHeight - clientHeight) > 1;
  if (follows) Object.assign(canvas, { width, height });
}

/** Makes the function that keeps a canvas's pixels in step with its CSS size. It reads styles only after a change. */
export function createResizer(canvas: Canvas): Resizer {
  if (!('clientWidth' in canvas)) return () => {};
  if (resizers.has(canvas)) return resizers.get(canvas)!;
  let settled = '';
  const state = (ratio: number): string =>
    `${canvas.clientWidth} ${canvas.clientHeight} ${canvas.width} ${canvas.height} ${ratio}`;
  // Under `box-sizing: border-box`, padding can change while all of that state stays the same.
  new ResizeObserver(() => (settled = '')).observe(canvas);

  const resize: Resizer = (pixelRatio) => {
    if (settled === state(pixelRatio)) return;
    fit(canvas, pixelRatio);
    settled = state(pixelRatio);
  };
  resizers.set(canvas, resize);
  return resize;
}
