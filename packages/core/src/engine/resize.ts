import type { Canvas } from '../gpu/device.ts';

/**
 * Makes the function that keeps a canvas's pixels in step with its CSS size. A canvas without a CSS size is as large
 * on the page as its pixels, so following it would make it grow without end. That shows on trying, and is undone.
 */
export function createResizer(canvas: Canvas): (pixelRatio: number) => void {
  if (!('clientWidth' in canvas)) return () => {};
  let settled = '';
  const state = (ratio: number): string =>
    `${canvas.clientWidth} ${canvas.clientHeight} ${canvas.width} ${canvas.height} ${ratio}`;

  return (pixelRatio) => {
    const { clientWidth, clientHeight, width, height } = canvas;
    if (!clientWidth || !clientHeight || settled === state(pixelRatio)) return;
    const [wantedWidth, wantedHeight] = [clientWidth, clientHeight].map((size) =>
      Math.max(1, Math.round(size * pixelRatio)),
    );
    if (wantedWidth !== width || wantedHeight !== height) {
      Object.assign(canvas, { width: wantedWidth, height: wantedHeight });
      const follows =
        Math.abs(canvas.clientWidth - clientWidth) > 1 || Math.abs(canvas.clientHeight - clientHeight) > 1;
      if (follows) Object.assign(canvas, { width, height });
    }
    settled = state(pixelRatio);
  };
}
