import type { Filter, Sampling, Wrap } from '../gpu/images.ts';
import { checkChoice, checkFlags, checkInteger, checkOptions, fail, show } from '../support/errors.ts';

export interface TextureOptions {
  /** Whether the colours are multiplied by alpha already. */
  premultiplied?: boolean | undefined;
  /** One way for both directions, or one each for u and v. */
  wrap?: Wrap | readonly [Wrap, Wrap] | undefined;
  filter?: Filter | { min?: Filter | undefined; mag?: Filter | undefined } | undefined;
  mipmaps?: boolean | undefined;
  /** Above 1, which is the default, it stays sharper at a slant. A device grants what it can, at most 16 as a rule. */
  anisotropy?: number | undefined;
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
export const SAMPLING_OPTIONS = ['wrap', 'filter', 'mipmaps', 'anisotropy'];
export const TEXTURE_OPTIONS = ['premultiplied', ...SAMPLING_OPTIONS];

export function settingsOf(options: TextureOptions): TextureSettings {
  const { premultiplied = false, mipmaps = true, wrap = 'clamp', filter = 'linear', anisotropy = 1 } = options;
  const [wrapU, wrapV] = Array.isArray(wrap) ? wrap : [wrap, wrap];
  if (typeof filter !== 'string') checkOptions("A texture's filter", filter, ['min', 'mag']);
  const { min = 'linear', mag = 'linear' } = typeof filter === 'string' ? { min: filter, mag: filter } : filter;
  for (const way of [wrapU, wrapV]) checkChoice("A texture's wrap", way, ['clamp', 'repeat', 'mirror']);
  for (const way of [min, mag]) checkChoice("A texture's filter", way, ['linear', 'nearest']);
  checkFlags({ premultiplied, mipmaps });
  if (!(typeof anisotropy === 'number' && anisotropy >= 1)) {
    fail(`A texture's anisotropy must be a number of 1 or more, such as 8, not ${show(anisotropy)}.`);
  }
  return { premultiplied, mipmaps, sampling: { min, mag, wrapU, wrapV, anisotropy } };
}

export function isPlainData(source: TextureSource): source is TextureData {
  if (typeof source !== 'object' || !source) {
    fail(`A texture needs { width, height, data } or an image, not ${show(source)}. For a URL, use loadTexture().`);
  }
  if ('then' in source) fail('A texture needs an image, not a promise of one. Await it first.');
  return Object.prototype.toString.call(source) === '[object Object]';
}

/** While a video loads or seeks, it has no frame to give. */
export const lacksFrame = (source: TextureSource): boolean => (source as HTMLVideoElement).readyState < 2;

export interface Size {
  width: number;
  height: number;
}

export function sizeOf(source: object, limit = MAX_TEXTURE_SIZE): Size {
  const sizes = source as Record<string, number | undefined>;
  const width = sizes.naturalWidth ?? sizes.videoWidth ?? sizes.displayWidth ?? sizes.width!;
  const height = sizes.naturalHeight ?? sizes.videoHeight ?? sizes.displayHeight ?? sizes.height!;
  if (sizes.naturalWidth === 0) fail('This image has not loaded. Await its decode() first, or use loadTexture().');
  if (sizes.videoWidth === 0) fail("This video has no frame yet. Await its play() or its 'loadeddata' event first.");
  if (width === 0 && 'close' in source) fail('This bitmap or frame is closed. Close it after handing it over.');
  checkInteger("A texture's width", width, 1, limit);
  checkInteger("A texture's height", height, 1, limit);
  return { width, height };
}
