import type { Accessor, Primitive } from '@gltf-transform/core';
import { checkFinite, readFloats } from './accessors.ts';
import { clamp01, toSrgb } from './color.ts';
import { type Pose, applyPose } from './pose.ts';
import type { Mapping } from './samplers.ts';
import { listTriangles } from './triangles.ts';

export interface Shape {
  positions: Float32Array;
  indices: Uint32Array;
  normals?: Float32Array;
  uvs?: Float32Array;
  colors?: Float32Array;
}

/** The texture transform goes into the coordinates, which costs nothing when drawing. */
function transformUvs(uvs: Float32Array, [a, b, c, d, x, y]: number[]): Float32Array {
  for (let i = 0; i < uvs.length; i += 2) {
    const u = uvs[i];
    uvs[i] = a * u + c * uvs[i + 1] + x;
    uvs[i + 1] = b * u + d * uvs[i + 1] + y;
  }
  return uvs;
}

function toSrgbColors(linear: Float32Array, size: number): Float32Array {
  const colors = new Float32Array((linear.length / size) * 4);
  for (let from = 0, to = 0; from < linear.length; from += size, to += 4) {
    for (let channel = 0; channel < 3; channel++) colors[to + channel] = toSrgb(linear[from + channel]);
    colors[to + 3] = size === 4 ? clamp01(linear[from + 3]) : 1;
  }
  return colors;
}

/** Exporters leave NaN in the normals and coordinates of collapsed triangles, where it does no harm. */
function withoutNaN(floats: Float32Array): Float32Array {
  for (let i = 0; i < floats.length; i++) if (!Number.isFinite(floats[i])) floats[i] = 0;
  return floats;
}

export function readShape(primitive: Primitive, mapping: Mapping | undefined, pose: Pose, label: string): Shape {
  const count = primitive.getAttribute('POSITION')!.getCount();
  function read(name: string, sizes: number[]): Float32Array | undefined {
    const accessor: Accessor | null = primitive.getAttribute(name);
    return accessor ? readFloats(accessor, `${name} of ${label}`, sizes, count) : undefined;
  }
  const vertices = { positions: read('POSITION', [3])!, normals: read('NORMAL', [3]) };
  applyPose(vertices, primitive, pose, label);
  const uvs = mapping && read(`TEXCOORD_${mapping.uvSet}`, [2]);
  const colors = read('COLOR_0', [3, 4]);
  return {
    positions: checkFinite(vertices.positions, `POSITION of ${label}`),
    indices: listTriangles(primitive.getMode(), primitive.getIndices()?.getArray() ?? undefined, count, label),
    normals: vertices.normals && withoutNaN(vertices.normals),
    uvs: uvs && withoutNaN(transformUvs(uvs, mapping.matrix)),
    colors: colors && toSrgbColors(colors, colors.length / count),
  };
}
