import { type mat4, vec3 } from 'gl-matrix';
import type { Vector } from '../support/vector.ts';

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

/** Follows the indices, since primitives often share one list of vertices. */
export function boxAround(positions: Float32Array, indices: Uint32Array): Box {
  const box = createEmptyBox();
  for (let axis = 0; axis < 3; axis++) {
    let [low, high] = [Infinity, -Infinity];
    for (let i = 0; i < indices.length; i++) {
      const value = positions[indices[i] * 3 + axis];
      if (value < low) low = value;
      if (value > high) high = value;
    }
    box.min[axis] = low;
    box.max[axis] = high;
  }
  return box;
}

/** Along each axis, a transformed box reaches as far as the shares of its own three axes add up to. */
export function includeBox(target: Box, { min, max }: Box, matrix: mat4): void {
  for (let axis = 0; axis < 3; axis++) {
    let low = matrix[12 + axis];
    let high = low;
    for (let own = 0; own < 3; own++) {
      const weight = matrix[own * 4 + axis];
      low += Math.min(weight * min[own], weight * max[own]);
      high += Math.max(weight * min[own], weight * max[own]);
    }
    target.min[axis] = Math.min(target.min[axis], low);
    target.max[axis] = Math.max(target.max[axis], high);
  }
}

export function toBounds({ min, max }: Box): GltfBounds {
  if (min[0] > max[0]) return { min: [0, 0, 0], max: [0, 0, 0], center: [0, 0, 0], radius: 0 };
  return { min, max, center: vec3.lerp([], min, max, 0.5) as Vector, radius: vec3.distance(min, max) / 2 };
}
