import { Faces, Facing, RECORD_WORDS, type Scene, type View, createView, grown } from '@pellucid/core/plugin';
import { OUTPUT_SHIFT, Output, flagsAt } from '../flags.ts';
import type { Hull } from './hull.ts';
import { outlineVolume } from './outline.ts';
import { IDENTITY, posedHullOf } from './posed.ts';
import { AXES, CENTRE, COMMUTES, ENTITY, FAR, NEAR, REACH, ROUNDNESS, SIZE, STRIDE, TRAITS } from './volume.ts';
import { IS_CONVEX, IS_FLAT, IS_MOVING, IS_TWO_SIDED, OVERLAPS_ITSELF } from './volume.ts';
import { createSpan, direction, spanAlong } from './volume.ts';

/** The volumes of meshes in one view. Each is measured when it is first asked for. */
export interface Volumes {
  /** Replaced as it grows, so read it after `of`. */
  numbers: Float64Array;
  /** By entity. `of` writes its entity's. */
  outlines: Float32Array;
  /** Forgets all that has been measured. */
  begin(view: View): void;
  /** Where an entity's volume starts in `numbers`. */
  of(entity: number): number;
  has(entity: number): boolean;
  /** A new volume around several entities, that stands for the first. It overlaps itself no more than a shell does. */
  around(entities: Uint32Array, start: number, end: number): number;
}

/** Additive, multiply, screen and subtract. */
export const COMMUTING_KINDS = 4;

export function traitsOf({ isFlat, form }: Pick<Hull, 'isFlat' | 'form'>, faces: number, isMoving: boolean): number {
  const sides = faces === Faces.front ? 0 : IS_TWO_SIDED;
  if (isMoving) return sides | IS_MOVING | OVERLAPS_ITSELF;
  const isOrdered = faces === Faces.front ? form !== 'concave' : faces === Faces.backThenFront && form === 'outward';
  return (
    sides | (isFlat ? IS_FLAT : 0) | (form === 'concave' ? 0 : IS_CONVEX) | (isFlat || isOrdered ? 0 : OVERLAPS_ITSELF)
  );
}

const [world, rows] = [new Float64Array(12), new Float32Array(12)];
const span = createSpan();

function placeBox(numbers: Float64Array, at: number, box: Float64Array, m: Float32Array, from: number): void {
  for (let part = 0; part < 12; part += 3) {
    const x = box[part];
    const y = box[part + 1];
    const z = box[part + 2];
    const w = part === CENTRE ? 1 : 0;
    numbers[at + part] = m[from] * x + m[from + 1] * y + m[from + 2] * z + m[from + 3] * w;
    numbers[at + part + 1] = m[from + 4] * x + m[from + 5] * y + m[from + 6] * z + m[from + 7] * w;
    numbers[at + part + 2] = m[from + 8] * x + m[from + 9] * y + m[from + 10] * z + m[from + 11] * w;
  }
}

function measureSizeAndDepth(v: Float64Array, at: number, { axes, position }: View): void {
  const a = at + AXES;
  // prettier-ignore
  const
    ax = v[a],     ay = v[a + 1], az = v[a + 2],
    bx = v[a + 3], by = v[a + 4], bz = v[a + 5],
    cx = v[a + 6], cy = v[a + 7], cz = v[a + 8],
    aa = ax * ax + ay * ay + az * az, bb = bx * bx + by * by + bz * bz, cc = cx * cx + cy * cy + cz * cz;
  // Zero unless the box is sheared.
  const skew =
    Math.abs(ax * bx + ay * by + az * bz) +
    Math.abs(bx * cx + by * cy + bz * cz) +
    Math.abs(cx * ax + cy * ay + cz * az);
  const squaredRadius = Math.min(aa + bb + cc + 2 * skew, (Math.max(aa, bb, cc) + skew) * v[at + ROUNDNESS] ** 2);
  v[at + SIZE] = Math.sqrt(squaredRadius) + v[at + REACH];

  const { 6: x, 7: y, 8: z } = axes;
  const depth = (position[0] - v[at]) * x + (position[1] - v[at + 1]) * y + (position[2] - v[at + 2]) * z;
  const box =
    Math.abs(ax * x + ay * y + az * z) + Math.abs(bx * x + by * y + bz * z) + Math.abs(cx * x + cy * y + cz * z);
  const extent = Math.min(box + v[at + REACH], v[at + SIZE]);
  v[at + NEAR] = depth - extent;
  v[at + FAR] = depth + extent;
}

