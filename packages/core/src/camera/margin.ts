import { BOX_WORDS, type Blocks } from '../scene/blocks.ts';
import type { View } from '../scene/view.ts';
import { FAR_PLANE, type Frustum, PLANE_WORDS, heightOfBox } from './frustum.ts';

/** Smaller scenes are culled exactly. */
const MIN_BLOCKS = 16;
/** A margin is made to last this many frames at the camera's speed, but is at most this share of the view's depth. */
const [FRAMES, MAX_SHARE] = [32, 0.05];

/**
 * Under a moving camera some mesh crosses the frustum in every frame, and its whole queue would be packed again. So
 * blocks that need no sorting are culled by a wider frustum, which is held for as long as the true one stays inside it:
 *
 *     ╲  ╲         ╱ ╱
 *      ╲  ╲  now  ╱ ╱ held
 *       ╲  ╲     ╱ ╱
 */
export interface Margin {
  readonly held: Frustum;
  /** Follows the frustum, and returns whether `held` has changed. */
  follow(view: View, frustum: Frustum, blocks: Blocks, isLoose: (block: number) => boolean): boolean;
}

export function createMargin(): Margin {
  const [held, last, gaps] = [0, 0, 0].map(() => new Float64Array(PLANE_WORDS));
  const box = new Float32Array(BOX_WORDS);
  let width = 0;

  /** Makes `box` that of all the loose blocks' spheres, and returns how many blocks there are. */
  function gather({ count, boxes }: Blocks, isLoose: (block: number) => boolean): number {
    let total = 0;
    box.fill(Infinity).fill(-Infinity, 3);
    for (let block = 0, at = 0; block < count; block++, at += BOX_WORDS) {
      if (!isLoose(block)) continue;
      total++;
      for (let k = 0; k < 3; k++) {
        box[k] = Math.min(box[k], boxes[at + k]);
        box[k + 3] = Math.max(box[k + 3], boxes[at + k + 3]);
      }
    }
    return total;
  }

  /** How far a plane of `inner` has moved out past that of `outer`, anywhere in the box. */
  function overshoot(inner: Frustum, outer: Frustum): number {
    let most = -Infinity;
    for (let i = 0; i < PLANE_WORDS; i++) gaps[i] = inner[i] - outer[i];
    for (let at = 0; at < PLANE_WORDS; at += 4) most = Math.max(most, heightOfBox(gaps, at, box, 0, 1));
    return most;
  }

  function widthFor({ position: [x, y, z] }: View, frustum: Frustum): number {
    const [farX, farY, farZ, offset] = frustum.subarray(FAR_PLANE);
    const across = Math.hypot(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
    const most = MAX_SHARE * Math.min(across, farX * x + farY * y + farZ * z + offset);
    const step = overshoot(frustum, last);
    // After a leap, or at a speed that would use it up at once, a margin would only draw more.
    return step > 0 && step * 2 < most ? Math.min(step * FRAMES, most) : 0;
  }

  return {
    held,
    follow(view, frustum, blocks, isLoose) {
      const isLarge = gather(blocks, isLoose) >= MIN_BLOCKS;
      const hasMoved = frustum.some((number, i) => number !== last[i]);
      // A frustum that has shrunk, as in a zoom, must not go on drawing all that it once saw.
      const holds = isLarge && overshoot(frustum, held) <= 0 && overshoot(held, frustum) <= 2 * width;
      const changes = !holds && (hasMoved || width > 0);
      if (changes) {
        width = isLarge ? widthFor(view, frustum) : 0;
        held.set(frustum);
        for (let at = 3; at < PLANE_WORDS; at += 4) held[at] += width;
      }
      last.set(frustum);
      return changes;
    },
  };
}
