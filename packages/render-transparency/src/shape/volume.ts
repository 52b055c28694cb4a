// A volume holds one mesh in world space. It is a box, cut down to an ellipsoid and padded by a material's reach.
import type { View } from '@pellucid/core/plugin';

/** Offsets into a volume's numbers. */
export const CENTRE = 0;
export const AXES = 3;
export const ROUNDNESS = 12;
export const REACH = 13;
/** The radius of a sphere around it. */
export const SIZE = 14;
/** View depths. */
export const NEAR = 15;
export const FAR = 16;
export const TRAITS = 17;
/** Two meshes whose number here is the same, and not 0, give the same picture in either order. */
export const COMMUTES = 18;
export const ENTITY = 19;
export const STRIDE = 20;

export const IS_FLAT = 1;
export const IS_TWO_SIDED = 2;
export const IS_CONVEX = 4;
export const OVERLAPS_ITSELF = 8;
export const IS_MOVING = 16;

/** A float32 coordinate is off by up to this share of itself. */
export const POSITION_ROUNDING = 7e-8;
/** The angle by which a float32 rotation can be off. */
export const ANGLE_ROUNDING = 4e-7;

export const centreAlong = (volumes: ArrayLike<number>, at: number, x: number, y: number, z: number): number =>
  volumes[at] * x + volumes[at + 1] * y + volumes[at + 2] * z;

/** How far rounding can have moved a point along a unit direction. A large x says nothing about y. */
export const roundingAlong = (points: ArrayLike<number>, at: number, x: number, y: number, z: number): number =>
  (Math.abs(points[at] * x) + Math.abs(points[at + 1] * y) + Math.abs(points[at + 2] * z)) * POSITION_ROUNDING;

/** What volumes are measured along. The setters below make it of unit length. */
export const direction = new Float64Array(3);

export function copyDirection(from: ArrayLike<number>, at = 0): void {
  for (let k = 0; k < 3; k++) direction[k] = from[at + k];
}

/** Returns false if it has no length. */
export function normaliseDirection(): boolean {
  const { 0: x, 1: y, 2: z } = direction;
  const length = Math.sqrt(x * x + y * y + z * z);
  direction[0] = x / length;
  direction[1] = y / length;
  direction[2] = z / length;
  return length > 1e-30;
}

/** Sets `direction` square to the two vectors at these offsets. Returns false if they do not span a plane. */
export function setCross(v: Float64Array, p: number, q: number): boolean {
  direction[0] = v[p + 1] * v[q + 2] - v[p + 2] * v[q + 1];
  direction[1] = v[p + 2] * v[q] - v[p] * v[q + 2];
  direction[2] = v[p] * v[q + 1] - v[p + 1] * v[q];
  return normaliseDirection();
}

/** Sets `direction` square to one of the box's three pairs of faces. The first is a flat mesh's own plane. */
export const setFaceNormal = (volumes: Float64Array, at: number, face: number): boolean =>
  setCross(volumes, at + AXES + face * 3, at + AXES + ((face + 1) % 3) * 3);

/**
 * Writes where a volume's centre is along `direction`, and how far it reaches from there. Hot code passes its fractions
 * in arrays, since a call that is not inlined allocates each that it takes or returns.
 */
export function spanAlong(span: Float64Array, volumes: Float64Array, at: number): Float64Array {
  const { 0: x, 1: y, 2: z } = direction;
  const first = volumes[at + AXES] * x + volumes[at + AXES + 1] * y + volumes[at + AXES + 2] * z;
  const second = volumes[at + AXES + 3] * x + volumes[at + AXES + 4] * y + volumes[at + AXES + 5] * z;
  const third = volumes[at + AXES + 6] * x + volumes[at + AXES + 7] * y + volumes[at + AXES + 8] * z;
  const box = Math.abs(first) + Math.abs(second) + Math.abs(third);
  const ellipsoid = Math.sqrt(first * first + second * second + third * third) * volumes[at + ROUNDNESS];
  span[0] = volumes[at] * x + volumes[at + 1] * y + volumes[at + 2] * z;
  span[1] = (box < ellipsoid ? box : ellipsoid) + volumes[at + REACH] * Math.sqrt(x * x + y * y + z * z);
  return span;
}

/** The same for the eye, which has no extent. An orthographic camera's is endlessly far back. */
export function eyeAlong(span: Float64Array, { isOrthographic, axes, position }: View): Float64Array {
  const { 0: x, 1: y, 2: z } = direction;
  if (isOrthographic) span[0] = axes[6] * x + axes[7] * y + axes[8] * z < 0 ? -Infinity : Infinity;
  else span[0] = position[0] * x + position[1] * y + position[2] * z;
  return span;
}

/** Whether one ray from the eye can meet the spheres around both volumes. */
export function spheresOverlapOnScreen(v: Float64Array, a: number, b: number, view: View): boolean {
  const { position, axes } = view;
  let aa = 0;
  let bb = 0;
  let ab = 0;
  let along = 0;
  for (let k = 0; k < 3; k++) {
    aa += (v[a + k] - position[k]) ** 2;
    bb += (v[b + k] - position[k]) ** 2;
    ab += (v[a + k] - position[k]) * (v[b + k] - position[k]);
    along += (v[a + k] - v[b + k]) * axes[6 + k];
  }
  if (view.isOrthographic) return aa + bb - 2 * ab - along * along < (v[a + SIZE] + v[b + SIZE]) ** 2;
  // The cosine of the angle between them, against that of the sum of their half angles, both times their distances.
  const tangents = (aa - v[a + SIZE] ** 2) * (bb - v[b + SIZE] ** 2);
  return aa <= v[a + SIZE] ** 2 || bb <= v[b + SIZE] ** 2 || ab > Math.sqrt(tangents) - v[a + SIZE] * v[b + SIZE];
}

export const createSpan = (): Float64Array => new Float64Array(2);
