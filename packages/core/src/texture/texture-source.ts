import type { Device } from '../gpu/device.ts';
import type { Filter, Sampling, Wrap } from '../gpu/images.ts';
import {
  checkChoice,
  checkFlags,
  checkInteger,
  checkOptions,
  fail,
  isList,
  reasonOf,
  show,
} from '../support/errors.ts';

export interface TextureOptions {
  /** Whether the colours are multiplied by alpha already. */
  premultiplied?: boolean | undefined;
  /** One way for both directions, or one each for u and v. */
  wrap?: Wrap | readonly [Wrap, Wrap] | undefined;
  filter?: Filter | { min?: Filter | undefined; mag?: Filter | undefined } | undefined;
  mipmaps?: boolean | undefined;
}

export interface TextureData extends TextureOptions {
  width: number;
  height: number;
  /** RGBA bytes, top row first. */
  data: ArrayLike<number>;
}

export type TextureSource = TextureData | TexImageSource;

export interface TextureSettings {
  premultiplied: boolean;
  mipmaps: boolean;
  sampling: Sampling;
}

export const MAX_TEXTURE_SIZE = 16384;
export const TEXTURE_OPTIONS = ['premultiplied', 'wrap', 'filter', 'mipmaps'];

export function settingsOf(options: TextureOptions): TextureSettings {
  const { premultiplied = false, mipmaps = true, wrap = 'clamp', filter = 'linear' } = options;
  const [wrapU, wrapV] = Array.isArray(wrap) ? wrap : [wrap, wrap];
  if (typeof filter !== 'string') checkOptions("A texture's filter", filter, ['min', 'mag']);
  const { min = 'linear', mag = 'linear' } = typeof filter === 'string' ? { min: filter, mag: filter } : filter;
  for (const way of [wrapU, wrapV]) checkChoice("A texture's wrap", way, ['clamp', 'repeat', 'mirror']);
  for (const way of [min, mag]) checkChoice("A texture's filter", way, ['linear', 'nearest']);
  checkFlags({ premultiplied, mipmaps });
  return { premultiplied, mipmaps, sampling: { min, mag, wrapU, wrapV } };
}

export function isPlainData(source: TextureSource): source is TextureData {
  if (typeof source !== 'object' || !source) {
    fail(`A texture needs { width, height, data } or an image, not ${show(source)}. For a URL, use loadTexture().`);
  }
  return Object.prototype.toString.call(source) === '[object Object]';
}

export function sizeOf(source: object, limit = MAX_TEXTURE_SIZE): { width: number; height: number } {
  const sizes = source as Record<string, number | undefined>;
  const width = sizes.naturalWidth ?? sizes.videoWidth ?? sizes.displayWidth ?? sizes.width!;
  const height = sizes.naturalHeight ?? sizes.videoHeight ?? sizes.displayHeight ?? sizes.height!;
  if (sizes.naturalWidth === 0) fail('This image has not loaded. Await its decode() first, or use loadTexture().');
  checkInteger("A texture's width", width, 1, limit);
  checkInteger("A texture's height", height, 1, limit);
  return { width, height };
}

function copyBytes({ width, height, data }: TextureData): Uint8Array {
  if (!isList(data) || data.length !== width * height * 4) {
    fail(`A ${width}×${height} texture needs data of ${width * height * 4} RGBA bytes, not ${show(data)}.`);
  }
  return new Uint8Array(new Uint8ClampedArray(data).buffer);
}

/** A 2D canvas loses colour where alpha is low, so it serves only for images too large for the GPU. */
function readThroughCanvas(source: TexImageSource, width: number, height: number): Uint8Array {
  const context = new OffscreenCanvas(width, height).getContext('2d')!;
  context.drawImage(source as CanvasImageSource, 0, 0);
  return new Uint8Array(context.getImageData(0, 0, width, height).data.buffer);
}

/** A copy of a source's exact bytes, or undefined if that has to wait for a lost context. */
export function readTexels(device: Device, source: TextureSource): Uint8Array | undefined {
  if (isPlainData(source) || 'data' in source) return copyBytes(source);
  const { width, height } = sizeOf(source);
  return device.use((gpu) => {
    if (Math.max(width, height) > gpu.limits.textureSize) return readThroughCanvas(source, width, height);
    const image = gpu.images.create({ format: 'rgba8', width, height });
    try {
      const bytes = new Uint8Array(width * height * 4);
      gpu.images.writeSource(image, source);
      gpu.framebuffers.read({ x: 0, y: 0, width, height }, bytes, { colors: [image] });
      return bytes;
    } catch (error) {
      return fail(`This image cannot be read (${reasonOf(error)}). Serve it from this origin, or with CORS.`, error);
    } finally {
      gpu.destroyImage(image);
    }
  });
}

export async function fetchBitmap(source: string | URL | Blob, signal?: AbortSignal): Promise<ImageBitmap> {
  const name = source instanceof Blob ? ((source as File).name ?? 'in this Blob') : String(source).slice(0, 200);
  try {
    const response = source instanceof Blob ? new Response(source) : await fetch(source, { signal });
    if (!response.ok) throw new Error(`HTTP status ${response.status}`);
    const untouched = { premultiplyAlpha: 'none', colorSpaceConversion: 'none' } as const;
    const bitmap = await createImageBitmap(await response.blob(), untouched);
    signal?.throwIfAborted();
    return bitmap;
  } catch (error) {
    signal?.throwIfAborted();
    return fail(`The image ${name} did not load (${reasonOf(error)}). Check its address and its format.`, error);
  }
}
