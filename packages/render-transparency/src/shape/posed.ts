import type { Scene } from '@pellucid/core/plugin';
import { type Hull, hullOf } from './hull.ts';

/** The matrix of a pose that is in world space already. */
export const IDENTITY = Float32Array.of(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0);

type Form = Pick<Hull, 'box' | 'roundness' | 'isFlat' | 'form' | 'broadTriangles'>;

/** A pose may fold any geometry over itself, so all that is known of it is its box. */
const posed: Form = {
  box: new Float64Array(12),
  roundness: Math.sqrt(3),
  isFlat: false,
  form: 'concave',
  broadTriangles: [],
};

/** The hull of an entity as it stands. That of a posed one holds until the next call. */
export function posedHullOf(scene: Scene, entity: number): Form {
  const box = scene.poseOf(entity)?.box;
  if (!box) return hullOf(scene.shapeOf(entity));
  posed.box[0] = box.centreX;
  posed.box[1] = box.centreY;
  posed.box[2] = box.centreZ;
  posed.box[3] = box.halfX;
  posed.box[7] = box.halfY;
  posed.box[11] = box.halfZ;
  return posed;
}
