import type { Shape } from '../geometry/geometries.ts';
import type { Drawables } from './drawables.ts';
import { RECORD_WORDS } from './record.ts';

/**
 * Works out the bounding sphere and the handedness of a range of entities. The sphere is drawn around the world box,
 * which stays right under shear. Returns an entity that is left out for a NaN or an infinity in its matrix, or 0.
 */
export function boundMeshes(
  { records, queues, spheres, mirrored }: Drawables,
  geometries: Uint32Array,
  shapes: (Shape | undefined)[],
  start: number,
  end: number,
): number {
  const m = records.floats;
  let broken = 0;
  for (let entity = start, at = start * RECORD_WORDS; entity < end; entity++, at += RECORD_WORDS) {
    const shape = queues[entity] ? shapes[geometries[entity]] : undefined;
    spheres[entity * 4 + 3] = NaN;
    if (!shape) continue;
    const { box } = shape;
    let squaredRadius = 0;
    let sum = 0;
    for (let axis = 0, row = at; axis < 3; axis++, row += 4) {
      const centre = m[row] * box[0] + m[row + 1] * box[1] + m[row + 2] * box[2] + m[row + 3];
      const half = Math.abs(m[row]) * box[3] + Math.abs(m[row + 1]) * box[4] + Math.abs(m[row + 2]) * box[5];
      spheres[entity * 4 + axis] = centre;
      squaredRadius += half * half;
      sum += centre;
    }
    if (Number.isFinite(sum + squaredRadius)) spheres[entity * 4 + 3] = Math.sqrt(squaredRadius);
    else broken = entity;

    const determinant =
      m[at] * (m[at + 5] * m[at + 10] - m[at + 6] * m[at + 9]) -
      m[at + 1] * (m[at + 4] * m[at + 10] - m[at + 6] * m[at + 8]) +
      m[at + 2] * (m[at + 4] * m[at + 9] - m[at + 5] * m[at + 8]);
    mirrored[entity] = determinant < 0 ? 1 : 0;
  }
  return broken;
}
