import { type mat4, vec3 } from 'gl-matrix';
import type { Vector } from './placement.ts';

export interface Box {
  min: Vector;
  max: Vector;
}

/** An axis-aligned box in the model's own space, and the sphere around it. */
export interface GltfBounds extends Box {
  center: Vector;
  radius: number;
}

export const createEmptyBox = (): Box => ({
  min: [Infinity, Infinity, Infinity],
  max: [-Infinity, -Infinity, -Infinity],
});

function include({ min, max }: Box, point: vec3): void {
  vec3.min(min, min, point);
  vec3.max(max, max, point);
}

/** Follows the indices, since primitives often share one list of vertices. */
export function boxAround(positions: Float32Array, indices: Uint32Array): Box {
  const box = createEmptyBox();
  const point: Vector = [0, 0, 0];
  for (const index of indices) {
    include(box, vec3.set(point, positions[index * 3], positions[index * 3 + 1], positions[index * 3 + 2]));
  }
  return box;
}

export function includeBox(target: Box, { min, max }: Box, matrix: mat4): void {
  for (let corner = 0; corner < 8; corner++) {
    const point = min.map((low, axis) => (corner & (1 << axis) ? max[axis] : low));
    include(target, vec3.transformMat4(point, point, matrix));
  }
}

export function toBounds({ min, max }: Box): GltfBounds {
  if (min[0] > max[0]) return { min: [0, 0, 0], max: [0, 0, 0], center: [0, 0, 0], radius: 0 };
  return { min, max, center: vec3.lerp([], min, max, 0.5) as Vector, radius: vec3.distance(min, max) / 2 };
}
