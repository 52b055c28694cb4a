import {
  Facing,
  type Queue,
  type View,
  append,
  createQueue,
  filterQueue,
  grown,
  resetQueue,
} from '@pellucid/core/plugin';
import { areaOf } from '../../shape/outline.ts';
import { IS_FLAT, TRAITS, centreAlong, copyDirection, createSpan, direction } from '../../shape/volume.ts';
import { eyeAlong, setFaceNormal, spanAlong } from '../../shape/volume.ts';
import type { Volumes } from '../../shape/volumes.ts';
import type { PixelContext } from '../pixel-context.ts';
import type { Coincidence } from './coincidence.ts';
import { slackAlong } from './relation.ts';

export interface Tangle {
  readonly intruders: Queue;
  readonly crowd: Queue;
}

export const createTangle = (): Tangle => ({ intruders: createQueue(), crowd: createQueue() });

export function resetTangle(tangle: Tangle): Tangle {
  resetQueue(tangle.intruders, 0);
  resetQueue(tangle.crowd, 0);
  return tangle;
}

/**
 * A flat intruder, such as a lake, splits its tangle: all behind its plane, then itself, then all in front, is a right
 * order along every ray. That takes no depth image and no further pass. What straddles the plane is drawn on both
 * sides, clipped. Each side is a smaller tangle, and may be cut again.
 *
 *     eye ──▶    ·  ·  ◖│◗  ·  ·          ◖◗ straddles
 *     drawn       third │ first           │ the flat intruder, drawn second
 */
export interface Cut {
  /** Its normal, which faces the eye, and its offset. */
  readonly plane: Float64Array;
  readonly behind: Tangle;
  readonly on: Queue;
  readonly inFront: Tangle;
  readonly straddling: Queue;
}

export const createCut = (): Cut => ({
  plane: new Float64Array(4),
  behind: createTangle(),
  on: createQueue(),
  inFront: createTangle(),
  straddling: createQueue(),
});

const Side = { behind: 1, inFront: 2, both: 3, on: 4, faceToFace: 8 } as const;

/** Goes by spheres. Where most ids are in the queue, all are done: in their order, memory is read several times faster. */
function findSides(sides: Uint8Array, { entities, count }: Queue, spheres: Float32Array, plane: Float64Array): void {
  const { 0: x, 1: y, 2: z, 3: offset } = plane;
  const ids = spheres.length >> 2;
  const doesAll = count * 3 > ids;
  for (let i = 0, end = doesAll ? ids : count; i < end; i++) {
    const entity = doesAll ? i : entities[i];
    const height = spheres[entity * 4] * x + spheres[entity * 4 + 1] * y + spheres[entity * 4 + 2] * z + offset;
    const radius = spheres[entity * 4 + 3] * 1.001;
    sides[entity] = +(height <= radius) * Side.behind + +(height >= -radius) * Side.inFront;
  }
}

/** In pixels. A smaller tangle is cheaper to peel along with others than to give draws of its own, unless it is half the view. */
const MIN_AREA = 48 * 48;
/** What straddles a cut may cover at most this many times the cutter's area. */
const MAX_STRADDLING = 4;

/** From so many intruders on, two halves have fewer layers between them than the whole. */
const MIN_TO_HALVE = 500;

/** Each fills `cut` and returns true, if it finds one that is worth it. */
export interface Cutter {
  alongIntruder(cut: Cut, tangle: Tangle, view: View): boolean;
  /** By a plane that faces the camera. */
  inHalf(cut: Cut, tangle: Tangle, view: View): boolean;
}

