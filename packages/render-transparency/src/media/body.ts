import { Facing, type Scene } from '@pellucid/core/plugin';
import { mat4, vec3 } from 'gl-matrix';
import { type BodyFit, bodyFitOf, squaredRadiusAt } from './fit-body.ts';

/** A measured mesh's body, where it is in this frame. */
export interface Body extends BodyFit {
  entity: number;
  toWorld: mat4;
  toLocal: mat4;
}

export const Overlap = { none: 0, partly: 1, wholly: 2 } as const;

/** A sheet's body starts this far under it, so that what lies on the water is surely outside. */
const SKIN = 1e-3;

const rows = new Float64Array(12);
/** A drawable's box in a body's space: its centre, and how far it reaches along each axis. */
const [centre, reach] = [0, 1].map(() => new Float64Array(3));
/** The same box in the world: its centre, and its three half-axes. */
const worldBox = new Float64Array(12);

/** Undefined if it has none, or if something other than its matrix places its vertices. */
export function placeBody(scene: Scene, entity: number): Body | undefined {
  const fit = scene.poseOf(entity) || scene.drawables.facing[entity] ? undefined : bodyFitOf(scene.shapeOf(entity));
  if (!fit) return undefined;
  scene.matrixOf(entity, rows);
  const world = Float64Array.from({ length: 16 }, (_, i) =>
    i % 4 === 3 ? Number(i === 15) : rows[(i % 4) * 4 + (i >> 2)],
  );
  const toWorld = mat4.multiply(world, world, fit.matrix) as Float64Array;
  if (fit.kind === 'sheet') standUpright(toWorld, scene.reachOf(entity) ?? 0);
  const toLocal = mat4.invert(new Float64Array(16), toWorld);
  return toLocal ? { ...fit, entity, toWorld, toLocal } : undefined;
}

/** Gives a sheet's y axis a length of 1, however the mesh is scaled, and raises it to the crests of its waves. */
function standUpright(toWorld: Float64Array, waves: number): void {
  const [x, y, z, origin] = [0, 4, 8, 12].map((at) => toWorld.subarray(at, at + 3));
  const normal = vec3.normalize([0, 0, 0], vec3.cross([0, 0, 0], z, x));
  if (vec3.dot(normal, y) < 0) vec3.negate(normal, normal);
  vec3.scaleAndAdd(origin, vec3.scaleAndAdd(origin, origin, y, 0.5), normal, waves - 0.5 - SKIN);
  y.set(normal);
}

/** A face's outward normal, and its offset. */
export function planeOfFace({ toLocal: m }: Body, axis: number, side: number): number[] {
  const length = Math.hypot(m[axis], m[4 + axis], m[8 + axis]);
  return [m[axis] * side, m[4 + axis] * side, m[8 + axis] * side, m[12 + axis] * side - 0.5].map(
    (part) => part / length,
  );
}

export const heightOver = (plane: ArrayLike<number>, point: ArrayLike<number>): number =>
  plane[0] * point[0] + plane[1] * point[1] + plane[2] * point[2] + plane[3];

/** About how far a point is outside the body; negative inside. */
export function distanceFrom(body: Body, point: Float64Array): number {
  const heights = [0, 1, 2].flatMap((axis) =>
    (body.kind === 'sheet' && axis === 1 ? [1] : [-1, 1]).map((side) =>
      heightOver(planeOfFace(body, axis, side), point),
    ),
  );
  if (body.kind !== 'round') return Math.max(...heights);
  const [x, y, z] = vec3.transformMat4([0, 0, 0], point, body.toLocal);
  const [a, b, c] = body.profile;
  const slope = [0, 1, 2].map(
    (k) => 2 * (x * body.toLocal[k * 4] + z * body.toLocal[k * 4 + 2]) - (b + 2 * c * y) * body.toLocal[k * 4 + 1],
  );
  return Math.max(...heights, (x * x + z * z - a - (b + c * y) * y) / (Math.hypot(...slope) + 1e-30));
}

