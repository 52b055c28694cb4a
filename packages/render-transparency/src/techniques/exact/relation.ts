import type { View } from '@pellucid/core/plugin';
import type { TieOrder } from '../../queue/tie-order.ts';
import {
  ANGLE_ROUNDING,
  AXES,
  COMMUTES,
  ENTITY,
  FAR,
  NEAR,
  ROUNDNESS,
  IS_FLAT,
  IS_TWO_SIDED,
  POSITION_ROUNDING,
  SIZE,
  TRAITS,
} from '../../shape/volume.ts';
import { centreAlong, createSpan, direction, eyeAlong, normaliseDirection } from '../../shape/volume.ts';
import { setCross, setFaceNormal, spanAlong } from '../../shape/volume.ts';

/** How two meshes must be drawn, going by their volumes: the boxes and ellipsoids around them. */
export const Relation = { uncertain: 0, firstBehind: 1, secondBehind: 2, anyOrder: 3, coplanar: 4 } as const;

/** Whether a face of the volume's box is square to `direction`, so that touching means coinciding. */
function facesDirection(volumes: Float64Array, at: number): boolean {
  let across = 0;
  for (let axis = at + AXES; axis < at + AXES + 9; axis += 3) {
    const along = centreAlong(volumes, axis, direction[0], direction[1], direction[2]);
    if (Math.abs(along) <= volumes[at + SIZE] * ANGLE_ROUNDING * 2) across++;
  }
  return across >= 2;
}

/**
 * A gap between two volumes along `direction` that is smaller than this is rounding, of their positions and of their
 * rotations. They meet only where the smaller is, so the size of the larger does not count.
 */
export function slackAlong(span: Float64Array, volumes: Float64Array, a: number, b: number): Float64Array {
  let positions = 0;
  let apart = Math.min(volumes[a + SIZE], volumes[b + SIZE]);
  for (let k = 0; k < 3; k++) {
    positions += (Math.abs(volumes[a + k]) + Math.abs(volumes[b + k])) * Math.abs(direction[k]);
    apart += Math.abs(volumes[a + k] - volumes[b + k]);
  }
  span[0] = positions * POSITION_ROUNDING + apart * ANGLE_ROUNDING;
  return span;
}

const [spanA, spanB, scratch] = [createSpan(), createSpan(), createSpan()];

/**
 * Tries the planes that are square to `direction`. A ray crosses a plane once, so if one separates the two volumes, the
 * volume on the eye's side is never behind. From inside the gap, no ray meets both.
 *
 *     direction ──▶   ├─── a ───┤    gap    ├─── b ───┤
 *     the eye is         here        here       here
 *     so              b is behind  any order  a is behind          no gap: uncertain
 */
function relationAlong(volumes: Float64Array, a: number, b: number, view: View): number {
  const { 0: centreA, 1: extentA } = spanAlong(spanA, volumes, a);
  const { 0: centreB, 1: extentB } = spanAlong(spanB, volumes, b);
  const gap = Math.abs(centreB - centreA) - extentA - extentB;
  // No rounding is as large as this, which spares most tests the sum below.
  if (
    gap <
    -1e-5 *
      (Math.abs(volumes[a]) +
        Math.abs(volumes[a + 1]) +
        Math.abs(volumes[a + 2]) +
        volumes[a + SIZE] +
        volumes[b + SIZE])
  )
    return Relation.uncertain;
  const slack = slackAlong(scratch, volumes, a, b)[0];
  if (gap < -slack) return Relation.uncertain;
  if (gap <= slack) {
    if (extentA + extentB <= slack) return Relation.coplanar;
    // Two one-sided solids that touch turn their backs on each other, so only one of the two faces is ever drawn.
    const mayCoincide = (volumes[a + TRAITS] | volumes[b + TRAITS]) & (IS_FLAT | IS_TWO_SIDED);
    if (mayCoincide && facesDirection(volumes, a) && facesDirection(volumes, b)) return Relation.uncertain;
  }
  const eye = (eyeAlong(scratch, view)[0] - centreA) * (centreB > centreA ? 1 : -1);
  if (eye <= extentA) return Relation.secondBehind;
  return eye >= extentA + gap ? Relation.firstBehind : Relation.anyOrder;
}

/** Rounder volumes have no edges to speak of. */
const ROUND = 1.2;

/** The same for the spheres around two volumes, which takes no direction: the one of less power is in front (cloud.ts). */
function relateSpheres(v: Float64Array, a: number, b: number, { position, isOrthographic }: View): number {
  let apart = 0;
  let lead = v[b + SIZE] ** 2 - v[a + SIZE] ** 2;
  let scale = 0;
  for (let k = 0; k < 3; k++) {
    apart += (v[a + k] - v[b + k]) ** 2;
    lead += (v[a + k] - v[b + k]) * (v[a + k] + v[b + k] - 2 * position[k]);
    scale += Math.abs(v[a + k]);
  }
  if (apart <= ((v[a + SIZE] + v[b + SIZE]) * 1.001 + scale * POSITION_ROUNDING * 2) ** 2) return Relation.uncertain;
  if (isOrthographic) lead = v[a + NEAR] + v[a + FAR] - v[b + NEAR] - v[b + FAR];
  return lead > 0 ? Relation.firstBehind : Relation.secondBehind;
}

/** Looks for a plane between two volumes: by their spheres, their faces, the line through their centres, their edges. */
export function relate(volumes: Float64Array, a: number, b: number, view: View): number {
  if (volumes[a + COMMUTES] && volumes[a + COMMUTES] === volumes[b + COMMUTES]) return Relation.anyOrder;
  let found = relateSpheres(volumes, a, b, view);
  if (found) return found;
  // The larger one's faces come first: the rounding of the smaller one's normal is large at the larger one's far end.
  const larger = volumes[a + SIZE] >= volumes[b + SIZE] ? a : b;
  for (let face = 0; !found && face < 6; face++) {
    if (setFaceNormal(volumes, face < 3 ? larger : a + b - larger, face % 3))
      found = relationAlong(volumes, a, b, view);
  }
  for (let k = 0; k < 3; k++) direction[k] = volumes[b + k] - volumes[a + k];
  if (!found && normaliseDirection()) found = relationAlong(volumes, a, b, view);
  const haveEdges = volumes[a + ROUNDNESS] > ROUND && volumes[b + ROUNDNESS] > ROUND;
  for (let edges = 0; !found && haveEdges && edges < 9; edges++) {
    const isPlane = setCross(volumes, a + AXES + (edges % 3) * 3, b + AXES + Math.floor(edges / 3) * 3);
    if (isPlane) found = relationAlong(volumes, a, b, view);
  }
  return found;
}

/** Of two volumes in one plane, a decal is on top, or else the one spawned later. */
export const tieOf = (volumes: Float64Array, a: number, b: number, { rankOf }: TieOrder): number =>
  rankOf(volumes[a + ENTITY] | 0) < rankOf(volumes[b + ENTITY] | 0) ? Relation.firstBehind : Relation.secondBehind;
