import type { Rect } from '../support/rect.ts';

export type ImageFormat =
  'rgba8' | 'rgb8' | 'srgba8' | 'r16f' | 'rgba16f' | 'rg32f' | 'rg32ui' | 'rgba32ui' | 'depth' | 'depth-stencil';
export type Wrap = 'clamp' | 'repeat' | 'mirror';
export type Filter = 'linear' | 'nearest';

export interface Sampling {
  min: Filter;
  mag: Filter;
  wrapU: Wrap;
  wrapV: Wrap;
  /** How many samples a slanted look may take. An image holds the number that the device grants. */
  anisotropy?: number;
  /** Makes a depth image a `sampler2DShadow`. */
  compare?: boolean;
}

export interface ImageSpec {
  format: ImageFormat;
  width: number;
  height: number;
  /** Makes it an array texture. */
  layers?: number;
  levels?: number;
  /** Above 1, it can be drawn into and copied from, but not sampled. */
  samples?: number;
  sampling?: Sampling;
  /** Where the device can draw into 16-bit floats, they hold what the format's bytes would give a shader. */
  isFine?: boolean | undefined;
}

/** Pixels on the GPU: a texture, or a multisampled buffer. */
export interface Image extends Readonly<ImageSpec> {
  /** The back end's own object. */
  readonly handle: object;
}

export const SMOOTH: Sampling = { min: 'linear', mag: 'linear', wrapU: 'clamp', wrapV: 'clamp' };

export const isMultisampled = ({ samples = 1 }: ImageSpec): boolean => samples > 1;

export interface Images {
  /** Throws an `OutOfMemoryError` if the GPU has no room for it. */
  create(spec: ImageSpec): Image;
  destroy(image: Image): void;
  write(image: Image, rect: Rect, data: Uint8Array | Uint32Array, layer?: number, level?: number): void;
  /** Uploads an image, bitmap, canvas or video frame with straight alpha unless told. A bitmap may come as it was made. */
  writeSource(image: Image, source: TexImageSource, premultiplies?: boolean): void;
  generateMipmaps(image: Image): void;
}

/** What `Images.create` throws when the GPU has no room for an image. Nothing is left behind, so a smaller may follow. */
export class OutOfMemoryError extends Error {
  constructor({ width, height }: { width: number; height: number }) {
    super(`Pellucid: The GPU has no memory for an image of ${width}×${height}. Use smaller textures or fewer pixels.`);
  }
}

/** What the GPU has refused is not asked for again before this many milliseconds have gone. */
export const RETRY_MS = 2000;
