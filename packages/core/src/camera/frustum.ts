import { BOX_WORDS } from '../scene/blocks.ts';

/** Left, right, bottom, top, near and far: for each an inward normal of length 1, and an offset. */
export type Frustum = Float64Array;

export const PLANE_WORDS = 24;
export const FAR_PLANE = 20;

/** Each plane is w ± x, y or z = 0 in clip space. A far plane at infinity has no normal, and keeps everything. */
export function writeFrustum(planes: Frustum, m: Float64Array): void {
  for (let at = 0; at < PLANE_WORDS; at += 4) {
    for (let k = 0; k < 4; k++) planes[at + k] = m[k * 4 + 3] + (at & 4 ? -1 : 1) * m[k * 4 + (at >> 3)];
    const length = Math.hypot(planes[at], planes[at + 1], planes[at + 2]) || 1;
    for (let k = 0; k < 4; k++) planes[at + k] /= length;
  }
}

/** How far inside a plane a block's centres may lie: at the least for a `side` of −1, and at the most for 1. */
export function heightOfBox(
  planes: Float64Array,
  at: number,
  boxes: Float32Array,
  block: number,
  side: number,
): number {
  let height = planes[at + 3];
  for (let k = 0; k < 3; k++)
    height += planes[at + k] * boxes[block * BOX_WORDS + k + (planes[at + k] * side > 0 ? 3 : 0)];
  return height;
}

/**
 * Flags the spheres of a range that are inside the first `words / 4` planes, and returns whether any flag has changed.
 * A NaN fails the test, which is what keeps a broken entity away from the sort.
 */
export function flagInside(
  flags: Uint8Array,
  spheres: Float32Array,
  planes: Float64Array,
  words: number,
  start: number,
  end: number,
): boolean {
  let changes = 0;
  for (let entity = start, at = start * 4; entity < end; entity++, at += 4) {
    const radius = spheres[at + 3];
    let flag = Number(radius >= 0);
    for (let p = 0; p < words; p += 4) {
      const height = planes[p] * spheres[at] + planes[p + 1] * spheres[at + 1] + planes[p + 2] * spheres[at + 2];
      flag &= Number(height + planes[p + 3] >= -radius);
    }
    changes |= flags[entity] ^ flag;
    flags[entity] = flag;
  }
  return changes !== 0;
}