function boxSphere({ drawables: { spheres } }: Scene, { toLocal: m }: Body, drawable: number): void {
  for (let k = 0, at = drawable * 4; k < 3; k++) {
    centre[k] = m[k] * spheres[at] + m[4 + k] * spheres[at + 1] + m[8 + k] * spheres[at + 2] + m[12 + k];
    reach[k] = spheres[at + 3] * Math.sqrt(m[k] ** 2 + m[4 + k] ** 2 + m[8 + k] ** 2);
  }
}

function boxMesh(scene: Scene, { toLocal: m }: Body, drawable: number): void {
  const { centreX, centreY, centreZ, halfX, halfY, halfZ } = scene.shapeOf(drawable).box;
  const waves = scene.reachOf(drawable) ?? 0;
  scene.matrixOf(drawable, rows);
  for (let k = 0; k < 3; k++) {
    worldBox[k] = rows[k * 4] * centreX + rows[k * 4 + 1] * centreY + rows[k * 4 + 2] * centreZ + rows[k * 4 + 3];
    worldBox[3 + k] = rows[k * 4] * halfX;
    worldBox[6 + k] = rows[k * 4 + 1] * halfY;
    worldBox[9 + k] = rows[k * 4 + 2] * halfZ;
  }
  for (let k = 0; k < 3; k++) {
    centre[k] = m[k] * worldBox[0] + m[4 + k] * worldBox[1] + m[8 + k] * worldBox[2] + m[12 + k];
    reach[k] = waves * Math.sqrt(m[k] ** 2 + m[4 + k] ** 2 + m[8 + k] ** 2);
    for (let at = 3; at < 12; at += 3)
      reach[k] += Math.abs(m[k] * worldBox[at] + m[4 + k] * worldBox[at + 1] + m[8 + k] * worldBox[at + 2]);
  }
}

function overlapOfBox({ kind, profile }: Body): number {
  // No mesh is taken out of a camera's view for a sheet, and all that is under its plane can show through it.
  if (kind === 'sheet') return centre[1] - reach[1] < 0.5 ? Overlap.partly : Overlap.none;
  let isWhole = true;
  let nearest = 0;
  let farthest = 0;
  for (let k = 0; k < 3; k++) {
    const off = Math.abs(centre[k]);
    if (off - reach[k] > 0.5) return Overlap.none;
    isWhole &&= off + reach[k] < 0.5;
    nearest += k === 1 ? 0 : Math.max(off - reach[k], 0) ** 2;
    farthest += k === 1 ? 0 : (off + reach[k]) ** 2;
  }
  const low = Math.max(centre[1] - reach[1], -0.5);
  const high = Math.min(centre[1] + reach[1], 0.5);
  const atLow = squaredRadiusAt(profile, low);
  const atHigh = squaredRadiusAt(profile, high);
  if (nearest > Math.max(atLow, atHigh, low < 0 && high > 0 ? profile[0] : 0)) return Overlap.none;
  return isWhole && farthest < Math.min(atLow, atHigh) ? Overlap.wholly : Overlap.partly;
}

/** How much of a drawable may lie in a body. When in doubt, it is partly there. */
export function overlapOf(scene: Scene, body: Body, drawable: number): number {
  boxSphere(scene, body, drawable);
  const bySphere = overlapOfBox(body);
  const hasOwnBox = scene.drawables.facing[drawable] === Facing.fixed && !scene.poseOf(drawable);
  if (bySphere !== Overlap.partly || !hasOwnBox) return bySphere;
  boxMesh(scene, body, drawable);
  return overlapOfBox(body);
}

/** The rows that take a place into a body's space, if it is measured from `origin`. */
const rowsOf = ({ toLocal: m }: Body, origin: ArrayLike<number>): number[][] =>
  [0, 1, 2].map((k) => [m[k], m[4 + k], m[8 + k], heightOver([m[k], m[4 + k], m[8 + k], m[12 + k]], origin)]);

/** Four vec4s for `bodySpan` and `isInBody`. */
export function writeBody(
  out: Float32Array,
  at: number,
  body: Body,
  origin: ArrayLike<number>,
  isEndless = false,
): void {
  const own = rowsOf(body, origin).map((row, k) => (isEndless && k !== 1 ? [0, 0, 0, 0] : row));
  const shape = body.kind === 'sheet' ? [body.entity + 1, 0, 0, 1e9] : [...body.profile, 0.5];
  out.set([...own.flat(), ...shape], at);
}
