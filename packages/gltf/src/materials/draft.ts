import type { GLTF } from '@gltf-transform/core';
import type { AnimationComponents } from '@pellucid/animation';
import type { CoreComponents, EntityOptions } from '@pellucid/core';
import type { PhysicalComponents } from '@pellucid/render-physical';
import type { TransparencyComponents } from '@pellucid/render-transparency';
import type { Abilities } from '../support/abilities.ts';
import type { Warn } from '../support/warnings.ts';
import type { Mapping, TexturePlan } from './samplers.ts';

export type Components = EntityOptions<
  CoreComponents & TransparencyComponents & PhysicalComponents & AnimationComponents
>;

/** A map that no component takes, and that a `Mesh.material` reads instead. */
export type ShaderMap = 'emissiveMap' | 'metalnessMap' | 'glossinessMap';

/** The component and field that take a texture. */
export type Slot = [component: keyof Components, field: string] | [shader: 'shader', map: ShaderMap, factor: number];

export interface MapUse {
  slot: Slot;
  plan: TexturePlan;
  mapping: Mapping;
}

/** A material in the engine's terms. */
export interface Look {
  /** All but their resources. */
  components: Components;
  /** In the order in which they would be missed. */
  maps: MapUse[];
  /** Changes that make it dark. An emissive factor without its map would make the whole surface glow. */
  withoutEmissiveMap?: Components;
  /** By a factor's path: what its field holds for each 1 of it, where that is not 1. For the base colour, its opacity. */
  scales?: Record<string, number>;
}

/** A look in the making. */
export interface Draft extends Look {
  material: GLTF.IMaterial;
  abilities: Abilities;
  warn: Warn;
  scales: Record<string, number>;
  /** Whether a clip drives the factor at this path. What it multiplies must then be kept, even if it starts at 0. */
  isAnimated(path: string): boolean;
  /** The fields of the material's extension KHR_materials_`name`. */
  extension<Fields>(name: string): Partial<Fields> | undefined;
  addMap(info: GLTF.ITextureInfo | undefined, ...slot: Slot): void;
}

type Textures<Name extends string> = Record<`${Name}Texture`, GLTF.ITextureInfo>;

/** The shape of an extension: the names of its numbers, its colours and its textures. */
export type Fields<Numbers extends string, Colors extends string = never, Maps extends string = never> = Record<
  Numbers,
  number
> &
  Record<Colors, number[]> &
  Textures<Maps>;

export type SpecularGlossiness = Fields<
  'glossinessFactor',
  'diffuseFactor' | 'specularFactor',
  'diffuse' | 'specularGlossiness'
>;

export const legacyOf = (draft: Draft): Partial<SpecularGlossiness> | undefined =>
  draft.extension<SpecularGlossiness>('pbrSpecularGlossiness');

export function roughnessOf(draft: Draft): number {
  const legacy = legacyOf(draft);
  return legacy ? 1 - (legacy.glossinessFactor ?? 1) : (draft.material.pbrMetallicRoughness?.roughnessFactor ?? 1);
}

/** 0 stands for an index without end: all that the specular colour allows is reflected, at any angle. */
export const iorOf = (draft: Draft): number => Math.max(draft.extension<Fields<'ior'>>('ior')?.ior ?? 1.5, 0);

export const emissiveStrengthOf = (draft: Draft): number =>
  Math.max(draft.extension<Fields<'emissiveStrength'>>('emissive_strength')?.emissiveStrength ?? 1, 0);
