import type { Image } from '../gpu/images.ts';
import { fail, isList, reasonOf, show } from '../support/errors.ts';
import { type Pen, copyOf, createPen, discard, redraw } from './canvas.ts';
import { type LoadedImage, spoilsBitmaps } from './load-image.ts';
import { type Size, type TextureData, type TextureSource, lacksFrame } from './texture-source.ts';

/** A texture's texels as they were handed over, whatever becomes of their source. Its pages are filled from this. */
export interface Original {
  /**
   * A 'canvas', or a video, holds premultiplied colours and uploads them either way. A 'bitmap' uploads as it was made,
   * and does not tell how that was. What is 'exact' uploads as its author wrote it.
   */
  readonly kind: 'exact' | 'canvas' | 'bitmap';
  texels(): Uint8Array | TexImageSource | Image;
  /** Takes the next frame of a canvas or a video of the same size, without reading it back. */
  follow?(source: TexImageSource): void;
  release?(): void;
}

/** How long a canvas or video must go without an update before its copy is moved off the GPU. */
const REST_MS = 1000;

const is = (source: unknown, type: string): boolean => Object.prototype.toString.call(source) === `[object ${type}]`;

export const isCanvasLike = (source: TextureSource): source is TexImageSource =>
  !('data' in source || 'naturalWidth' in source || is(source, 'ImageBitmap'));

export const unreadable = (error: unknown): never =>
  fail(`This image cannot be read (${reasonOf(error)}). Serve it from this origin, or with CORS.`, error);

export const exactly = (texels: ReturnType<Original['texels']>): Original => ({ kind: 'exact', texels: () => texels });

function copyBytes({ width, height, data }: TextureData): Uint8Array {
  if (!isList(data) || data.length !== width * height * 4) {
    fail(`A ${width}×${height} texture needs data of ${width * height * 4} RGBA bytes, not ${show(data)}.`);
  }
  return new Uint8Array(new Uint8ClampedArray(data).buffer);
}

function keepCanvas(first: TexImageSource, size: Size): Original {
  let pen = copyOf(first, size);
  let resting: ReturnType<typeof setTimeout> | undefined;

  function swap(next: Pen): void {
    discard(pen);
    pen = next;
  }

  function rest(): void {
    resting = undefined;
    swap(copyOf(pen.canvas, size));
  }

  return {
    kind: 'canvas',
    texels: () => pen.canvas,
    follow(source) {
      if (resting === undefined) swap(createPen(size, true));
      redraw(pen, source);
      clearTimeout(resting);
      resting = setTimeout(rest, REST_MS);
    },
    release() {
      clearTimeout(resting);
      discard(pen);
    },
  };
}

/** A 2D canvas loses colour where alpha is low, so the element itself serves for as long as it shows the same file. */
function keepElement(image: HTMLImageElement, size: Size): Original {
  const { currentSrc, src } = image;
  const pen = copyOf(image, size);
  return {
    kind: 'exact',
    texels: () => (image.src === src && image.currentSrc === currentSrc ? image : pen.canvas),
    release: () => discard(pen),
  };
}

function keepBitmap(bitmap: ImageBitmap, kind: Original['kind']): Original {
  return { kind, texels: () => bitmap, release: () => bitmap.close() };
}

/** For an image that nobody else holds. */
export const adopt = (image: LoadedImage): Original =>
  'close' in image ? keepBitmap(image, spoilsBitmaps() ? 'bitmap' : 'exact') : exactly(image);

export function keep(source: TextureSource, size: Size): Original {
  if (is(source, 'Object') || 'data' in source) return exactly(copyBytes(source as TextureData));
  if (lacksFrame(source)) return exactly(new Uint8Array(size.width * size.height * 4));
  try {
    if ('naturalWidth' in source) return keepElement(source, size);
    return isCanvasLike(source) ? keepCanvas(source, size) : keepBitmap(structuredClone(source), 'bitmap');
  } catch (error) {
    return unreadable(error);
  }
}
