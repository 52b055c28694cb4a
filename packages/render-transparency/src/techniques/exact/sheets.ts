import { Facing, type Queue, type Shape, type View, createView } from '@pellucid/core/plugin';
import { type Hull, hullOf } from '../../shape/hull.ts';
import { ANGLE_ROUNDING, AXES, centreAlong, direction, setCross } from '../../shape/volume.ts';
import type { PixelContext } from '../pixel-context.ts';

/** A sheet is a flat mesh that stays flat, and is no member of a shell. */
export interface Sheets {
  /** Sets `normal` to the one that most of a queue's sheets share, going by a sample. Returns false if there is none. */
  findCommonNormal(normal: Float64Array, view: View, queue: Queue): boolean;
  faceAlong(view: View, normal: Float64Array): void;
  /** Whether a mesh is a sheet with that normal. If so, `sheet` starts with a point of it. */
  isParallel(entity: number): boolean;
}

/** The centre of the sheet last looked at, and its two half-axes. */
export const sheet = new Float64Array(9);

const SAMPLES = 32;
const UNKNOWN = -1;

export function createSheets({ scene, shells }: PixelContext): Sheets {
  const world = new Float64Array(12);
  const normals = new Float64Array(SAMPLES * 3);
  /** By Facing: whether a billboard's card is parallel. One tells for all, which spares a crowd its matrices. */
  const areCardsParallel = new Int8Array(3);
  let view = createView();
  let normal: Float64Array;
  let lastShape: Shape | undefined;
  let hull: Hull;

  function isSheet(entity: number): boolean {
    const shape = scene.shapeOf(entity);
    if (shape !== lastShape) hull = hullOf((lastShape = shape));
    return hull.isFlat && scene.reachOf(entity) === undefined && !scene.poseOf(entity) && shells.idOf(entity) === 0;
  }

  function place(entity: number): void {
    scene.matrixOf(entity, world, view);
    for (let part = 0; part < 9; part += 3) {
      for (let k = 0; k < 3; k++) {
        sheet[part + k] = centreAlong(hull.box, part, world[k * 4], world[k * 4 + 1], world[k * 4 + 2]);
      }
    }
    for (let k = 0; k < 3; k++) sheet[k] += world[k * 4 + 3];
  }

  function liesAcross(axis: number): boolean {
    const rise = centreAlong(sheet, axis, normal[0], normal[1], normal[2]);
    return rise * rise <= centreAlong(sheet, axis, sheet[axis], sheet[axis + 1], sheet[axis + 2]) * ANGLE_ROUNDING ** 2;
  }

  function sampleNormals({ entities, count }: Queue): number {
    let found = 0;
    for (let i = 0; i < SAMPLES; i++) {
      const entity = entities[Math.floor(((i + 0.5) * count) / SAMPLES)];
      if (!isSheet(entity)) continue;
      place(entity);
      if (setCross(sheet, AXES, AXES + 3)) normals.set(direction, found++ * 3);
    }
    return found;
  }

  return {
    findCommonNormal(common, nextView, queue) {
      view = nextView;
      const found = sampleNormals(queue);
      let most = 1;
      for (let at = 0; at < found * 3; at += 3) {
        let votes = 0;
        for (let other = 0; other < found * 3; other += 3) {
          if (Math.abs(centreAlong(normals, other, normals[at], normals[at + 1], normals[at + 2])) > 1 - 1e-12) votes++;
        }
        if (votes <= most) continue;
        most = votes;
        const sign = centreAlong(normals, at, view.axes[6], view.axes[7], view.axes[8]) > 0 ? -1 : 1;
        for (let k = 0; k < 3; k++) common[k] = normals[at + k] * sign;
      }
      return most > 1;
    },
    faceAlong(nextView, nextNormal) {
      view = nextView;
      normal = nextNormal;
      areCardsParallel.fill(UNKNOWN);
    },
    isParallel(entity) {
      if (!isSheet(entity)) return false;
      const { facing, spheres } = scene.drawables;
      const kind = hull.isCard && facing[entity] !== Facing.custom ? facing[entity] : Facing.fixed;
      if (kind !== Facing.fixed && areCardsParallel[kind] !== UNKNOWN) {
        sheet[0] = spheres[entity * 4];
        sheet[1] = spheres[entity * 4 + 1];
        sheet[2] = spheres[entity * 4 + 2];
        return areCardsParallel[kind] === 1;
      }
      place(entity);
      const isParallel = liesAcross(AXES) && liesAcross(AXES + 3);
      // One that is scaled to a line is parallel to too much.
      if (setCross(sheet, AXES, AXES + 3)) areCardsParallel[kind] = Number(isParallel);
      return isParallel;
    },
  };
}
