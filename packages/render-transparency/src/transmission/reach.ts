import { RECORD_WORDS, type Scene, type View } from '@pellucid/core/plugin';
import { overlap, widenOutline } from '../shape/outline.ts';
import { IS_CONVEX, IS_FLAT, NEAR, ROUNDNESS, SIZE, TRAITS } from '../shape/volume.ts';
import type { Volumes } from '../shape/volumes.ts';
import { type GlassFacts, Needs } from './needs.ts';
import { MAX_COPIES, type Step } from './step.ts';

/** The outlines that `findReach` writes. */
export const Reach = {
  /** All that the glass may read. */
  possible: 0,
  /** All that it does read, unless its normals are bumped. */
  likely: 1,
} as const;

/** Perspective stretches an offset toward the edge of the screen. */
const SLANT = 1.25;
/** For the filter, and the search for what is in front. */
const RIM = 4;
/** A ball this round bends each ray toward its middle. */
const BALL = 1.05;

/** A cubic filter reaches two texels of the mipmap that it reads, and that may start anywhere. */
export const blurMarginOf = (blur: number): number => (blur > 1 ? 2.5 * 2 ** Math.ceil(Math.log2(blur)) : 0);

function greatestScaleOf({ drawables }: Scene, entity: number): number {
  const m = drawables.records.floats;
  let most = 0;
  for (let at = entity * RECORD_WORDS; at < entity * RECORD_WORDS + 3; at++)
    most = Math.max(most, m[at] ** 2 + m[at + 4] ** 2 + m[at + 8] ** 2);
  return Math.sqrt(most);
}

function writeWidened(to: Float32Array, at: number, from: Float32Array, entity: number, by: number, view: View): void {
  for (let axis = 0; axis < 2; axis++) {
    const size = axis ? view.viewport.height : view.viewport.width;
    to[at * 4 + axis] = Math.max(from[entity * 4 + axis] - by, 0);
    to[at * 4 + 2 + axis] = Math.min(from[entity * 4 + 2 + axis] + by, size);
  }
}

/** Writes where on the screen the rays of a piece of glass can end. */
export function findReach(
  reach: Float32Array,
  scene: Scene,
  { needsOf, sizes }: GlassFacts,
  volumes: Volumes,
  entity: number,
  view: View,
): void {
  const at = volumes.of(entity);
  const { numbers, outlines } = volumes;
  const { width, height } = view.viewport;
  const owner = scene.ownerOf(entity);
  const thickness = sizes[owner * 2] * greatestScaleOf(scene, entity);
  const focal = Math.max(Math.abs(view.projection[0]) * width, Math.abs(view.projection[5]) * height) / 2;
  const distance = view.isOrthographic ? 1 : Math.max(numbers[at + NEAR], 1e-9);
  const bend = needsOf(entity) & Needs.walls ? Infinity : (thickness * focal * SLANT) / distance;
  const blur = blurMarginOf(sizes[owner * 2 + 1] * height);
  const isBall =
    (numbers[at + TRAITS] & (IS_CONVEX | IS_FLAT)) === IS_CONVEX &&
    numbers[at + ROUNDNESS] < BALL &&
    thickness <= numbers[at + SIZE] * 2 * BALL &&
    bend < Infinity;
  writeWidened(reach, Reach.possible, outlines, entity, bend + blur + RIM, view);
  writeWidened(reach, Reach.likely, outlines, entity, (isBall ? 0 : bend) + blur, view);
}

const joined = new Float32Array(4);

/** Adds an outline to what a step reads. Copies that meet become one, so that each pixel lies in one at most. */
export function addReach(step: Step, reach: Float32Array): void {
  const { reaches } = step;
  widenOutline(reaches, MAX_COPIES, reach, 0);
  for (let k = 0; k < 4; k++) joined[k] = reach[k];
  for (let copy = step.reachCount - 1; copy >= 0; copy--) {
    if (!overlap(reaches, copy, joined, 0) && (copy > 0 || step.reachCount < MAX_COPIES)) continue;
    widenOutline(joined, 0, reaches, copy);
    reaches.copyWithin(copy * 4, (step.reachCount - 1) * 4, step.reachCount * 4);
    copy = --step.reachCount;
  }
  reaches.set(joined, step.reachCount++ * 4);
}
