import { type Image, type ImageSpec, type Images, OutOfMemoryError, type Sampling } from '../gpu/images.ts';
import { isMultisampled } from '../gpu/images.ts';
import { MIN_CHECKED_TEXELS, wasRefused } from './allocation.ts';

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

const UNFILTERED: Sampling = { min: 'nearest', mag: 'nearest', wrapU: 'clamp', wrapV: 'clamp' };

/** Uploads go through unit 0 and samplers count from 1, so an upload never disturbs a draw being set up. */
const UPLOAD_UNIT = 0;

/** Its id is part of the key of each framebuffer that holds it. */
export type GlImage = Image & { id?: number };

export interface GlImages extends Images {
  /** Binds an image to a texture unit, by default the one for uploads, and returns its target. */
  select(image: Image, unit?: number): number;
  /** Does so unless it is bound there already. */
  bind(unit: number, image: Image): void;
  /** To be called when someone else may have changed the bindings. */
  forgetBindings(): void;
  destroyAll(): void;
}

export function createImages(
  gl: WebGL2RenderingContext,
  isHosted: boolean,
  willUseUnit: (unit: number) => void,
  drawsFloats: () => boolean,
  willDestroy: (image: Image) => void,
): GlImages {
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

  /** Direct3D filters linearly whatever it is told once anisotropy is on, so 'nearest' goes without. */
  function setAnisotropy(target: number, { min, mag, anisotropy = 1 }: Sampling): number {
    const isWanted = anisotropy > 1 && min === 'linear' && mag === 'linear';
    const extension = isWanted && gl.getExtension('EXT_texture_filter_anisotropic');
    if (!extension) return 1;
    const granted = Math.min(anisotropy, gl.getParameter(extension.MAX_TEXTURE_MAX_ANISOTROPY_EXT));
    gl.texParameterf(target, extension.TEXTURE_MAX_ANISOTROPY_EXT, granted);
    return granted;
  }

  function allocateTexture(image: Image): void {
    const { width, height, layers, levels = 1, sampling = UNFILTERED } = image;
    const format = image.isFine && drawsFloats() ? 'rgba16f' : image.format;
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
    willDestroy(image);
    if (isMultisampled(image)) gl.deleteRenderbuffer(image.handle);
    else gl.deleteTexture(image.handle);
  }

  return {
    create(spec) {
      const handle = isMultisampled(spec) ? gl.createRenderbuffer() : gl.createTexture();
      const image = { ...spec, id: nextId++, handle };
      live.add(image);
      const target = isMultisampled(spec) ? gl.RENDERBUFFER : targetOf(spec);
      if (isMultisampled(spec)) allocateBuffer(image);
      else allocateTexture(image);
      if (spec.sampling) image.sampling = { ...spec.sampling, anisotropy: setAnisotropy(target, spec.sampling) };
      const texels = spec.width * spec.height * (spec.layers || 1);
      if (texels < MIN_CHECKED_TEXELS || !wasRefused(gl, target, isHosted)) return image;
      destroy(image);
      throw new OutOfMemoryError(spec);
    },
    destroy,
    select,
    write(image, { x, y, width, height }, data, layer = 0, level = 0) {
      const [, format, type] = FORMATS[image.format];
      if (image.layers)
        gl.texSubImage3D(select(image), level, x, y, layer, width, height, 1, gl[format], gl[type], data);
      else gl.texSubImage2D(select(image), level, x, y, width, height, gl[format], gl[type], data);
    },
    writeSource(image, source, premultiplies = false) {
      gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, premultiplies);
      try {
        gl.texSubImage2D(select(image), 0, 0, 0, gl.RGBA, gl.UNSIGNED_BYTE, source);
      } finally {
        gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, false);
      }
    },
    generateMipmaps: (image) => gl.generateMipmap(select(image)),
    bind(unit, image) {
      if (bound[unit] !== image) select(image, unit);
    },
    forgetBindings: () => void (bound.length = 0),
    destroyAll: () => live.forEach(destroy),
  };
}
