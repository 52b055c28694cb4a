import { Faces, type Queue, type View, grown } from '@pellucid/core/plugin';
import { toPixels } from '../../screen/region.ts';
import type { TechniqueContext } from '../technique.ts';
import { type Hull, hullOf } from './hull.ts';

/** Offsets into an entity's volume, which is a box and an ellipsoid in world space and a rectangle on the screen. */
export const CENTRE = 0;
export const AXES = 3;
const ROUNDNESS = 12;
export const REACH = 13;
/** Lengths below this are rounding. */
export const SLACK = 14;
export const NEAR = 15;
export const FAR = 16;
/** Left, bottom, right and top, in pixels from the viewport's corner. */
export const RECT = 17;
export const TRAITS = 21;
/** Two entities whose number here is the same, and not 0, give the same picture in either order. */
export const COMMUTES = 22;
export const STRIDE = 23;

export const IS_FLAT = 1;
export const IS_TWO_SIDED = 2;
export const OVERLAPS_ITSELF = 4;

const COMMUTING_BLENDS: Record<string, number> = { additive: 1, multiply: 2, screen: 3, subtract: 4 };

/** How far a volume reaches from its centre along a unit direction. */
export function extentAlong(volumes: Float64Array, at: number, x: number, y: number, z: number): number {
  let box = 0;
  let ellipsoid = 0;
  for (let axis = at + AXES; axis < at + AXES + 9; axis += 3) {
    const along = volumes[axis] * x + volumes[axis + 1] * y + volumes[axis + 2] * z;
    box += Math.abs(along);
    ellipsoid += along * along;
  }
  return Math.min(box, Math.sqrt(ellipsoid) * volumes[at + ROUNDNESS]) + volumes[at + REACH];
}

export const centreAlong = (volumes: Float64Array, at: number, x: number, y: number, z: number): number =>
  volumes[at] * x + volumes[at + 1] * y + volumes[at + 2] * z;

export const areaOf = (volumes: Float64Array, at: number): number =>
  (volumes[at + RECT + 2] - volumes[at + RECT]) * (volumes[at + RECT + 3] - volumes[at + RECT + 1]);

function traitsOf({ isFlat, form }: Hull, faces: number, isDisplaced: boolean): number {
  const isOrdered = faces === Faces.front ? form !== 'concave' : faces === Faces.backThenFront && form === 'outward';
  const overlapsItself = isDisplaced || !(isFlat || isOrdered);
  return (
    (isFlat && !isDisplaced ? IS_FLAT : 0) |
    (faces === Faces.front ? 0 : IS_TWO_SIDED) |
    (overlapsItself ? OVERLAPS_ITSELF : 0)
  );
}

const world = new Float64Array(12);
/** For each of x, y and w in clip space: the centre, then the three half-axes. */
const clip = new Float64Array(12);

function placeBox(volumes: Float64Array, at: number, box: Float64Array): void {
  let size = 0;
  for (let part = 0; part < 12; part += 3) {
    for (let k = 0; k < 3; k++) {
      const turned = world[k * 4] * box[part] + world[k * 4 + 1] * box[part + 1] + world[k * 4 + 2] * box[part + 2];
      size += Math.abs((volumes[at + part + k] = turned + (part === CENTRE ? world[k * 4 + 3] : 0)));
    }
  }
  volumes[at + SLACK] = size * 1e-6;
}

function placeOnScreen(volumes: Float64Array, at: number, { viewProjection: m, viewport }: View): void {
  for (let k = 0; k < 3; k++) {
    const row = k === 2 ? 3 : k;
    for (let part = 0; part < 4; part++) {
      clip[k * 4 + part] =
        centreAlong(volumes, at + part * 3, m[row], m[4 + row], m[8 + row]) + (part ? 0 : m[12 + row]);
    }
  }
  const reach = volumes[at + REACH];
  for (let axis = 0; axis < 2; axis++) {
    const sideways = reach && reach * Math.hypot(m[axis], m[4 + axis], m[8 + axis]);
    const forward = reach && reach * Math.hypot(m[3], m[7], m[11]);
    let low = Infinity;
    let high = -Infinity;
    for (let corner = 0; corner < 8; corner++) {
      const i = corner & 1 ? 1 : -1;
      const j = corner & 2 ? 1 : -1;
      const k = corner & 4 ? 1 : -1;
      const position = clip[axis * 4] + i * clip[axis * 4 + 1] + j * clip[axis * 4 + 2] + k * clip[axis * 4 + 3];
      const w = clip[8] + i * clip[9] + j * clip[10] + k * clip[11];
      // A corner behind the camera could be anywhere on the screen.
      const margin = w > forward ? (sideways + Math.abs(position / w) * forward) / (w - forward) : Infinity;
      low = Math.min(low, w > forward ? position / w - margin : -1);
      high = Math.max(high, w > forward ? position / w + margin : 1);
    }
    const size = axis ? viewport.height : viewport.width;
    volumes[at + RECT + axis] = toPixels(low, 0, size);
    volumes[at + RECT + 2 + axis] = toPixels(high, 0, size);
  }
}

/** Returns the volumes of a queue's entities, `STRIDE` numbers each, in `volumes` if that is long enough. */
export function measureVolumes(
  old: Float64Array,
  { scene, blendOf }: TechniqueContext,
  view: View,
  queue: Queue,
): Float64Array {
  const volumes = grown(old, queue.count * STRIDE);
  const { axes, position } = view;
  const eyeHeight = position[0] * axes[6] + position[1] * axes[7] + position[2] * axes[8];
  for (let i = 0, at = 0; i < queue.count; i++, at += STRIDE) {
    const entity = queue.entities[i];
    const hull = hullOf(scene.shapeOf(entity));
    const reach = scene.reachOf(entity);
    scene.matrixOf(entity, world, view);
    placeBox(volumes, at, hull.box);
    volumes[at + ROUNDNESS] = hull.roundness;
    volumes[at + REACH] = reach ?? 0;
    volumes[at + TRAITS] = traitsOf(hull, scene.drawables.faces[entity], reach !== undefined);
    volumes[at + COMMUTES] = COMMUTING_BLENDS[blendOf(entity)] ?? 0;

    const depth = eyeHeight - centreAlong(volumes, at, axes[6], axes[7], axes[8]);
    const extent = extentAlong(volumes, at, axes[6], axes[7], axes[8]);
    const thickness = extent > volumes[at + SLACK] / 4 ? extent : 0;
    volumes[at + NEAR] = Math.fround(depth - thickness);
    volumes[at + FAR] = Math.fround(depth + thickness);
    placeOnScreen(volumes, at, view);
  }
  return volumes;
}
