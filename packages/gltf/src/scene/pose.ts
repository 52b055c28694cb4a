import type { Primitive } from '@gltf-transform/core';
import { mat3, mat4, vec3 } from 'gl-matrix';
import { damaged } from '../support/errors.ts';
import { checkFinite, readFloats } from './accessors.ts';
import type { Skeleton } from './animation/deformers.ts';

/** How the file leaves a deformable mesh. Without `animation()` it is baked in, since the bare vertices can be of any size and attitude. */
export interface Pose {
  morphWeights: number[];
  /** For each joint, from the mesh's bind space to its node's space. */
  joints?: mat4[];
  /** Of a skin that can move. */
  skeleton?: Skeleton;
}

interface Vertices {
  positions: Float32Array;
  normals?: Float32Array;
  tangents?: Float32Array;
}

export function readInfluences(primitive: Primitive, count: number, label: string): Float32Array[][] {
  const sets: Float32Array[][] = [];
  for (let set = 0; ; set++) {
    const names = [`JOINTS_${set}`, `WEIGHTS_${set}`];
    if (!names.every((name) => primitive.getAttribute(name))) return sets;
    const [joints, weights] = names.map((name) =>
      readFloats(primitive.getAttribute(name)!, `${name} of ${label}`, [4], count),
    );
    sets.push([joints, checkFinite(weights, `${names[1]} of ${label}`)]);
  }
}

export function applySkin(
  { positions, normals, tangents }: Vertices,
  primitive: Primitive,
  joints: mat4[],
  label: string,
): void {
  const count = positions.length / 3;
  const influences = readInfluences(primitive, count, label);
  const [blend, basis, normalMatrix] = [mat4.create(), mat3.create(), mat3.create()];
  for (let vertex = 0; vertex < count; vertex++) {
    mat4.multiplyScalar(blend, blend, 0);
    for (const [indices, weights] of influences) {
      for (let i = vertex * 4; i < vertex * 4 + 4; i++) {
        if (weights[i] === 0) continue;
        if (!joints[indices[i]]) throw damaged(`${label} uses joint ${indices[i]}, and its skin has ${joints.length}`);
        mat4.multiplyScalarAndAdd(blend, blend, joints[indices[i]], weights[i]);
      }
    }
    const totalWeight = blend[15];
    if (totalWeight === 0) continue;
    const position = positions.subarray(vertex * 3);
    // Dividing by w, as this does, also makes up for weights that do not add up to 1.
    vec3.transformMat4(position, position, blend);
    if (!normals || !mat3.normalFromMat4(normalMatrix, blend)) continue;
    const normal = normals.subarray(vertex * 3);
    vec3.normalize(normal, vec3.transformMat3(normal, normal, normalMatrix));
    if (!tangents) continue;
    const tangent = tangents.subarray(vertex * 4);
    vec3.transformMat3(tangent, tangent, mat3.fromMat4(basis, blend));
    if (mat3.determinant(basis) < 0) tangent[3] *= -1;
  }
}
