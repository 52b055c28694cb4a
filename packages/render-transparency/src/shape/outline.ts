// Where meshes are on the screen. An outline is four numbers: left, bottom, right and top, in pixels from the
// viewport's corner. Lists of them are indexed by entity.
import type { View } from '@pellucid/core/plugin';
import { AXES, FAR, NEAR, REACH, SIZE } from './volume.ts';

export const areaOf = (outlines: Float32Array, entity: number): number =>
  (outlines[entity * 4 + 2] - outlines[entity * 4]) * (outlines[entity * 4 + 3] - outlines[entity * 4 + 1]);

export const overlap = (first: Float32Array, a: number, second: Float32Array, b: number): boolean =>
  first[a * 4] < second[b * 4 + 2] &&
  second[b * 4] < first[a * 4 + 2] &&
  first[a * 4 + 1] < second[b * 4 + 3] &&
  second[b * 4 + 1] < first[a * 4 + 3];

export const emptyOutline = (outlines: Float32Array, at: number): Float32Array =>
  outlines.fill(Infinity, at * 4, at * 4 + 2).fill(-Infinity, at * 4 + 2, at * 4 + 4);

export function widenOutline(outlines: Float32Array, at: number, others: Float32Array, other: number): void {
  for (let axis = 0; axis < 2; axis++) {
    outlines[at * 4 + axis] = Math.min(outlines[at * 4 + axis], others[other * 4 + axis]);
    outlines[at * 4 + 2 + axis] = Math.max(outlines[at * 4 + 2 + axis], others[other * 4 + 2 + axis]);
  }
}

const toPixels = (clip: number, size: number): number => (Math.min(Math.max(clip, -1), 1) + 1) * 0.5 * size;

const around = new Float32Array(4);

/** The quick way, for crowds: from bounding spheres. Returns the outline around them all, until the next call. */
export function outlineSpheres(
  outlines: Float32Array,
  spheres: Float32Array,
  entities: Uint32Array,
  start: number,
  end: number,
  { viewProjection: m, viewport: { width, height } }: View,
): Float32Array {
  const { 0: xx, 4: xy, 8: xz, 12: x0, 1: yx, 5: yy, 9: yz, 13: y0, 3: wx, 7: wy, 11: wz, 15: w0 } = m;
  const across = Math.hypot(xx, xy, xz);
  const up = Math.hypot(yx, yy, yz);
  const forward = Math.hypot(wx, wy, wz);
  // prettier-ignore
  let minX = Infinity, minY = Infinity, maxX = -Infinity, maxY = -Infinity;
  for (let i = start; i < end; i++) {
    const at = entities[i] * 4;
    const x = spheres[at];
    const y = spheres[at + 1];
    const z = spheres[at + 2];
    const radius = spheres[at + 3];
    const w = wx * x + wy * y + wz * z + w0;
    // What reaches behind the camera could be anywhere on the screen.
    const isAhead = w > radius * forward;
    const perW = isAhead ? 1 / w : 0;
    const growth = isAhead ? radius / (w - radius * forward) : 1e30;
    const clipX = (xx * x + xy * y + xz * z + x0) * perW;
    const clipY = (yx * x + yy * y + yz * z + y0) * perW;
    const marginX = (across + Math.abs(clipX) * forward) * growth;
    const marginY = (up + Math.abs(clipY) * forward) * growth;
    const left = (outlines[at] = toPixels(clipX - marginX, width));
    const bottom = (outlines[at + 1] = toPixels(clipY - marginY, height));
    const right = (outlines[at + 2] = toPixels(clipX + marginX, width));
    const top = (outlines[at + 3] = toPixels(clipY + marginY, height));
    if (left < minX) minX = left;
    if (bottom < minY) minY = bottom;
    if (right > maxX) maxX = right;
    if (top > maxY) maxY = top;
  }
  around[0] = minX;
  around[1] = minY;
  around[2] = maxX;
  around[3] = maxY;
  return around;
}

/** A volume that spans more than this share of its distance is outlined by its corners too. */
const DEEP = 0.15;

/** The low and the high end along one axis of the screen, from −1 to 1. */
const span = new Float64Array(2);

/** The box's centre and half-axes in clip space: along one axis of the screen, then in w. */
const clip = new Float64Array(8);

/** Sets `span`, unless a corner is behind the camera. */
function spanCorners(volumes: Float64Array, at: number, m: Float64Array, axis: number): boolean {
  for (let i = 0; i < 8; i++) {
    const row = i < 4 ? axis : 3;
    const part = at + (i % 4) * 3;
    clip[i] = volumes[part] * m[row] + volumes[part + 1] * m[4 + row] + volumes[part + 2] * m[8 + row];
    if (part === at) clip[i] += m[12 + row];
  }
  const across = volumes[at + REACH] * Math.sqrt(m[axis] ** 2 + m[4 + axis] ** 2 + m[8 + axis] ** 2);
  const forward = volumes[at + REACH] * Math.sqrt(m[3] ** 2 + m[7] ** 2 + m[11] ** 2);
  let low = Infinity;
  let high = -Infinity;
  for (let corner = 0; corner < 8; corner++) {
    const i = corner & 1 ? 1 : -1;
    const j = corner & 2 ? 1 : -1;
    const k = corner & 4 ? 1 : -1;
    const w = clip[4] + i * clip[5] + j * clip[6] + k * clip[7];
    if (!(w > forward)) return false;
    const position = (clip[0] + i * clip[1] + j * clip[2] + k * clip[3]) / w;
    const margin = (across + Math.abs(position) * forward) / (w - forward);
    low = Math.min(low, position - margin);
    high = Math.max(high, position + margin);
  }
  span[0] = low;
  span[1] = high;
  return true;
}

export function outlineVolume(outlines: Float32Array, entity: number, v: Float64Array, at: number, view: View): void {
  const { viewProjection: m, viewport } = view;
  const w = v[at] * m[3] + v[at + 1] * m[7] + v[at + 2] * m[11] + m[15];
  const nearestW =
    w - (view.isOrthographic ? 0 : ((v[at + FAR] - v[at + NEAR]) / 2) * Math.sqrt(m[3] ** 2 + m[7] ** 2 + m[11] ** 2));
  for (let axis = 0; axis < 2; axis++) {
    let low = -1;
    let high = 1;
    if (nearestW > 0) {
      const middle = (v[at] * m[axis] + v[at + 1] * m[4 + axis] + v[at + 2] * m[8 + axis] + m[12 + axis]) / w;
      // The normal of the plane through the eye and the middle.
      const x = m[axis] - middle * m[3];
      const y = m[4 + axis] - middle * m[7];
      const z = m[8 + axis] - middle * m[11];
      const length = Math.sqrt(x * x + y * y + z * z);
      let reach = v[at + REACH] * length;
      for (let i = at + AXES; i < at + AXES + 9; i += 3) reach += Math.abs(v[i] * x + v[i + 1] * y + v[i + 2] * z);
      const margin = Math.min(reach, v[at + SIZE] * length) / nearestW;
      low = middle - margin;
      high = middle + margin;
      if (nearestW < w * (1 - DEEP) && spanCorners(v, at, m, axis)) {
        low = Math.max(low, span[0]);
        high = Math.min(high, span[1]);
      }
    }
    const size = axis ? viewport.height : viewport.width;
    outlines[entity * 4 + axis] = toPixels(low, size);
    outlines[entity * 4 + 2 + axis] = toPixels(high, size);
  }
}
