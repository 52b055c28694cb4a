import type { Accessor, Primitive } from '@gltf-transform/core';
import { clamp01, toSrgb } from '../materials/color.ts';
import type { Mapping } from '../materials/samplers.ts';
import { checkFinite, readFloats, withoutNaN } from './accessors.ts';
import { morph } from './morphs.ts';
import { type Pose, applySkin } from './pose.ts';
import { listTriangles } from './triangles.ts';

export interface Shape {
  positions: Float32Array;
  indices: Uint32Array;
  normals?: Float32Array;
  uvs?: Float32Array;
  secondUvs?: Float32Array;
  tangents?: Float32Array;
  colors?: Float32Array;
}

/** What a primitive's maps ask of its vertices. */
export interface Needs {
  sets: Mapping[];
  needsTangents: boolean;
}

export function transformUvs(uvs: Float32Array, { offset: [x, y], rotation, scale }: Mapping): Float32Array {
  const [cos, sin] = [Math.cos(rotation), Math.sin(rotation)];
  const [a, b, c, d] = [cos * scale[0], -sin * scale[0], sin * scale[1], cos * scale[1]];
  for (let i = 0; i < uvs.length; i += 2) {
    const u = uvs[i];
    uvs[i] = a * u + c * uvs[i + 1] + x;
    uvs[i + 1] = b * u + d * uvs[i + 1] + y;
  }
  return uvs;
}

export function toSrgbColors(linear: Float32Array, size: number): Float32Array {
  const colors = new Float32Array((linear.length / size) * 4);
  for (let from = 0, to = 0; from < linear.length; from += size, to += 4) {
    for (let channel = 0; channel < 3; channel++) colors[to + channel] = toSrgb(linear[from + channel]);
    colors[to + 3] = size === 4 ? clamp01(linear[from + 3]) : 1;
  }
  return colors;
}

export function readShape(primitive: Primitive, { sets, needsTangents }: Needs, pose: Pose, label: string): Shape {
  const count = primitive.getAttribute('POSITION')!.getCount();
  function read(name: string, sizes: number[]): Float32Array | undefined {
    const accessor: Accessor | null = primitive.getAttribute(name);
    if (!accessor) return undefined;
    const values = readFloats(accessor, `${name} of ${label}`, sizes, count);
    morph(values, name, primitive, pose.morphWeights, label);
    return values;
  }
  const [positions, normals] = [read('POSITION', [3])!, read('NORMAL', [3])];
  // glTF ignores the tangents of a mesh without normals.
  const tangents = normals && needsTangents ? read('TANGENT', [4]) : undefined;
  if (pose.joints) applySkin({ positions, normals, tangents }, primitive, pose.joints, label);
  const [uvs, secondUvs] = sets.map((set) => withoutNaN(transformUvs(read(`TEXCOORD_${set.uvSet}`, [2])!, set)));
  const colors = read('COLOR_0', [3, 4]);
  return {
    positions: checkFinite(positions, `POSITION of ${label}`),
    indices: listTriangles(primitive.getMode(), primitive.getIndices()?.getArray() ?? undefined, count, label),
    normals: normals && withoutNaN(normals),
    tangents: tangents && withoutNaN(tangents),
    uvs,
    secondUvs,
    colors: colors && toSrgbColors(colors, colors.length / count),
  };
}
