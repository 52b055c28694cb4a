import type { TextureInfo } from '@gltf-transform/core';
import type { Transform } from '@gltf-transform/extensions';
import type { TextureOptions } from '@pellucid/core';

const NEAREST = 9728;
const LINEAR = 9729;
const NEAREST_FILTERS = [NEAREST, 9984, 9986];
const WRAPS: Record<number, 'clamp' | 'mirror'> = { 33071: 'clamp', 33648: 'mirror' };

/** An image under one sampler: one of the engine's textures. */
export interface TexturePlan {
  image: number;
  options: TextureOptions;
}

/** Where a texture takes its coordinates from. */
export interface Mapping {
  uvSet: number;
  /** A 2×3 matrix, in columns. */
  matrix: number[];
}

export function readSampler(info: TextureInfo): TextureOptions {
  const filterOf = (code: number | null): 'nearest' | 'linear' =>
    NEAREST_FILTERS.includes(code!) ? 'nearest' : 'linear';
  const min = info.getMinFilter();
  return {
    wrap: [WRAPS[info.getWrapS()] ?? 'repeat', WRAPS[info.getWrapT()] ?? 'repeat'],
    filter: { min: filterOf(min), mag: filterOf(info.getMagFilter()) },
    mipmaps: min !== NEAREST && min !== LINEAR,
  };
}

export function readMapping(info: TextureInfo): Mapping {
  const transform = info.getExtension<Transform>('KHR_texture_transform');
  if (!transform) return { uvSet: info.getTexCoord(), matrix: [1, 0, 0, 1, 0, 0] };
  const [cos, sin] = [Math.cos(transform.getRotation()), Math.sin(transform.getRotation())];
  const [x, y] = transform.getScale();
  return {
    uvSet: transform.getTexCoord() ?? info.getTexCoord(),
    matrix: [cos * x, -sin * x, sin * y, cos * y, ...transform.getOffset()],
  };
}
