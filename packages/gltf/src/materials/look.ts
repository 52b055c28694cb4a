import type { GLTF } from '@gltf-transform/core';
import type { Abilities } from '../support/abilities.ts';
import { extensionOf } from '../support/extensions.ts';
import { remember } from '../support/remember.ts';
import { WARNINGS, type Warn } from '../support/warnings.ts';
import { addBlinnPhong } from './blinn-phong.ts';
import { clamp01, toColor } from './color.ts';
import { type Components, type Draft, type Look, legacyOf } from './draft.ts';
import { Factor, listAnimatedFactors } from './factors.ts';
import { addGlass } from './glass.ts';
import { addPhysical } from './physical.ts';
import { type TexturePlan, planTexture, readMapping } from './samplers.ts';

export function readTransparency(
  { alphaMode, alphaCutoff = 0.5 }: GLTF.IMaterial,
  opacity: number,
  isCutoffAnimated = false,
): Components {
  // A cutout gives clear texels the colour of their neighbours, and a cutoff of 0 keeps them, so it is simply opaque.
  if (alphaMode === 'MASK' && (alphaCutoff > 0 || isCutoffAnimated))
    return { Transparency: { mode: 'cutout', opacity, cutoff: Math.max(alphaCutoff, 0) } };
  return alphaMode === 'BLEND' ? { Transparency: { mode: 'blend', opacity } } : {};
}

function fill(draft: Draft): void {
  const { material, components } = draft;
  const { baseColorFactor, baseColorTexture } = material.pbrMetallicRoughness ?? {};
  const legacy = legacyOf(draft);
  const factor = (legacy ? legacy.diffuseFactor : baseColorFactor) ?? [1, 1, 1, 1];
  const opacity = (material.alphaMode ?? 'OPAQUE') === 'OPAQUE' ? 1 : clamp01(factor[3]);
  const unlit = draft.extension('unlit') !== undefined;
  components.Mesh = { color: toColor(factor), unlit, doubleSided: Boolean(material.doubleSided) };
  Object.assign(components, readTransparency(material, opacity, draft.isAnimated(Factor.cutoff)));
  draft.addMap(legacy ? legacy.diffuseTexture : baseColorTexture, 'Mesh', 'texture');
  addGlass(draft, opacity);
  if (!unlit) (draft.abilities.physical ? addPhysical : addBlinnPhong)(draft);
}

/** Reads each material on first use. Without an index it gives glTF's default material. */
export function createLookReader(json: GLTF.IGLTF, abilities: Abilities, warn: Warn): (index?: number) => Look {
  const plans = new Map<string, TexturePlan>();
  const looks = new Map<number | undefined, Look>();
  // The default is a metal, but no author has chosen it, so where none can be drawn it gets no warning.
  const plain: GLTF.IMaterial = abilities.physical ? {} : { pbrMetallicRoughness: { metallicFactor: 0 } };
  const animated = abilities.animation ? listAnimatedFactors(json) : undefined;

  function read(index: number | undefined): Look {
    const material = index === undefined ? plain : json.materials![index];
    const draft: Draft = {
      material,
      abilities,
      warn,
      components: {},
      maps: [],
      scales: {},
      isAnimated: (path) => animated?.get(index!)?.has(path) ?? false,
      extension: (name) => extensionOf(material, `KHR_materials_${name}`),
      addMap(info, ...slot) {
        if (!info) return;
        const plan = planTexture(json, info.index);
        if (!plan) return warn(WARNINGS.imageFormat);
        draft.maps.push({ slot, plan: remember(plans, JSON.stringify(plan), () => plan), mapping: readMapping(info) });
      },
    };
    fill(draft);
    const { components, maps, withoutEmissiveMap, scales } = draft;
    return { components, maps, withoutEmissiveMap, scales };
  }

  return (index) => remember(looks, index, () => read(index));
}
