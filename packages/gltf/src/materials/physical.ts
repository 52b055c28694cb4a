import type { GLTF } from '@gltf-transform/core';
import { clamp01, toColor, toOpenSrgb } from './color.ts';
import { type Draft, type Fields, emissiveStrengthOf, iorOf, legacyOf, roughnessOf } from './draft.ts';
import { Factor } from './factors.ts';

type Specular = Fields<'specularFactor', 'specularColorFactor', 'specular' | 'specularColor'>;
type Clearcoat = Fields<`clearcoat${'' | 'Roughness'}Factor`, never, 'clearcoat' | 'clearcoatRoughness'> & {
  clearcoatNormalTexture: GLTF.IMaterialNormalTextureInfo;
};
type Iridescence = Fields<
  `iridescence${'Factor' | 'Ior' | 'ThicknessMinimum' | 'ThicknessMaximum'}`,
  never,
  'iridescence' | 'iridescenceThickness'
>;
type DiffuseTransmission = Fields<
  'diffuseTransmissionFactor',
  'diffuseTransmissionColorFactor',
  'diffuseTransmission' | 'diffuseTransmissionColor'
>;

function addBase(draft: Draft): void {
  const { material, components, addMap } = draft;
  const { normalTexture, occlusionTexture, emissiveTexture, emissiveFactor = [0, 0, 0] } = material;
  const { metallicFactor = 1, metallicRoughnessTexture } = material.pbrMetallicRoughness ?? {};
  const isLegacy = legacyOf(draft);
  const dark = {
    metalness: isLegacy ? 0 : clamp01(metallicFactor),
    roughness: clamp01(roughnessOf(draft)),
    ior: isLegacy ? 0 : iorOf(draft),
    normalScale: normalTexture?.scale ?? 1,
    occlusionStrength: clamp01(occlusionTexture?.strength ?? 1),
  };
  // Some exporters put the strength in the factor.
  const excess = Math.max(...emissiveFactor, 1);
  const emissive = toColor(emissiveFactor.map((value) => value / excess));
  components.Physical = { ...dark, emissive, emissiveStrength: Math.min(emissiveStrengthOf(draft) * excess, 1e30) };
  Object.assign(draft.scales, { [Factor.emission]: 1 / excess, [Factor.emissiveStrength]: excess });
  if (emissiveTexture && (Math.max(...emissive) > 0 || draft.isAnimated(Factor.emission))) {
    addMap(emissiveTexture, 'Physical', 'emissiveMap');
    draft.withoutEmissiveMap = { Physical: { ...dark, emissiveStrength: 0 } };
  }
  if (!isLegacy) addMap(metallicRoughnessTexture, 'Physical', 'metalnessRoughnessMap');
  addMap(normalTexture, 'Physical', 'normalMap');
  addMap(occlusionTexture, 'Physical', 'occlusionMap');
}

function addSpecular(draft: Draft): void {
  const { components, addMap } = draft;
  const legacy = legacyOf(draft);
  const own = draft.extension<Specular>('specular');
  if (legacy) {
    // With an index of refraction of 0, the specular colour is the whole of what is reflected head on.
    components.Specular = { color: toColor(legacy.specularFactor) };
    addMap(legacy.specularGlossinessTexture, 'Specular', 'colorMap');
    addMap(legacy.specularGlossinessTexture, 'shader', 'glossinessMap', clamp01(legacy.glossinessFactor ?? 1));
  } else if (own) {
    const { specularFactor = 1, specularColorFactor = [1, 1, 1] } = own;
    components.Specular = { amount: clamp01(specularFactor), color: specularColorFactor.map(toOpenSrgb) };
    addMap(own.specularTexture, 'Specular', 'map');
    addMap(own.specularColorTexture, 'Specular', 'colorMap');
  }
}

function addClearcoat({ extension, components, addMap, isAnimated }: Draft): void {
  const own = extension<Clearcoat>('clearcoat') ?? {};
  const amount = clamp01(own.clearcoatFactor ?? 0);
  if (amount === 0 && !isAnimated(Factor.clearcoat)) return;
  const roughness = clamp01(own.clearcoatRoughnessFactor ?? 0);
  components.Clearcoat = { amount, roughness, normalScale: own.clearcoatNormalTexture?.scale ?? 1 };
  addMap(own.clearcoatTexture, 'Clearcoat', 'map');
  addMap(own.clearcoatRoughnessTexture, 'Clearcoat', 'roughnessMap');
  addMap(own.clearcoatNormalTexture, 'Clearcoat', 'normalMap');
}

function addIridescence({ extension, components, addMap, isAnimated }: Draft): void {
  const own = extension<Iridescence>('iridescence') ?? {};
  const amount = clamp01(own.iridescenceFactor ?? 0);
  if (amount === 0 && !isAnimated(Factor.iridescence)) return;
  components.Iridescence = {
    amount,
    ior: Math.max(own.iridescenceIor ?? 1.3, 1),
    thickness: Math.max(own.iridescenceThicknessMaximum ?? 400, 0),
    minThickness: Math.max(own.iridescenceThicknessMinimum ?? 100, 0),
  };
  addMap(own.iridescenceTexture, 'Iridescence', 'map');
  addMap(own.iridescenceThicknessTexture, 'Iridescence', 'thicknessMap');
}

function addDiffuseTransmission({ extension, components, addMap, isAnimated }: Draft): void {
  const own = extension<DiffuseTransmission>('diffuse_transmission') ?? {};
  const amount = clamp01(own.diffuseTransmissionFactor ?? 0);
  if (amount === 0 && !isAnimated(Factor.diffuseTransmission)) return;
  components.DiffuseTransmission = { amount, color: toColor(own.diffuseTransmissionColorFactor) };
  addMap(own.diffuseTransmissionTexture, 'DiffuseTransmission', 'map');
  addMap(own.diffuseTransmissionColorTexture, 'DiffuseTransmission', 'colorMap');
}

export function addPhysical(draft: Draft): void {
  for (const add of [addBase, addDiffuseTransmission, addSpecular, addClearcoat, addIridescence]) add(draft);
}
