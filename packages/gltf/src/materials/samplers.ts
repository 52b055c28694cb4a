import type { GLTF } from '@gltf-transform/core';
import type { TextureOptions } from '@pellucid/core';
import { IMAGE_FORMATS, TEXTURE_TRANSFORM, extensionOf } from '../support/extensions.ts';

const NEAREST = 9728;
const LINEAR = 9729;
const NEAREST_FILTERS = [NEAREST, 9984, 9986];
const WRAPS: Record<number, 'clamp' | 'mirror'> = { 33071: 'clamp', 33648: 'mirror' };

/** An image under one sampler: one of the engine's textures. */
export interface TexturePlan {
  image: number;
  options: TextureOptions;
}

/** Where a texture takes its coordinates from. They are scaled, turned and then moved. */
export interface Mapping {
  uvSet: number;
  offset: number[];
  rotation: number;
  scale: number[];
}

export const UNMOVED = { offset: [0, 0], rotation: 0, scale: [1, 1] };

export const isSameMapping = (a: Mapping, b: Mapping): boolean =>
  a.uvSet === b.uvSet && `${[a.offset, a.rotation, a.scale]}` === `${[b.offset, b.rotation, b.scale]}`;

function readSampler({ wrapS, wrapT, minFilter, magFilter }: GLTF.ISampler = {}): TextureOptions {
  const filterOf = (code?: number): 'nearest' | 'linear' => (NEAREST_FILTERS.includes(code!) ? 'nearest' : 'linear');
  return {
    wrap: [WRAPS[wrapS!] ?? 'repeat', WRAPS[wrapT!] ?? 'repeat'],
    filter: { min: filterOf(minFilter), mag: filterOf(magFilter) },
    mipmaps: minFilter !== NEAREST && minFilter !== LINEAR,
  };
}

/** Takes the standard image, else the first in another format that can be decoded. Without any, it gives nothing. */
export function planTexture(json: GLTF.IGLTF, index: number): TexturePlan | undefined {
  const texture = json.textures![index];
  const choices = [texture, ...IMAGE_FORMATS.map((name) => extensionOf<GLTF.ITexture>(texture, name))];
  const image = choices.find((choice) => choice?.source !== undefined)?.source;
  return image === undefined ? undefined : { image, options: readSampler(json.samplers?.[texture.sampler!]) };
}

export function readMapping(info: GLTF.ITextureInfo): Mapping {
  const transform = extensionOf<Partial<Mapping> & { texCoord?: number }>(info, TEXTURE_TRANSFORM) ?? {};
  const { texCoord = info.texCoord ?? 0, offset = UNMOVED.offset, rotation = 0, scale = UNMOVED.scale } = transform;
  return { uvSet: texCoord, offset, rotation, scale };
}
