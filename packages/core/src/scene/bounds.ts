import type { Shape } from '../geometry/geometries.ts';
import { RECORD_WORDS } from '../shader/record.ts';
import type { Drawables } from './drawables.ts';

/**
 * Writes the sphere around a box under the matrix at `at`. It is drawn around the world box, which stays right under
 * shear. Returns false, and gives a radius of NaN, if there is a NaN or an infinity.
 */
export function boundBox(
  spheres: Float32Array,
  entity: number,
  box: Shape['box'],
  m: Float32Array,
  at: number,
): boolean {
  // prettier-ignore
  const
    xx = m[at],     xy = m[at + 1], xz = m[at + 2],
    yx = m[at + 4], yy = m[at + 5], yz = m[at + 6],
    zx = m[at + 8], zy = m[at + 9], zz = m[at + 10];
  const { centreX, centreY, centreZ, halfX, halfY, halfZ } = box;
  const x = xx * centreX + xy * centreY + xz * centreZ + m[at + 3];
  const y = yx * centreX + yy * centreY + yz * centreZ + m[at + 7];
  const z = zx * centreX + zy * centreY + zz * centreZ + m[at + 11];
  const reachX = Math.abs(xx) * halfX + Math.abs(xy) * halfY + Math.abs(xz) * halfZ;
  const reachY = Math.abs(yx) * halfX + Math.abs(yy) * halfY + Math.abs(yz) * halfZ;
  const reachZ = Math.abs(zx) * halfX + Math.abs(zy) * halfY + Math.abs(zz) * halfZ;
  const radius = Math.sqrt(reachX * reachX + reachY * reachY + reachZ * reachZ);
  const isFinite = Math.abs(x + y + z + radius) < Infinity;

  spheres[entity * 4] = x;
  spheres[entity * 4 + 1] = y;
  spheres[entity * 4 + 2] = z;
  // Far from the origin, rounding can move the centre by more than a small mesh's size.
  const slack = Math.abs(x - Math.fround(x)) + Math.abs(y - Math.fround(y)) + Math.abs(z - Math.fround(z));
  spheres[entity * 4 + 3] = isFinite ? radius + slack : NaN;
  return isFinite;
}

const isMirroring = (m: Float32Array, at: number): boolean =>
  m[at] * (m[at + 5] * m[at + 10] - m[at + 6] * m[at + 9]) -
    m[at + 1] * (m[at + 4] * m[at + 10] - m[at + 6] * m[at + 8]) +
    m[at + 2] * (m[at + 4] * m[at + 9] - m[at + 5] * m[at + 8]) <
  0;

/**
 * Works out the bounding sphere and the handedness of a range of entities. Returns an entity that is left out for a NaN
 * or an infinity in its matrix, or 0.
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
    if (!boundBox(spheres, entity, shape.box, m, at)) broken = entity;
    mirrored[entity] = isMirroring(m, at) ? 1 : 0;
  }
  return broken;
}
