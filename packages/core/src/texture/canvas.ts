import type { Size } from './texture-source.ts';

export type Pen = CanvasRenderingContext2D;

/** A 2D context. One that is not on the GPU outlives a reset of it, but drawing into it may have to read back. */
export function createPen({ width, height }: Size, isOnGpu = false): Pen {
  const canvas = globalThis.OffscreenCanvas ? new OffscreenCanvas(1, 1) : document.createElement('canvas');
  return Object.assign(canvas, { width, height }).getContext('2d', { willReadFrequently: !isOnGpu }) as Pen;
}

/** Replaces all that a canvas holds with `source`, stretched to fit. */
export function redraw(pen: Pen, source: TexImageSource): Pen {
  const { width, height } = pen.canvas;
  pen.clearRect(0, 0, width, height);
  pen.imageSmoothingQuality = 'high';
  pen.drawImage(source as CanvasImageSource, 0, 0, width, height);
  return pen;
}

export const copyOf = (source: TexImageSource, size: Size): Pen => redraw(createPen(size), source);

/** Frees its memory now, which the garbage collector is slow to. */
export const discard = (pen: Pen): void => void (pen.canvas.width = 0);
