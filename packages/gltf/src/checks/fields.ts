import type { GLTF } from '@gltf-transform/core';
import { damaged } from '../support/errors.ts';
import { DRACO, IMAGE_FORMATS, INSTANCING, KHR_MESHOPT, LIGHTS, MESHOPT, extensionOf } from '../support/extensions.ts';
import { MATERIAL_RULES } from './material-rules.ts';
import { type Rule, count, distance, indexInto, list, number, numbers, object, oneOf, text } from './rules.ts';

const LISTS = 'accessors|buffers|bufferViews|cameras|images|materials|meshes|nodes|samplers|scenes|skins|textures';
const PRIMITIVE = 'meshes.*.primitives!.*';
const MESHOPT_VIEW = `bufferViews.*.extensions.${MESHOPT}|${KHR_MESHOPT}`;
const LIGHT_LIST = `extensions.${LIGHTS}.lights`;

const lightsOf = (json: GLTF.IGLTF): unknown => extensionOf<{ lights?: unknown }>(json, LIGHTS)?.lights;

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
  ...MATERIAL_RULES,
  [`${PRIMITIVE}.attributes!.*`, indexInto('accessors')],
  [`${PRIMITIVE}.targets.*.*`, indexInto('accessors')],
  [`${PRIMITIVE}.indices`, indexInto('accessors')],
  [`${PRIMITIVE}.material`, indexInto('materials')],
  [`${PRIMITIVE}.mode`, oneOf(0, 1, 2, 3, 4, 5, 6)],
  [`${PRIMITIVE}.extensions.${DRACO}.bufferView!`, indexInto('bufferViews')],
  ['meshes|nodes.*.weights.*', number],
  ['cameras.*.type!', oneOf('perspective', 'orthographic')],
  ['cameras.*.perspective|orthographic.yfov|ymag|znear|zfar', number],
  [LIGHT_LIST, list],
  [`${LIGHT_LIST}.*.type!`, oneOf('directional', 'point', 'spot')],
  [`${LIGHT_LIST}.*.color`, numbers(3)],
  [`${LIGHT_LIST}.*.intensity`, number],
  [`${LIGHT_LIST}.*.range`, distance],
  [`${LIGHT_LIST}.*.spot.innerConeAngle|outerConeAngle`, number],
  [`nodes.*.extensions.${LIGHTS}.light`, indexInto('lights', lightsOf)],
  ['animations', list],
  ['animations.*.name', text],
  ['animations.*.channels!|samplers!', list],
  ['animations.*.channels.*.sampler!', count],
  ['animations.*.channels.*.target!.node', indexInto('nodes')],
  ['animations.*.samplers.*.input!|output!', indexInto('accessors')],
  ['animations.*.samplers.*.interpolation', oneOf('STEP', 'LINEAR', 'CUBICSPLINE')],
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
export function checkFields(json: GLTF.IGLTF, unread: string[]): void {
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
    if (unread.some((name) => path.includes(name))) continue;
    const steps = path.split('.').map((step) => step.split('|'));
    visit(json, '', steps, 0, rule);
  }
}
