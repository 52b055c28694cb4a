import type { View } from '@pellucid/core/plugin';
import type { Plan } from './planner.ts';
import { direction, eyeAlong, facesDirection, setCross } from './relation.ts';
import { AXES, IS_FLAT, SLACK, STRIDE, TRAITS, areaOf, centreAlong, extentAlong } from './volumes.ts';

/** Where a volume lies with respect to a cut, as bits. One that straddles it is both behind and in front. */
export const BEHIND = 1;
export const IN_FRONT = 2;
export const ON = 4;
const FACE_TO_FACE = 8;

/** In pixels. A smaller tangle is cheaper to peel along with others than to give draws of its own. */
const MIN_AREA = 48 * 48;
/** What straddles a cut is drawn twice, so it may cover at most this many times the cutter's area. */
const MAX_STRADDLING = 4;

/** A cut is a plane's normal, which faces the eye; its offset; and the thickness that counts as rounding. */
export function sideOf(cut: Float64Array, volumes: Float64Array, node: number): number {
  const at = node * STRIDE;
  const height = centreAlong(volumes, at, cut[0], cut[1], cut[2]) + cut[3];
  const extent = extentAlong(volumes, at, cut[0], cut[1], cut[2]);
  const slack = cut[4] + volumes[at + SLACK];
  if (Math.abs(height) + extent <= slack * 2) return ON;
  if (Math.abs(height) < extent - slack) return BEHIND | IN_FRONT;
  const touches = Math.abs(height) <= extent + slack;
  for (let k = 0; touches && k < 3; k++) direction[k] = cut[k];
  return touches && facesDirection(volumes, at) ? FACE_TO_FACE : height < 0 ? BEHIND : IN_FRONT;
}

function largestFlat({ nodes, volumes }: Plan, start: number, end: number): number {
  let largest = -1;
  for (let i = start, most = MIN_AREA; i < end; i++) {
    const at = nodes[i] * STRIDE;
    if (!(volumes[at + TRAITS] & IS_FLAT) || areaOf(volumes, at) <= most) continue;
    most = areaOf(volumes, at);
    largest = at;
  }
  return largest;
}

/**
 * A flat mesh parts its tangle: all behind its plane, then itself, then all in front, is a right order along every ray.
 * That takes no depth image and no further pass. Sets `cut` and returns true if the tangle has a member worth it.
 */
export function findCut(cut: Float64Array, plan: Plan, start: number, end: number, view: View): boolean {
  const { nodes, volumes } = plan;
  const cutter = largestFlat(plan, start, end);
  if (cutter < 0 || !setCross(volumes, cutter + AXES, cutter + AXES + 3)) return false;
  const height = centreAlong(volumes, cutter, direction[0], direction[1], direction[2]);
  const facing = eyeAlong(view) < height ? -1 : 1;
  for (let k = 0; k < 3; k++) cut[k] = direction[k] * facing;
  cut[3] = -height * facing;
  cut[4] = volumes[cutter + SLACK];

  let straddling = 0;
  for (let i = start; i < end; i++) {
    const side = sideOf(cut, volumes, nodes[i]);
    // A face that lies in the plane must keep spawn order with the cutter, which only peeling gives it.
    if (side === FACE_TO_FACE) return false;
    if (side === (BEHIND | IN_FRONT)) straddling += areaOf(volumes, nodes[i] * STRIDE);
  }
  return straddling <= areaOf(volumes, cutter) * MAX_STRADDLING;
}
