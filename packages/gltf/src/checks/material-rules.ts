import { TEXTURE_TRANSFORM } from '../support/extensions.ts';
import { type Rule, distance, indexInto, number, numbers, oneOf } from './rules.ts';

const PBR = 'materials.*.pbrMetallicRoughness';

const textureRules = (path: string): [string, Rule][] => [
  [`${path}.index!`, indexInto('textures')],
  // Exporters write −1 for a set that they could not find, which costs only the map.
  [`${path}.texCoord|scale|strength`, number],
  [`${path}.extensions.${TEXTURE_TRANSFORM}.texCoord|rotation`, number],
  [`${path}.extensions.${TEXTURE_TRANSFORM}.offset|scale`, numbers(2)],
];

/** The numbers, textures and colours of each KHR_materials extension. */
const MATERIAL_EXTENSIONS: Record<string, [string, string?, string?]> = {
  emissive_strength: ['emissiveStrength'],
  pbrSpecularGlossiness: ['glossinessFactor', 'diffuseTexture|specularGlossinessTexture', 'specularFactor'],
  ior: ['ior'],
  transmission: ['transmissionFactor', 'transmissionTexture'],
  volume: ['thicknessFactor', 'thicknessTexture', 'attenuationColor'],
  dispersion: ['dispersion'],
  specular: ['specularFactor', 'specularTexture|specularColorTexture', 'specularColorFactor'],
  clearcoat: [
    'clearcoatFactor|clearcoatRoughnessFactor',
    'clearcoatTexture|clearcoatRoughnessTexture|clearcoatNormalTexture',
  ],
  iridescence: [
    'iridescenceFactor|iridescenceIor|iridescenceThicknessMinimum|iridescenceThicknessMaximum',
    'iridescenceTexture|iridescenceThicknessTexture',
  ],
  diffuse_transmission: [
    'diffuseTransmissionFactor',
    'diffuseTransmissionTexture|diffuseTransmissionColorTexture',
    'diffuseTransmissionColorFactor',
  ],
};

const EXTENSION_RULES = Object.entries(MATERIAL_EXTENSIONS).flatMap(([name, [factors, textures, colors]]) => {
  const path = `materials.*.extensions.KHR_materials_${name}`;
  const rules: [string, Rule][] = [[`${path}.${factors}`, number]];
  if (textures) rules.push(...textureRules(`${path}.${textures}`));
  if (colors) rules.push([`${path}.${colors}`, numbers(3)]);
  return rules;
});

export const MATERIAL_RULES: [string, Rule][] = [
  ['materials.*.alphaMode', oneOf('OPAQUE', 'MASK', 'BLEND')],
  ['materials.*.alphaCutoff', number],
  ['materials.*.emissiveFactor', numbers(3)],
  ...textureRules('materials.*.emissiveTexture|normalTexture|occlusionTexture'),
  [`${PBR}.baseColorFactor`, numbers(4)],
  [`${PBR}.metallicFactor|roughnessFactor`, number],
  ...textureRules(`${PBR}.baseColorTexture|metallicRoughnessTexture`),
  ...EXTENSION_RULES,
  ['materials.*.extensions.KHR_materials_pbrSpecularGlossiness.diffuseFactor', numbers(4)],
  ['materials.*.extensions.KHR_materials_volume.attenuationDistance', distance],
];
