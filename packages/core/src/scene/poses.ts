import type { Shape } from '../geometry/geometries.ts';
import { RECORD_WORDS } from '../shader/record.ts';
import { boundBox } from './bounds.ts';
import type { Drawables } from './drawables.ts';

/** Where a plugin's vertex code puts an entity's vertices. Whatever goes by a mesh's shape on the CPU goes by this. */
export interface Pose {
  /** Holds every vertex. */
  readonly box: Shape['box'];
  /** Whether the box and the vertices are in world space, so that the entity's own matrix does not apply. */
  readonly isInWorld: boolean;
  /** Whether a pose in world space turns the mesh inside out. */
  readonly isMirrored: boolean;
  /** The positions, laid out as `Shape.vertices`. They hold until any pose is asked again. */
  vertices(): Float32Array;
}

/** Gives an entity a pose, takes it away, or says that it has changed. */
export type SetPose = (entity: number, pose: Pose | undefined) => void;

/** Runs in every frame, when matrices and styles are settled. It must take the pose from an entity that is gone. */
export type Poser = (setPose: SetPose) => void;

const IDENTITY = Float32Array.of(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0);

/** A billboard may face any way, so its sphere stays about its origin. */
function boundTurning({ spheres, records: { floats: m } }: Drawables, entity: number, { box }: Pose): void {
  const at = entity * RECORD_WORDS;
  spheres[entity * 4 + 3] = Math.sqrt(
    (m[at] ** 2 + m[at + 4] ** 2 + m[at + 8] ** 2) * (Math.abs(box.centreX) + box.halfX) ** 2 +
      (m[at + 1] ** 2 + m[at + 5] ** 2 + m[at + 9] ** 2) * (Math.abs(box.centreY) + box.halfY) ** 2 +
      (m[at + 2] ** 2 + m[at + 6] ** 2 + m[at + 10] ** 2) * (Math.abs(box.centreZ) + box.halfZ) ** 2,
  );
}

/** Replaces the bounds that an entity's geometry has given it. */
export function boundPose(drawables: Drawables, entity: number, pose: Pose): void {
  const { spheres, records, facing, mirrored } = drawables;
  if (!(spheres[entity * 4 + 3] >= 0)) return;
  if (pose.isInWorld) {
    boundBox(drawables, entity, entity + 1, pose.box, IDENTITY, 0);
    mirrored[entity] = Number(pose.isMirrored);
  } else if (facing[entity]) boundTurning(drawables, entity, pose);
  else boundBox(drawables, entity, entity + 1, pose.box, records.floats, entity * RECORD_WORDS);
}
