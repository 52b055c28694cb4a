import type { GLTF } from '@gltf-transform/core';
import type { TrackOptions } from '@pellucid/animation';
import { POINTER, extensionOf } from '../support/extensions.ts';
import { remember } from '../support/remember.ts';

const extension = (name: string, factor: string): string => `extensions/KHR_materials_${name}/${factor}`;

/** The paths, from a material, of the factors on whose value it depends what the material is made into. */
export const Factor = {
  baseColor: 'pbrMetallicRoughness/baseColorFactor',
  metalness: 'pbrMetallicRoughness/metallicFactor',
  cutoff: 'alphaCutoff',
  emission: 'emissiveFactor',
  emissiveStrength: extension('emissive_strength', 'emissiveStrength'),
  transmission: extension('transmission', 'transmissionFactor'),
  thickness: extension('volume', 'thicknessFactor'),
  clearcoat: extension('clearcoat', 'clearcoatFactor'),
  iridescence: extension('iridescence', 'iridescenceFactor'),
  diffuseTransmission: extension('diffuse_transmission', 'diffuseTransmissionFactor'),
} as const;

/** The fields that hold each factor, in whichever of their components a look has. A colour's ends in 'color' or 'emissive'. */
export const FIELDS: Record<string, TrackOptions['property'][]> = {
  [Factor.metalness]: ['Physical.metalness'],
  [Factor.cutoff]: ['Transparency.cutoff'],
  [Factor.emission]: ['Physical.emissive', 'Shading.emissive'],
  [Factor.emissiveStrength]: ['Physical.emissiveStrength'],
  [Factor.transmission]: ['Transmission.amount'],
  [Factor.thickness]: ['Transmission.thickness'],
  [Factor.clearcoat]: ['Clearcoat.amount'],
  [Factor.iridescence]: ['Iridescence.amount'],
  [Factor.diffuseTransmission]: ['DiffuseTransmission.amount'],
  'pbrMetallicRoughness/roughnessFactor': ['Physical.roughness', 'Transmission.roughness'],
  'normalTexture/scale': ['Physical.normalScale'],
  'occlusionTexture/strength': ['Physical.occlusionStrength'],
  [extension('ior', 'ior')]: ['Physical.ior', 'Transmission.ior'],
  [extension('dispersion', 'dispersion')]: ['Transmission.dispersion'],
  [extension('specular', 'specularFactor')]: ['Specular.amount'],
  [extension('specular', 'specularColorFactor')]: ['Specular.color'],
  [extension('clearcoat', 'clearcoatRoughnessFactor')]: ['Clearcoat.roughness'],
  [extension('iridescence', 'iridescenceIor')]: ['Iridescence.ior'],
  [extension('iridescence', 'iridescenceThicknessMinimum')]: ['Iridescence.minThickness'],
  [extension('iridescence', 'iridescenceThicknessMaximum')]: ['Iridescence.thickness'],
  [extension('diffuse_transmission', 'diffuseTransmissionColorFactor')]: ['DiffuseTransmission.color'],
};

/** By material, the paths that the file's animations point to. */
export function listAnimatedFactors({ animations = [] }: GLTF.IGLTF): Map<number, Set<string>> {
  const factors = new Map<number, Set<string>>();
  for (const { target } of animations.flatMap(({ channels }) => channels)) {
    const pointer = String(extensionOf<{ pointer?: string }>(target, POINTER)?.pointer);
    const [, material, path] = /^\/materials\/(\d+)\/(.+)$/.exec(pointer) ?? [];
    if (path) remember(factors, Number(material), () => new Set()).add(path);
  }
  return factors;
}
