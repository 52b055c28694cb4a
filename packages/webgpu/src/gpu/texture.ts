import type { Image, ImageFormat } from '@pellucid/core/backend';

/** WebGPU's name for each format, and the bytes of a texel. */
export const FORMATS: Record<ImageFormat, [GPUTextureFormat, number]> = {
  rgba8: ['rgba8unorm', 4],
  rgb8: ['rgba8unorm', 4],
  srgba8: ['rgba8unorm-srgb', 4],
  r16f: ['r16float', 2],
  rgba16f: ['rgba16float', 8],
  rg32f: ['rg32float', 8],
  rg32ui: ['rg32uint', 8],
  rgba32ui: ['rgba32uint', 16],
  depth: ['depth32float', 4],
  'depth-stencil': ['depth24plus-stencil8', 4],
};

export const isDepth = (format: GPUTextureFormat): boolean => format.startsWith('depth');
export const isInteger = (format: GPUTextureFormat): boolean => format.endsWith('uint');
export const hasStencil = (format: GPUTextureFormat): boolean => format.endsWith('stencil8');

/** A buffer or a texture, and the last submission that uses it. */
export interface Tracked {
  usedIn: number;
}

/** The handle of an image. It repeats some of what `gpu` tells, since each of those getters is a call into the browser. */
export interface Texture extends Tracked {
  readonly id: number;
  readonly gpu: GPUTexture;
  readonly format: GPUTextureFormat;
  readonly width: number;
  readonly height: number;
  readonly samples: number;
  readonly isArray: boolean;
  /** By level and layer; −1 for the view that a shader reads. */
  readonly views: Map<number, GPUTextureView>;
  sampler?: GPUSampler;
  /** Whether its sampler blends texels. */
  isSmooth?: boolean;
  /** Each drops something that was cached for it. */
  readonly onDestroy: Set<() => void>;
}

let nextId = 1;

export function wrapTexture(gpu: GPUTexture, isArray = false): Texture {
  const { format, width, height, sampleCount: samples } = gpu;
  return {
    id: nextId++,
    gpu,
    format,
    width,
    height,
    samples,
    isArray,
    views: new Map(),
    usedIn: 0,
    onDestroy: new Set(),
  };
}

export const textureOf = (image: Image): Texture => image.handle as Texture;

const viewAt = ({ views, gpu }: Texture, key: number, describe: () => GPUTextureViewDescriptor): GPUTextureView =>
  views.get(key) ?? views.set(key, gpu.createView(describe())).get(key)!;

/** All of it, for a shader to read. */
export const sampledView = (texture: Texture): GPUTextureView =>
  viewAt(texture, -1, () => ({
    dimension: texture.isArray ? '2d-array' : '2d',
    aspect: isDepth(texture.format) ? 'depth-only' : 'all',
  }));

/** One level of one layer. */
export const levelView = (texture: Texture, level = 0, layer = 0): GPUTextureView =>
  viewAt(texture, layer * 32 + level, () => ({
    dimension: '2d',
    baseMipLevel: level,
    mipLevelCount: 1,
    baseArrayLayer: layer,
    arrayLayerCount: 1,
  }));
