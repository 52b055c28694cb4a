import { PHYSICAL_EXTENSIONS, extensionOf } from '../support/extensions.ts';
import { WARNINGS } from '../support/warnings.ts';
import { clamp01, toColor } from './color.ts';
import { type Draft, emissiveStrengthOf, legacyOf, roughnessOf } from './draft.ts';
import { Factor } from './factors.ts';

const MAX_SHININESS = 256;
/** Enough to make the darkest texel white. */
const MAX_GAIN = 1e6;

/** The Blinn-Phong highlight that is about as wide as the roughness makes it. */
function highlightOf(roughness: number): { specular: number; shininess: number } {
  const shininess = Math.min(Math.max(2 / roughness ** 4 - 2, 1), MAX_SHININESS);
  return { specular: (1 - roughness) ** 2, shininess };
}

function warnOfWhatIsLost(draft: Draft): void {
  const { material, components, warn } = draft;
  const { metallicRoughnessTexture, metallicFactor = 1 } = material.pbrMetallicRoughness ?? {};
  const legacy = legacyOf(draft);
  if (material.normalTexture) warn(WARNINGS.normalMaps);
  if (material.occlusionTexture) warn(WARNINGS.occlusionMaps);
  if (metallicRoughnessTexture || legacy?.specularGlossinessTexture) warn(WARNINGS.roughnessMaps);
  else if (!legacy && metallicFactor > 0) warn(WARNINGS.metals);
  for (const name of [...PHYSICAL_EXTENSIONS, ...(components.Transmission ? [] : ['KHR_materials_ior'])]) {
    if (extensionOf(material, name)) warn(WARNINGS.physicalExtension(name));
  }
}

export function addBlinnPhong(draft: Draft): void {
  const { emissiveFactor = [0, 0, 0], emissiveTexture } = draft.material;
  warnOfWhatIsLost(draft);
  const strength = emissiveStrengthOf(draft);
  const light = emissiveFactor.map((value) => value * strength);
  const peak = Math.max(...light, draft.isAnimated(Factor.emission) ? strength : 0);
  const isMapped = emissiveTexture && peak > 0;
  // The part of the strength that a colour, which ends at white, cannot hold.
  const gain = isMapped ? Math.min(Math.max(peak, 1), MAX_GAIN) : 1;
  draft.scales[Factor.emission] = strength / gain;
  const highlight = highlightOf(clamp01(roughnessOf(draft)));
  draft.components.Shading = { emissive: toColor(light.map((value) => value / gain)), ...highlight };
  if (isMapped) {
    draft.addMap(emissiveTexture, 'shader', 'emissiveMap', gain);
    draft.withoutEmissiveMap = { Shading: highlight };
  } else if (peak > 1) draft.warn(WARNINGS.brightEmission);
}