export function createCutter({ scene, bends }: PixelContext, volumes: Volumes, { mayCoincide }: Coincidence): Cutter {
  const span = createSpan();
  let cutter = 0;
  /** By entity. */
  let sides: Uint8Array = new Uint8Array(0);

  /** Glass that bends would see across a cut through it, so among such glass only its like may cut. */
  function chooseCutter({ entities, count }: Queue, { viewport }: View): number {
    let largest = 0;
    let hasGlass = false;
    for (let i = 0; i < count; i++) hasGlass ||= bends(entities[i]);
    for (let i = 0, most = Math.min(MIN_AREA, (viewport.width * viewport.height) / 2); i < count; i++) {
      if (hasGlass && !bends(entities[i])) continue;
      const at = volumes.of(entities[i]);
      if (!(volumes.numbers[at + TRAITS] & IS_FLAT) || areaOf(volumes.outlines, entities[i]) <= most) continue;
      most = areaOf(volumes.outlines, (largest = entities[i]));
    }
    return largest;
  }

  function sideOfVolume(plane: Float64Array, entity: number, view: View): number {
    const at = volumes.of(entity);
    const cutterAt = volumes.of(cutter);
    const { numbers } = volumes;
    copyDirection(plane);
    const height = spanAlong(span, numbers, at)[0] + plane[3];
    const extent = span[1];
    const slack = slackAlong(span, numbers, at, cutterAt)[0];
    if (entity === cutter || Math.abs(height) + extent <= slack * 2) return Side.on;
    if (Math.abs(height) > extent + slack) return height < 0 ? Side.behind : Side.inFront;
    return mayCoincide(cutter, entity, view) ? Side.faceToFace : Side.both;
  }

  /** Returns the area that straddles the plane. A face in the plane must keep its tie, which only peeling gives it. */
  function part(cut: Cut, queue: Queue, behind: Queue, inFront: Queue, view: View): number {
    const { entities, count } = queue;
    const { spheres, facing } = scene.drawables;
    sides = grown(sides, facing.length);
    findSides(sides, queue, spheres, cut.plane);
    let area = 0;
    for (let i = 0; i < count; i++) {
      const entity = entities[i];
      if (sides[entity] !== Side.both) continue;
      // A crowd of billboards is not worth measuring.
      const isMeasured = facing[entity] === Facing.fixed || facing[entity] === facing[cutter] || volumes.has(entity);
      const side = (sides[entity] = cutter && isMeasured ? sideOfVolume(cut.plane, entity, view) : Side.both);
      if (side === Side.faceToFace) return Infinity;
      if (side === Side.on) append(cut.on, entity);
      if (side !== Side.both) continue;
      append(cut.straddling, entity);
      area += areaOf(volumes.outlines, entity);
    }
    filterQueue(behind, queue, sides, Side.behind);
    filterQueue(inFront, queue, sides, Side.inFront);
    return area;
  }

  function partAll(cut: Cut, { intruders, crowd }: Tangle, limit: number, view: View): boolean {
    resetQueue(cut.on, 0);
    resetQueue(cut.straddling, 0);
    const area = part(cut, intruders, cut.behind.intruders, cut.inFront.intruders, view);
    return area <= limit && area + part(cut, crowd, cut.behind.crowd, cut.inFront.crowd, view) <= limit;
  }

  return {
    alongIntruder(cut, tangle, view) {
      cutter = chooseCutter(tangle.intruders, view);
      if (!cutter || !setFaceNormal(volumes.numbers, volumes.of(cutter), 0)) return false;
      const height = centreAlong(volumes.numbers, volumes.of(cutter), direction[0], direction[1], direction[2]);
      const facing = eyeAlong(span, view)[0] < height ? -1 : 1;
      for (let k = 0; k < 3; k++) cut.plane[k] = direction[k] * facing;
      cut.plane[3] = -height * facing;
      return partAll(cut, tangle, areaOf(volumes.outlines, cutter) * MAX_STRADDLING, view);
    },
    inHalf(cut, tangle, view) {
      const { entities, count } = tangle.intruders;
      if (count < MIN_TO_HALVE) return false;
      const { 6: x, 7: y, 8: z } = view.axes;
      let height = 0;
      let area = 0;
      for (let i = 0; i < count; i++) {
        height += centreAlong(scene.drawables.spheres, entities[i] * 4, x, y, z) / count;
        area += areaOf(volumes.outlines, entities[i]);
      }
      cutter = 0;
      cut.plane.set([x, y, z, -height]);
      return partAll(cut, tangle, (area * (1 + tangle.crowd.count / count)) / 3, view);
    },
  };
}

/** The plane leans back a hair with depth, so that no row of pixels in a symmetrical scene lies exactly on it. */
const NUDGE = 1.37e-6;

/** Writes one side of a cut as a plane for the shader, which measures from the eye. */
export function writeClipPlane(planes: Float32Array, at: number, { plane }: Cut, side: number, view: View): void {
  const eye = view.uniforms.eyeOrigin as Float32Array;
  const eyeHeight = centreAlong(eye, 0, plane[0], plane[1], plane[2]) + plane[3];
  for (let k = 0; k < 3; k++) planes[at + k] = (plane[k] - view.axes[6 + k] * NUDGE) * side;
  planes[at + 3] = eyeHeight * side;
}
