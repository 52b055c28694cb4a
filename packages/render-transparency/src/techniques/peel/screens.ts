import { type Queue, type Scene, type View, grown } from '@pellucid/core/plugin';
import { overlap } from '../../shape/outline.ts';
import {
  centreAlong,
  copyDirection,
  createSpan,
  direction,
  eyeAlong,
  setFaceNormal,
  spanAlong,
} from '../../shape/volume.ts';
import type { Volumes } from '../../shape/volumes.ts';

/** Tells which meshes lie in front of a few broad ones, as smoke does over water, and so need no slab behind them. */
export interface Screens {
  set(view: View, broad: Queue): void;
  mayHide(entity: number): boolean;
}

/** With more, the tests would cost more than they save. */
const MAX_SCREENS = 24;
/** A box's three faces, and the depth of its nearest point. */
const PLANES = 4;

export function createScreens(scene: Scene, volumes: Volumes): Screens {
  /** Each is a normal and an offset, with the eye on the positive side and the mesh on the other; or all zero. */
  let planes: Float64Array = new Float64Array(0);
  const span = createSpan();
  let screens: Queue;

  function writePlane(to: number, at: number, view: View): void {
    const { 0: centre, 1: extent } = spanAlong(span, volumes.numbers, at);
    const eye = eyeAlong(span, view)[0] - centre;
    if (!(Math.abs(eye) > extent)) return;
    for (let k = 0; k < 3; k++) planes[to + k] = direction[k] * Math.sign(eye);
    planes[to + 3] = -centre * Math.sign(eye) - extent;
  }

  function isInFront(screen: number, entity: number): boolean {
    const { spheres } = scene.drawables;
    for (let at = screen * PLANES * 4; at < (screen + 1) * PLANES * 4; at += 4) {
      const height = centreAlong(spheres, entity * 4, planes[at], planes[at + 1], planes[at + 2]) + planes[at + 3];
      if (height > spheres[entity * 4 + 3]) return true;
    }
    return false;
  }

  return {
    set(view, broad) {
      screens = broad;
      planes = grown(planes, MAX_SCREENS * PLANES * 4).fill(0);
      for (let i = 0; i < Math.min(broad.count, MAX_SCREENS); i++) {
        const at = volumes.of(broad.entities[i]);
        for (let plane = 0; plane < PLANES; plane++) {
          copyDirection(view.axes, 6);
          if (plane === 3 || setFaceNormal(volumes.numbers, at, plane)) writePlane((i * PLANES + plane) * 4, at, view);
        }
      }
    },
    mayHide(entity) {
      const { entities, count } = screens;
      if (count > MAX_SCREENS) return true;
      for (let i = 0; i < count; i++) {
        if (overlap(volumes.outlines, entities[i], volumes.outlines, entity) && !isInFront(i, entity)) return true;
      }
      return false;
    },
  };
}
