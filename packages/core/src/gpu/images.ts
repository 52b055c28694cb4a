import type { Rect } from '../support/rect.ts';

/** Internal format, format and type, by their names in GL. */
const FORMATS = {
  rgba8: ['RGBA8', 'RGBA', 'UNSIGNED_BYTE'],
  rgb8: ['RGB8', 'RGB', 'UNSIGNED_BYTE'],
  srgba8: ['SRGB8_ALPHA8', 'RGBA', 'UNSIGNED_BYTE'],
  r16f: ['R16F', 'RED', 'HALF_FLOAT'],
  rgba16f: ['RGBA16F', 'RGBA', 'HALF_FLOAT'],
  rg32f: ['RG32F', 'RG', 'FLOAT'],
  rg32ui: ['RG32UI', 'RG_INTEGER', 'UNSIGNED_INT'],
  rgba32ui: ['RGBA32UI', 'RGBA_INTEGER', 'UNSIGNED_INT'],
  depth: ['DEPTH_COMPONENT32F', 'DEPTH_COMPONENT', 'FLOAT'],
  'depth-stencil': ['DEPTH24_STENCIL8', 'DEPTH_STENCIL', 'UNSIGNED_INT_24_8'],
} as const;

const WRAPS = { clamp: 'CLAMP_TO_EDGE', repeat: 'REPEAT', mirror: 'MIRRORED_REPEAT' } as const;

export type ImageFormat = keyof typeof FORMATS;
export type Wrap = keyof typeof WRAPS;
export type Filter = 'linear' | 'nearest';

export interface Sampling {
  min: Filter;
  mag: Filter;
  wrapU: Wrap;
  wrapV: Wrap;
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
}

/** Pixels on the GPU: a texture, or a multisampled buffer. */
export interface Image extends Readonly<ImageSpec> {
  /** @internal */
  readonly id: number;
  /** @internal */
  readonly handle: WebGLTexture | WebGLRenderbuffer;
}

const UNFILTERED: Sampling = { min: 'nearest', mag: 'nearest', wrapU: 'clamp', wrapV: 'clamp' };

/** Uploads go through unit 0 and samplers count from 1, so an upload never disturbs a draw being set up. */
const UPLOAD_UNIT = 0;

export interface Images {
  create(spec: ImageSpec): Image;
  destroy(image: Image): void;
  write(image: Image, rect: Rect, data: Uint8Array | Uint32Array, layer?: number, level?: number): void;
  /** Uploads an image, bitmap, canvas or video frame with its colour and alpha untouched. */
  writeSource(image: Image, source: TexImageSource): void;
  /** Copies from the bound framebuffer to the same place in `image`. */
  copyInto(image: Image, rect: Rect): void;
  generateMipmaps(image: Image): void;
  bind(unit: number, image: Image): void;
  /** To be called when someone else may have changed the bindings. */
  forgetBindings(): void;
  destroyAll(): void;
}

export function createImages(gl: WebGL2RenderingContext, willUseUnit: (unit: number) => void): Images {
  const live = new Set<Image>();
  const bound: (Image | undefined)[] = [];
  const targetOf = ({ layers }: ImageSpec): number => (layers ? gl.TEXTURE_2D_ARRAY : gl.TEXTURE_2D);
  let nextId = 1;

  function select(image: Image, unit = UPLOAD_UNIT): number {
    gl.activeTexture(gl.TEXTURE0 + unit);
    willUseUnit(unit);
    gl.bindTexture(targetOf(image), image.handle);
    bound[unit] = image;
    return targetOf(image);
  }

  function allocateTexture(image: Image): void {
    const { format, width, height, layers, levels = 1, sampling = UNFILTERED } = image;
    const target = select(image);
    if (layers) gl.texStorage3D(target, levels, gl[FORMATS[format][0]], width, height, layers);
    else gl.texStorage2D(target, levels, gl[FORMATS[format][0]], width, height);
    const mipmapped = { linear: gl.LINEAR_MIPMAP_LINEAR, nearest: gl.NEAREST_MIPMAP_NEAREST };
    const plain = { linear: gl.LINEAR, nearest: gl.NEAREST };
    gl.texParameteri(target, gl.TEXTURE_MIN_FILTER, (levels > 1 ? mipmapped : plain)[sampling.min]);
    gl.texParameteri(target, gl.TEXTURE_MAG_FILTER, plain[sampling.mag]);
    gl.texParameteri(target, gl.TEXTURE_WRAP_S, gl[WRAPS[sampling.wrapU]]);
    gl.texParameteri(target, gl.TEXTURE_WRAP_T, gl[WRAPS[sampling.wrapV]]);
    if (sampling.compare) gl.texParameteri(target, gl.TEXTURE_COMPARE_MODE, gl.COMPARE_REF_TO_TEXTURE);
  }

  function allocateBuffer({ handle, format, width, height, samples }: Image): void {
    gl.bindRenderbuffer(gl.RENDERBUFFER, handle);
    gl.renderbufferStorageMultisample(gl.RENDERBUFFER, samples!, gl[FORMATS[format][0]], width, height);
  }

  function destroy(image: Image): void {
    if (!live.delete(image)) return;
    if (isMultisampled(image)) gl.deleteRenderbuffer(image.handle);
    else gl.deleteTexture(image.handle);
  }

  return {
    create(spec) {
      const handle = isMultisampled(spec) ? gl.createRenderbuffer() : gl.createTexture();
      const image = { ...spec, id: nextId++, handle };
      live.add(image);
      if (isMultisampled(spec)) allocateBuffer(image);
      else allocateTexture(image);
      return image;
    },
    destroy,
    write(image, { x, y, width, height }, data, layer = 0, level = 0) {
      const [, format, type] = FORMATS[image.format];
      if (image.layers)
        gl.texSubImage3D(select(image), level, x, y, layer, width, height, 1, gl[format], gl[type], data);
      else gl.texSubImage2D(select(image), level, x, y, width, height, gl[format], gl[type], data);
    },
    writeSource: (image, source) => gl.texSubImage2D(select(image), 0, 0, 0, gl.RGBA, gl.UNSIGNED_BYTE, source),
    copyInto: (image, { x, y, width, height }) => gl.copyTexSubImage2D(select(image), 0, x, y, x, y, width, height),
    generateMipmaps: (image) => gl.generateMipmap(select(image)),
    bind(unit, image) {
      if (bound[unit] !== image) select(image, unit);
    },
    forgetBindings: () => void (bound.length = 0),
    destroyAll: () => live.forEach(destroy),
  };
}

export const isMultisampled = ({ samples = 1 }: ImageSpec): boolean => samples > 1;
