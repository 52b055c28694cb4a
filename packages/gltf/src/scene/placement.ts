import type { Accessor, GLTF } from '@gltf-transform/core';
import { mat3, mat4, quat, vec3 } from 'gl-matrix';
import type { Vector } from '../support/vector.ts';
import { checkFinite, readFloats } from './accessors.ts';
type Quaternion = [number, number, number, number];

export interface Placement {
  position: Vector;
  rotation: Quaternion;
  scale: Vector;
}

export const IN_PLACE: Placement = { position: [0, 0, 0], rotation: [0, 0, 0, 1], scale: [1, 1, 1] };

/** Exporters round their quaternions, and quantization does too. */
function normalize(rotation: ArrayLike<number>): Quaternion {
  const length = quat.length(rotation as Quaternion);
  return length > 0 ? (Array.from(rotation, (part) => part / length) as Quaternion) : IN_PLACE.rotation;
}

export const toMatrix = ({ position, rotation, scale }: Placement): mat4 =>
  mat4.fromRotationTranslationScale([], rotation, position, scale);

/** gl-matrix's own decomposition loses mirrors, and divides by the zero scale of a flattened node. */
function decompose(matrix: number[]): Placement {
  const axes = [0, 4, 8].map((start) => matrix.slice(start, start + 3));
  const scale = axes.map((axis) => Math.hypot(...axis)) as Vector;
  if (mat3.determinant(axes.flat()) < 0) scale[0] *= -1;
  axes.forEach((axis, i) => vec3.scale(axis, axis, scale[i] && 1 / scale[i]));
  axes.forEach((axis, i) => scale[i] === 0 && vec3.cross(axis, axes[(i + 1) % 3], axes[(i + 2) % 3]));
  return { position: matrix.slice(12, 15) as Vector, rotation: normalize(quat.fromMat3([], axes.flat())), scale };
}

export function placeNode({ matrix, translation, rotation, scale }: GLTF.INode): Placement {
  if (matrix) return decompose(matrix);
  return {
    position: (translation as Vector) ?? IN_PLACE.position,
    rotation: rotation ? normalize(rotation) : IN_PLACE.rotation,
    scale: (scale as Vector) ?? IN_PLACE.scale,
  };
}

/** Whether a node's matrix holds more than its placement can. */
export function isSheared({ matrix }: GLTF.INode, placement: Placement): boolean {
  if (!matrix) return false;
  const rebuilt = toMatrix(placement);
  const tolerance = 1e-3 * Math.max(...placement.scale.map(Math.abs));
  return matrix.slice(0, 12).some((value, i) => Math.abs(value - rebuilt[i]) > tolerance);
}

/** The copies of EXT_mesh_gpu_instancing, each relative to their node. */
export function placeInstances(attributes: Record<string, Accessor>, count: number, label: string): Placement[] {
  function column<Value>(name: string, size: number, fallback: Value): (index: number) => Value {
    if (!attributes[name]) return () => fallback;
    const what = `the instance ${name} of ${label}`;
    const floats = checkFinite(readFloats(attributes[name], what, [size], count), what);
    return (index) => Array.from(floats.subarray(index * size, (index + 1) * size)) as Value;
  }
  const position = column('TRANSLATION', 3, IN_PLACE.position);
  const rotation = column('ROTATION', 4, IN_PLACE.rotation);
  const scale = column('SCALE', 3, IN_PLACE.scale);
  return Array.from({ length: count }, (_, i) => ({
    position: position(i),
    rotation: normalize(rotation(i)),
    scale: scale(i),
  }));
}