export function createVolumes(scene: Scene): Volumes {
  let view = createView();
  let end = 0;
  /** By entity. One holds only if the volume there names that entity, so they never need clearing. */
  let starts: Uint32Array = new Uint32Array(0);

  function add(entity: number): number {
    const at = end;
    if ((end += STRIDE) > volumes.numbers.length) volumes.numbers = grown(volumes.numbers, end * 2);
    volumes.numbers[at + ENTITY] = entity;
    return at;
  }

  function place(entity: number): Float32Array {
    rows.set(scene.matrixOf(entity, world, view));
    return rows;
  }

  function measure(entity: number): number {
    const at = (starts[entity] = add(entity));
    const { numbers } = volumes;
    const hull = posedHullOf(scene, entity);
    const reach = scene.reachOf(entity);
    const { facing, records } = scene.drawables;
    if (scene.poseOf(entity)?.isInWorld) placeBox(numbers, at, hull.box, IDENTITY, 0);
    else if (facing[entity] === Facing.fixed) placeBox(numbers, at, hull.box, records.floats, entity * RECORD_WORDS);
    else placeBox(numbers, at, hull.box, place(entity), 0);
    numbers[at + ROUNDNESS] = hull.roundness;
    numbers[at + REACH] = reach ?? 0;
    numbers[at + TRAITS] = traitsOf(hull, scene.drawables.faces[entity], reach !== undefined);
    const output = (records.bytes[flagsAt(entity)] >> OUTPUT_SHIFT) & 7;
    numbers[at + COMMUTES] = output >= Output.additive && output <= Output.subtract ? output - Output.additive + 1 : 0;
    measureSizeAndDepth(numbers, at, view);
    outlineVolume(volumes.outlines, entity, numbers, at, view);
    return at;
  }

  function around(entities: Uint32Array, from: number, to: number): number {
    const first = volumes.of(entities[from]);
    for (let i = from; i < to; i++) volumes.of(entities[i]);
    const at = add(entities[from]);
    const { numbers } = volumes;
    numbers.copyWithin(at, first, first + STRIDE);
    numbers[at + TRAITS] &= to - from > 1 ? 0 : ~OVERLAPS_ITSELF;
    if (to - from === 1) return at;

    numbers.fill(0, at, at + ENTITY);
    for (let k = 0; k < 3; k++) {
      let low = Infinity;
      let high = -Infinity;
      direction.fill(0)[k] = 1;
      for (let i = from; i < to; i++) {
        spanAlong(span, numbers, starts[entities[i]]);
        low = Math.min(low, span[0] - span[1]);
        high = Math.max(high, span[0] + span[1]);
      }
      numbers[at + k] = (low + high) / 2;
      numbers[at + AXES + k * 4] = (high - low) / 2;
    }
    numbers[at + ROUNDNESS] = Math.sqrt(3);
    numbers[at + TRAITS] = IS_TWO_SIDED;
    measureSizeAndDepth(numbers, at, view);
    outlineVolume(volumes.outlines, entities[from], numbers, at, view);
    return at;
  }

  const volumes: Volumes = {
    numbers: new Float64Array(0),
    outlines: new Float32Array(0),
    begin(next) {
      view = next;
      end = 0;
      starts = grown(starts, scene.drawables.queues.length);
      volumes.outlines = grown(volumes.outlines, starts.length * 4);
    },
    has: (entity) => starts[entity] < end && volumes.numbers[starts[entity] + ENTITY] === entity,
    of: (entity) => (volumes.has(entity) ? starts[entity] : measure(entity)),
    around,
  };
  return volumes;
}
