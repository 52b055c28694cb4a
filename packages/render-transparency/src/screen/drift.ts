import { type Queue, type Scene, type View, grown } from '@pellucid/core/plugin';
import { outlineSpheres } from '../shape/outline.ts';

/** Follows some meshes across one view's screen, from frame to frame. */
export interface Drift {
  /** By entity, as of the last `follow`. */
  outlines: Float32Array;
  /** By entity: the frame since which it has been in view. */
  seenSince: Uint32Array;
  /** Returns about how many pixels anything has moved since the last call. */
  follow(view: View, queue: Queue, frame: number): number;
}

/** How far away, in near planes, a surface that fills the view is taken to be. */
const TYPICAL_DEPTH = 100;

export function createDrift(scene: Scene): Drift {
  const lastCamera = new Float64Array(12);
  let lastOutlines: Float32Array = new Float32Array(0);
  let seenLast: Uint32Array = new Uint32Array(0);
  let calls = 1;

  function followCamera({ axes, position, projection, viewport, near, isOrthographic }: View): number {
    let [turn, move] = [0, 0];
    for (let i = 0; i < 9; i++) turn = Math.max(turn, Math.abs(axes[i] - lastCamera[i]));
    for (let k = 0; k < 3; k++) move = Math.max(move, Math.abs(position[k] - lastCamera[9 + k]));
    lastCamera.set(axes);
    lastCamera.set(position, 9);
    const zoom = Math.abs(projection[5]);
    return (
      ((isOrthographic ? turn + move * zoom : (turn + move / (near * TYPICAL_DEPTH)) * zoom) * viewport.height) / 2
    );
  }

  const drift: Drift = {
    outlines: new Float32Array(0),
    seenSince: new Uint32Array(0),
    follow(view, { entities, count }, frame) {
      const capacity = scene.drawables.queues.length;
      [lastOutlines, drift.outlines] = [grown(drift.outlines, capacity * 4), grown(lastOutlines, capacity * 4)];
      seenLast = grown(seenLast, capacity);
      drift.seenSince = grown(drift.seenSince, capacity);
      outlineSpheres(drift.outlines, scene.drawables.spheres, entities, 0, count, view);
      let most = followCamera(view);
      for (let i = 0; i < count; i++) {
        const entity = entities[i];
        if (seenLast[entity] !== calls) drift.seenSince[entity] = frame;
        else {
          for (let at = entity * 4; at < entity * 4 + 4; at++) {
            most = Math.max(most, Math.abs(drift.outlines[at] - lastOutlines[at]));
          }
        }
        seenLast[entity] = calls + 1;
      }
      calls++;
      return most;
    },
  };
  return drift;
}
