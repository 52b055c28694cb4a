import { grown } from '@pellucid/core/plugin';
import { SPANS, createCurve, readCurve } from '../shared/curves.ts';
import type { TrailComponent } from './component.ts';

/** Offsets into a point's numbers, which start with its position. */
export const BORN = 3;
/** How far the entity had come. */
export const TRAVELLED = 4;
/** 1 if the ribbon runs to it from the point before. */
export const IS_JOINED = 5;
export const POINT = 6;

/** Past this many, the oldest go early. */
const MAX_POINTS = 4096;

/** Where a trail has been. The last point is its head, which follows the entity until it is far enough to stay. */
export interface Path {
  points: Float64Array;
  count: number;
  age: number;
  /** Whether the head is where the entity was when time last passed. */
  isFollowing: boolean;
  /** The entity whose `Mesh` is its look. */
  carrier: number;
}

export const createPath = (): Path => ({
  points: new Float64Array(0),
  count: 0,
  age: 0,
  isFollowing: false,
  carrier: 0,
});

const widths = createCurve();

function spacingOf(Trail: TrailComponent, entity: number): number {
  if (Trail.spacing[entity] > 0) return Trail.spacing[entity];
  let widest = 0;
  readCurve(widths, Trail.width, entity);
  for (let i = 0; i < SPANS; i++) if (widths[i] > widest) widest = widths[i];
  return widest / 2;
}

const apart = (points: Float64Array, a: number, b: number): number =>
  Math.sqrt((points[a] - points[b]) ** 2 + (points[a + 1] - points[b + 1]) ** 2 + (points[a + 2] - points[b + 2]) ** 2);

/** Whether the last stretch is too short to make a clean corner with. */
export function hasShortHead({ points, count }: Path, Trail: TrailComponent, entity: number): boolean {
  const head = (count - 1) * POINT;
  return count > 1 && points[head + IS_JOINED] === 1 && apart(points, head, head - POINT) < spacingOf(Trail, entity);
}

function moveHead({ points, count, age }: Path, rows: Float64Array, isJoined: boolean): void {
  const head = (count - 1) * POINT;
  for (let k = 0; k < 3; k++) points[head + k] = rows[k * 4 + 3];
  points[head + BORN] = age;
  points[head + IS_JOINED] = Number(isJoined);
  points[head + TRAVELLED] = isJoined ? points[head - POINT + TRAVELLED] + apart(points, head, head - POINT) : 0;
}

function follow(path: Path, Trail: TrailComponent, entity: number, rows: Float64Array): void {
  const { points, isFollowing } = path;
  const head = (path.count - 1) * POINT;
  if (isFollowing && points[head] === rows[3] && points[head + 1] === rows[7] && points[head + 2] === rows[11]) {
    // A head that is all there is starts its life only when the entity leaves it.
    if (!points[head + IS_JOINED]) points[head + BORN] = path.age;
    return;
  }
  if (!isFollowing || !hasShortHead(path, Trail, entity)) path.points = grown(points, ++path.count * POINT);
  moveHead(path, rows, isFollowing);
}

/** A point stays for as long as the stretch from it shows at all, and the head for as long as it follows. */
function dropExpired(path: Path, lifetime: number): void {
  const { points, count, age } = path;
  let gone = Math.max(count - MAX_POINTS, 0);
  for (; gone < count - Number(path.isFollowing); gone++) {
    const next = (gone + 1) * POINT;
    if (gone + 1 < count && points[next + IS_JOINED] && age - points[next + BORN] < lifetime) break;
  }
  if (gone === 0) return;
  points.copyWithin(0, gone * POINT, count * POINT);
  points[IS_JOINED] = 0;
  path.count -= gone;
  if (path.count === 1) points[BORN] = age;
}

export function stepPath(path: Path, Trail: TrailComponent, entity: number, rows: Float64Array, dt: number): void {
  const emits = Trail.emitting[entity] !== 0 && Number.isFinite(rows[3] + rows[7] + rows[11]);
  // A pick takes a step of no time between a move and its frame.
  if (dt === 0 && path.isFollowing) return;
  path.age += dt;
  if (emits) follow(path, Trail, entity, rows);
  path.isFollowing = emits;
  dropExpired(path, Trail.lifetime[entity]);
}
