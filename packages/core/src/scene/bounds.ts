import type { Shape } from '../geometry/geometries.ts';
import type { Drawables } from './drawables.ts';
import { RECORD_WORDS } from './record.ts';

/**
 * Works out the bounding sphere and the handedness of a range of entities. The sphere is drawn around the world box,
 * which stays right under shear. Returns an entity that is left out for a NaN or an infinity in its matrix, or 0.
 */
export function boundMeshes(
  { records, queues, spheres, mirrored }: Drawables,
  hasTransform: Uint8Array,
  geometries: Uint32Array,
  shapes: (Shape | undefined)[],
  start: number,
  end: number,
): number {
  const m = records.floats;
  let broken = 0;
  for (let entity = start, at = start * RECORD_WORDS; entity < end; entity++, at += RECORD_WORDS) {
    const shape = queues[entity] && hasTransform[entity] ? shapes[geometries[entity]] : undefined;
    if (shape === undefined) {
      spheres[entity * 4 + 3] = NaN;
      continue;
    }
    // prettier-ignore
    const
      xx = m[at],     xy = m[at + 1], xz = m[at + 2],
      yx = m[at + 4], yy = m[at + 5], yz = m[at + 6],
      zx = m[at + 8], zy = m[at + 9], zz = m[at + 10];
    const { centreX, centreY, centreZ, halfX, halfY, halfZ } = shape.box;
    const x = xx * centreX + xy * centreY + xz * centreZ + m[at + 3];
    const y = yx * centreX + yy * centreY + yz * centreZ + m[at + 7];
    const z = zx * centreX + zy * centreY + zz * centreZ + m[at + 11];
    const reachX = Math.abs(xx) * halfX + Math.abs(xy) * halfY + Math.abs(xz) * halfZ;
    const reachY = Math.abs(yx) * halfX + Math.abs(yy) * halfY + Math.abs(yz) * halfZ;
    const reachZ = Math.abs(zx) * halfX + Math.abs(zy) * halfY + Math.abs(zz) * halfZ;
    const radius = Math.sqrt(reachX * reachX + reachY * reachY + reachZ * reachZ);
    const isFinite = Math.abs(x + y + z + radius) < Infinity;
    if (!isFinite) broken = entity;

    spheres[entity * 4] = x;
    spheres[entity * 4 + 1] = y;
    spheres[entity * 4 + 2] = z;
    // Far from the origin, rounding can move the centre by more than a small mesh's size.
    const slack = Math.abs(x - Math.fround(x)) + Math.abs(y - Math.fround(y)) + Math.abs(z - Math.fround(z));
    spheres[entity * 4 + 3] = isFinite ? radius + slack : NaN;
    mirrored[entity] = xx * (yy * zz - yz * zy) - xy * (yx * zz - yz * zx) + xz * (yx * zy - yy * zx) < 0 ? 1 : 0;
  }
  return broken;
}
