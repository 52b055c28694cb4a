import type { Material, Texture, TextureInfo } from '@gltf-transform/core';
import type { EmissiveStrength, PBRSpecularGlossiness, Transmission } from '@gltf-transform/extensions';
import { WARNINGS, type Warn } from '../warnings.ts';
import { clamp01, toSrgb } from './color.ts';
import type { Vector } from './placement.ts';
import { type Mapping, type TexturePlan, readMapping } from './samplers.ts';

/** What is left of fully transmissive glass. Without refraction, less would make it vanish. */
const GLASS_OPACITY = 0.25;
const MAX_SHININESS = 256;
/** Enough to make the darkest texel white. */
const MAX_GAIN = 1e6;

export interface TextureUse {
  plan: TexturePlan;
  mapping: Mapping;
}

/** `gain` is the part of the emission's strength that a colour, which ends at white, cannot hold. */
export type EmissiveMap = TextureUse & { gain: number };

/** A material in the engine's terms. */
export interface Look {
  color: Vector;
  unlit: boolean;
  doubleSided: boolean;
  isGlass: boolean;
  colorMap?: TextureUse;
  emissiveMap?: EmissiveMap;
  shading?: { emissive: Vector; specular: number; shininess: number };
  transparency?: { mode: 'blend' | 'cutout'; opacity: number; cutoff?: number };
}

export interface LookContext {
  warn: Warn;
  /** Gives nothing for an image that a browser cannot decode. */
  planTexture(texture: Texture, info: TextureInfo): TexturePlan | undefined;
}

function useTexture(texture: Texture | null, info: TextureInfo | null, context: LookContext): TextureUse | undefined {
  const plan = texture && context.planTexture(texture, info!);
  return plan ? { plan, mapping: readMapping(info!) } : undefined;
}

function readTransmission(material: Material): number {
  const transmission = material.getExtension<Transmission>('KHR_materials_transmission')?.getTransmissionFactor() ?? 0;
  // Metal lets no light through, but a map may make it metal in places only.
  const metal = material.getMetallicRoughnessTexture() ? 0 : clamp01(material.getMetallicFactor());
  return clamp01(transmission) * (1 - metal);
}

function readTransparency(material: Material, alpha: number, transmission: number): Look['transparency'] {
  const mode = material.getAlphaMode();
  const opacity = mode === 'OPAQUE' ? 1 : clamp01(alpha);
  if (transmission > 0) return { mode: 'blend', opacity: opacity * (1 - transmission * (1 - GLASS_OPACITY)) };
  const cutoff = material.getAlphaCutoff();
  // A cutout gives clear texels the colour of their neighbours, and a cutoff of 0 keeps them, so it is simply opaque.
  if (mode === 'MASK' && cutoff > 0) return { mode: 'cutout', opacity, cutoff };
  return mode === 'BLEND' ? { mode: 'blend', opacity } : undefined;
}

/** The Blinn-Phong highlight that is about as wide as the roughness makes it. */
function highlightOf(roughness: number): { specular: number; shininess: number } {
  const shininess = Math.min(Math.max(2 / roughness ** 4 - 2, 1), MAX_SHININESS);
  return { specular: (1 - roughness) ** 2, shininess };
}

function readEmission(
  material: Material,
  colorMap: TextureUse | undefined,
  context: LookContext,
): { emissive: Vector; emissiveMap?: EmissiveMap } {
  const strength = material.getExtension<EmissiveStrength>('KHR_materials_emissive_strength')?.getEmissiveStrength();
  const light = material.getEmissiveFactor().map((value) => value * (strength ?? 1));
  const peak = Math.max(...light);
  if (!material.getEmissiveTexture() || !(peak > 0)) {
    if (peak > 1) context.warn(WARNINGS.brightEmission);
    return { emissive: light.map(toSrgb) as Vector };
  }
  const gain = Math.min(Math.max(peak, 1), MAX_GAIN);
  const emissive = light.map((value) => toSrgb(value / gain)) as Vector;

  const emissiveMap = useTexture(material.getEmissiveTexture(), material.getEmissiveTextureInfo(), context);
  // A mesh has one set of coordinates. Without its map, the factor would make the whole surface glow.
  const fits = !colorMap || JSON.stringify(colorMap.mapping) === JSON.stringify(emissiveMap?.mapping);
  if (emissiveMap && fits) return { emissive, emissiveMap: { ...emissiveMap, gain } };
  if (emissiveMap) context.warn(WARNINGS.emissiveMapping);
  return { emissive: [0, 0, 0] };
}

export function readLook(material: Material, context: LookContext): Look {
  const { warn } = context;
  const legacy = material.getExtension<PBRSpecularGlossiness>('KHR_materials_pbrSpecularGlossiness');
  const [red, green, blue, alpha] = legacy?.getDiffuseFactor() ?? material.getBaseColorFactor();
  const colorMap = legacy
    ? useTexture(legacy.getDiffuseTexture(), legacy.getDiffuseTextureInfo(), context)
    : useTexture(material.getBaseColorTexture(), material.getBaseColorTextureInfo(), context);
  const transmission = readTransmission(material);
  if (transmission > 0) warn(WARNINGS.transmission);
  const look: Look = {
    color: [toSrgb(red), toSrgb(green), toSrgb(blue)],
    unlit: material.getExtension('KHR_materials_unlit') !== null,
    doubleSided: Boolean(material.getDoubleSided()),
    colorMap,
    isGlass: transmission > 0,
    transparency: readTransparency(material, alpha, transmission),
  };
  if (look.unlit) return look;

  if (material.getNormalTexture()) warn(WARNINGS.normalMaps);
  if (material.getOcclusionTexture()) warn(WARNINGS.occlusionMaps);
  if (material.getMetallicRoughnessTexture() || legacy?.getSpecularGlossinessTexture()) warn(WARNINGS.roughnessMaps);
  else if (!legacy && material.getMetallicFactor() > 0) warn(WARNINGS.metals);
  const roughness = clamp01(legacy ? 1 - legacy.getGlossinessFactor() : material.getRoughnessFactor());
  const { emissive, emissiveMap } = readEmission(material, colorMap, context);
  return { ...look, emissiveMap, shading: { emissive, ...highlightOf(roughness) } };
}
