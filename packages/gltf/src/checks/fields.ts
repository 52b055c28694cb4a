import type { GLTF } from '@gltf-transform/core';
import { damaged } from '../errors.ts';
import { DRACO, IMAGE_FORMATS, INSTANCING, KHR_MESHOPT, MESHOPT, TEXTURE_TRANSFORM } from '../extensions.ts';

/** Says what the value should have been, unless it is right. */
type Rule = (value: unknown, json: GLTF.IGLTF) => string | false;

const isCount = (value: unknown): value is number => Number.isInteger(value) && (value as number) >= 0;
// The engine keeps numbers as 32-bit floats.
const isNumber = (value: unknown): boolean => typeof value === 'number' && Number.isFinite(Math.fround(value));

const count: Rule = (value) => !isCount(value) && 'a whole number, 0 or more';
const number: Rule = (value) => !isNumber(value) && 'a finite number';
/** Exporters write the largest double for a distance without end. */
const distance: Rule = (value) => typeof value !== 'number' && 'a number';
const text: Rule = (value) => typeof value !== 'string' && 'a string';
const list: Rule = (value) => !Array.isArray(value) && 'a list';
const object: Rule = (value) => (typeof value !== 'object' || value === null) && 'an object';
const numbers =
  (length: number): Rule =>
  (value) =>
    !(Array.isArray(value) && value.length === length && value.every(isNumber)) && `${length} finite numbers`;
const oneOf =
  (...choices: unknown[]): Rule =>
  (value) =>
    !choices.includes(value) && `one of ${choices.join(', ')}`;
const indexInto =
  (name: keyof GLTF.IGLTF): Rule =>
  (value, json) => {
    const length = (json[name] as unknown[] | undefined)?.length ?? 0;
    return !(isCount(value) && value < length) && `an index into the ${length} ${name}`;
  };

const LISTS = 'accessors|buffers|bufferViews|cameras|images|materials|meshes|nodes|samplers|scenes|skins|textures';
const PRIMITIVE = 'meshes.*.primitives!.*';
const MESHOPT_VIEW = `bufferViews.*.extensions.${MESHOPT}|${KHR_MESHOPT}`;
const PBR = 'materials.*.pbrMetallicRoughness';

const textureRules = (path: string): [string, Rule][] => [
  [`${path}.index!`, indexInto('textures')],
  [`${path}.texCoord`, count],
  [`${path}.scale|strength`, number],
  [`${path}.extensions.${TEXTURE_TRANSFORM}.texCoord`, count],
  [`${path}.extensions.${TEXTURE_TRANSFORM}.rotation`, number],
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

/** In a path, `*` is every entry, `a|b` is both keys, and `!` marks a key that must be there. */
const RULES: [string, Rule][] = [
  [`${LISTS}|extensionsUsed|extensionsRequired`, list],
  [`${LISTS}.*`, object],
  ['buffers|images.*.uri', text],
  ['buffers|bufferViews.*.byteLength!', count],
  ['bufferViews.*.buffer!', indexInto('buffers')],
  ['bufferViews|accessors.*.byteOffset|byteStride', count],
  [`${MESHOPT_VIEW}.buffer!`, indexInto('buffers')],
  [`${MESHOPT_VIEW}.byteOffset|byteLength!|byteStride!|count!`, count],
  ['accessors|images.*.bufferView', indexInto('bufferViews')],
  ['accessors.*.count!', count],
  ['accessors.*.type!', oneOf('SCALAR', 'VEC2', 'VEC3', 'VEC4', 'MAT2', 'MAT3', 'MAT4')],
  ['accessors.*.componentType!', oneOf(5120, 5121, 5122, 5123, 5125, 5126)],
  ['accessors.*.sparse.count!', count],
  ['accessors.*.sparse.indices!.componentType!', oneOf(5121, 5123, 5125)],
  ['accessors.*.sparse.indices|values!.bufferView!', indexInto('bufferViews')],
  ['accessors.*.sparse.indices|values.byteOffset', count],
  ['textures.*.source', indexInto('images')],
  [`textures.*.extensions.${IMAGE_FORMATS.join('|')}.source`, indexInto('images')],
  ['textures.*.sampler', indexInto('samplers')],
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
  [`${PRIMITIVE}.attributes!.*`, indexInto('accessors')],
  [`${PRIMITIVE}.targets.*.*`, indexInto('accessors')],
  [`${PRIMITIVE}.indices`, indexInto('accessors')],
  [`${PRIMITIVE}.material`, indexInto('materials')],
  [`${PRIMITIVE}.mode`, oneOf(0, 1, 2, 3, 4, 5, 6)],
  [`${PRIMITIVE}.extensions.${DRACO}.bufferView!`, indexInto('bufferViews')],
  ['meshes|nodes.*.weights.*', number],
  ['cameras.*.type!', oneOf('perspective', 'orthographic')],
  ['cameras.*.perspective|orthographic.yfov|ymag|znear|zfar', number],
  ['skins.*.joints!.*', indexInto('nodes')],
  ['skins.*.inverseBindMatrices', indexInto('accessors')],
  ['nodes|scenes.*.children|nodes', list],
  ['nodes|scenes.*.children|nodes.*', indexInto('nodes')],
  ['nodes.*.name', text],
  ['nodes.*.mesh', indexInto('meshes')],
  ['nodes.*.camera', indexInto('cameras')],
  ['nodes.*.skin', indexInto('skins')],
  ['nodes.*.translation|scale', numbers(3)],
  ['nodes.*.rotation', numbers(4)],
  ['nodes.*.matrix', numbers(16)],
  [`nodes.*.extensions.${INSTANCING}.attributes!.*`, indexInto('accessors')],
];

/** Checks the fields that loading depends on, since the parser trusts whatever it is given. */
export function checkFields(json: GLTF.IGLTF, unreadExtensions: string[]): void {
  function visit(value: unknown, path: string, steps: string[][], depth: number, rule: Rule): void {
    const expected = depth === steps.length ? rule(value, json) : object(value, json);
    if (expected) throw damaged(`${path.slice(1)} is ${JSON.stringify(value).slice(0, 60)}, and should be ${expected}`);
    if (depth === steps.length) return;

    const fields = value as Record<string, unknown>;
    for (const step of steps[depth][0] === '*' ? Object.keys(fields) : steps[depth]) {
      const key = step.replace(/!$/, '');
      if (fields[key] === undefined && key === step) continue;
      const inner = Array.isArray(value) ? `${path}[${key}]` : `${path}.${key}`;
      if (fields[key] === undefined) throw damaged(`${inner.slice(1)} is missing`);
      visit(fields[key], inner, steps, depth + 1, rule);
    }
  }
  for (const [path, rule] of RULES) {
    if (unreadExtensions.some((name) => path.includes(name))) continue;
    const steps = path.split('.').map((step) => step.split('|'));
    visit(json, '', steps, 0, rule);
  }
}
