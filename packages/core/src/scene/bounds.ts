import type { Shape } from '../geometry/geometries.ts';
import { RECORD_WORDS } from '../shader/record.ts';
import type { Drawables } from './drawables.ts';

/**
 * Writes the spheres around one box under the matrices from `at` on, and whether those mirror it. A radius comes from
 * the box's three half edges, so a turn does not change it, and their products with each other allow for shear.
 * Returns an entity whose radius is NaN, for a NaN or an infinity in its matrix; or 0.
 */
export function boundBox(
  { spheres, mirrored }: Drawables,
  start: number,
  end: number,
  { centreX, centreY, centreZ, halfX, halfY, halfZ }: Shape['box'],
  m: Float32Array,
  at: number,
): number {
  let broken = 0;
  for (let entity = start; entity < end; entity++, at += RECORD_WORDS) {
    // prettier-ignore
    const
      xx = m[at],     xy = m[at + 1], xz = m[at + 2],
      yx = m[at + 4], yy = m[at + 5], yz = m[at + 6],
      zx = m[at + 8], zy = m[at + 9], zz = m[at + 10];
    const x = (spheres[entity * 4] = xx * centreX + xy * centreY + xz * centreZ + m[at + 3]);
    const y = (spheres[entity * 4 + 1] = yx * centreX + yy * centreY + yz * centreZ + m[at + 7]);
    const z = (spheres[entity * 4 + 2] = zx * centreX + zy * centreY + zz * centreZ + m[at + 11]);
    const squares =
      (xx * xx + yx * yx + zx * zx) * halfX * halfX +
      (xy * xy + yy * yy + zy * zy) * halfY * halfY +
      (xz * xz + yz * yz + zz * zz) * halfZ * halfZ;
    const shear =
      Math.abs(xx * xy + yx * yy + zx * zy) * halfX * halfY +
      Math.abs(xy * xz + yy * yz + zy * zz) * halfY * halfZ +
      Math.abs(xz * xx + yz * yx + zz * zx) * halfZ * halfX;
    // Far from the origin, rounding can move the centre by more than a small mesh's size.
    const slack = Math.abs(x - Math.fround(x)) + Math.abs(y - Math.fround(y)) + Math.abs(z - Math.fround(z));
    const radius = (spheres[entity * 4 + 3] = Math.sqrt(squares + 2 * shear) + slack);
    mirrored[entity] = xx * (yy * zz - yz * zy) - xy * (yx * zz - yz * zx) + xz * (yx * zy - yy * zx) < 0 ? 1 : 0;
    if (!(radius < Infinity)) spheres[(broken = entity) * 4 + 3] = NaN;
  }
  return broken;
}

/** Bounds a range of entities, in streaks of one geometry. Returns one that is broken, or 0. */
export function boundMeshes(
  drawables: Drawables,
  hasTransform: Uint8Array,
  geometries: Uint32Array,
  shapes: (Shape | undefined)[],
  start: number,
  end: number,
): number {
  const { records, queues, spheres } = drawables;
  let broken = 0;
  for (let first = start, next = start; first < end; first = next) {
    const shape = queues[first] && hasTransform[first] ? shapes[geometries[first]] : undefined;
    next++;
    while (shape && next < end && geometries[next] === geometries[first] && queues[next] && hasTransform[next]) next++;
    if (shape) broken = boundBox(drawables, first, next, shape.box, records.floats, first * RECORD_WORDS) || broken;
    else spheres[first * 4 + 3] = NaN;
  }
  return broken;
}
