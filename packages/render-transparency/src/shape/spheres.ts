import { Facing, RECORD_WORDS, type Scene } from '@pellucid/core/plugin';
import { hullOf } from './hull.ts';
import { OVERLAPS_ITSELF } from './volume.ts';
import { traitsOf } from './volumes.ts';

/** Spheres that fit their meshes closely. Those of the drawables are drawn around a box, and meet many times as often. */
export interface TightSpheres {
  /** By entity: a centre and a radius. */
  spheres: Float32Array;
  overlapsItself: Uint8Array;
}

export function fitSpheres(
  { spheres, overlapsItself }: TightSpheres,
  scene: Scene,
  entities: Uint32Array,
  count: number,
): void {
  const { spheres: loose, records, facing, faces } = scene.drawables;
  const m = records.floats;
  for (let i = 0; i < count; i++) {
    const entity = entities[i];
    const hull = hullOf(scene.shapeOf(entity));
    const isMoving = scene.reachOf(entity) !== undefined || scene.poseOf(entity) !== undefined;
    const at = entity * RECORD_WORDS;
    // prettier-ignore
    const
      ax = m[at],     ay = m[at + 4], az = m[at + 8],
      bx = m[at + 1], by = m[at + 5], bz = m[at + 9],
      cx = m[at + 2], cy = m[at + 6], cz = m[at + 10];
    // Zero unless the matrix shears.
    const skew =
      Math.abs(ax * bx + ay * by + az * bz) +
      Math.abs(bx * cx + by * cy + bz * cz) +
      Math.abs(cx * ax + cy * ay + cz * az);
    const stretch = Math.max(ax * ax + ay * ay + az * az, bx * bx + by * by + bz * bz, cx * cx + cy * cy + cz * cz);
    const radius = facing[entity] === Facing.fixed && !isMoving ? hull.radius * Math.sqrt(stretch + skew) : Infinity;
    for (let k = 0; k < 3; k++) spheres[entity * 4 + k] = loose[entity * 4 + k];
    spheres[entity * 4 + 3] = Math.min(radius, loose[entity * 4 + 3]);
    overlapsItself[entity] = traitsOf(hull, faces[entity], isMoving) & OVERLAPS_ITSELF;
  }
}
