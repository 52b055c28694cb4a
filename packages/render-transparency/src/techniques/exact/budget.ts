import { type Queue, type Scene, grown } from '@pellucid/core/plugin';
import { areaOf } from '../../shape/outline.ts';
import type { Volumes } from '../../shape/volumes.ts';
import type { Peeling } from '../peel/peeling.ts';
import { findsFor } from '../peel/schedule.ts';
import { trianglesOf } from '../peel/survey.ts';

/**
 * What one frame may draw beyond what `sorted` would. Both its triangles and its whole work keep within it.
 *
 * Each border of a peeling puts one more layer right, from the front. Borders are bought one at a time, always the one
 * that mends the most visible area for its cost, until no more fit. The layers behind them stay in sorted order.
 *
 *     layer            1   2   3   4   5
 *     large tangle     ①   ②   ④   ·   ·          ① bought first   · not bought
 *     small tangle     ③   ·   ·
 */
export interface Budget {
  open(sorted: Queue, multiple: number): void;
  /** How many more times a queue could be drawn. */
  timesFor(queue: Queue): number;
  /** Pays for drawing a queue once more. Returns false, and pays nothing, if it cannot. */
  payFor(queue: Queue): boolean;
  /** Gives the peelings their borders. `memory` holds by entity how many each had in the view's last frame. */
  share(peelings: Peeling[], count: number, maxLayers: number, memory: Memory): void;
}

export interface Memory {
  borders: Uint8Array;
}

/** A triangle is taken to be as much work as this many pixels. */
const TRIANGLE_WORK = 16;
/** A peeled pixel also reads a border or two. */
const PEELED_PIXEL_WORK = 1.2;
/** Both sides in one pass are half the triangles, but none of them is culled, so each is this much more work. */
const UNCULLED_EXTRA = 0.5;
/** About how much of what is behind it a layer lets through. */
const SHOWING = 0.6;
/** A border that a tangle did not have in the last frame must leave this share of the budget, so it does not flicker. */
const RESERVE = 0.05;
const HELD_BONUS = 1.5;

export function createBudget(scene: Scene, volumes: Volumes): Budget {
  /** Each is triangles, then work. */
  const [whole, left, cost] = [new Float64Array(2), new Float64Array(2), new Float64Array(2)];
  let held: Int32Array = new Int32Array(0);
  let isLimited = false;

  function weigh({ entities, count }: Queue): void {
    cost.fill(0);
    for (let i = 0; i < count; i++) {
      cost[0] += trianglesOf(scene, entities[i]);
      cost[1] += areaOf(volumes.outlines, entities[i]);
    }
    cost[1] += cost[0] * TRIANGLE_WORK;
  }

  /** One more border takes a search of the intruders, and one more slab. */
  function weighBorder({ intruders, crowd, borders, rects, areTwoSided }: Peeling): void {
    const { width, height } = rects[borders + 1];
    const findsAgain = Math.max(findsFor(borders + 1) - findsFor(borders) - 1, 0);
    const pixelsOf = ({ pixels, counts }: typeof crowd, slab: number): number =>
      Math.min(pixels[slab], counts[slab] * width * height);
    const { triangles } = intruders;
    // A tail has its faces in order, so it takes all their triangles. It moves back by one slab.
    const searched = (triangles[borders] * 2 + findsAgain * triangles[0]) * (areTwoSided ? 0.5 : 1);
    const unculled = areTwoSided ? searched * UNCULLED_EXTRA : 0;
    cost[0] = Math.max(searched + triangles[borders + 1] - triangles[borders], 0) + crowd.triangles[borders + 1];
    const found = pixelsOf(intruders, borders) + findsAgain * intruders.pixels[0];
    const blended = pixelsOf(intruders, borders + 1) + pixelsOf(crowd, borders + 1);
    cost[1] = (found + blended) * PEELED_PIXEL_WORK + (cost[0] + unculled) * TRIANGLE_WORK;
  }

  const fits = (reserve = 0): boolean =>
    cost[0] <= left[0] - whole[0] * reserve && cost[1] <= left[1] - whole[1] * reserve;

  function pay(): void {
    left[0] -= cost[0];
    left[1] -= cost[1];
  }

  /** The area that the next border puts right, as far as the layers before it let it show, for what it costs. */
  function worthOfBorder(peeling: Peeling, heldBorders: number, maxLayers: number): number {
    const { intruders, borders, rects } = peeling;
    if (borders >= Math.min(peeling.needed, peeling.visible, maxLayers)) return -1;
    weighBorder(peeling);
    const isNew = heldBorders >= 0 && borders >= heldBorders;
    if (!fits(isNew ? RESERVE : 0)) return -1;
    const area = Math.min(intruders.pixels[borders], rects[borders + 1].width * rects[borders + 1].height);
    const price = Math.max(cost[0] / whole[0], cost[1] / whole[1]) + 1e-9;
    return (area * SHOWING ** borders * (isNew ? 1 : HELD_BONUS)) / price || 0;
  }

  function grantBest(peelings: Peeling[], count: number, maxLayers: number): boolean {
    let [best, most] = [-1, -1];
    for (let i = 0; i < count; i++) {
      const worth = worthOfBorder(peelings[i], held[i], maxLayers);
      if (worth > most) [best, most] = [i, worth];
    }
    if (best < 0) return false;
    weighBorder(peelings[best]);
    pay();
    peelings[best].borders++;
    return true;
  }

  function shareLimited(peelings: Peeling[], count: number, maxLayers: number, memory: Memory): void {
    // Stored plus one, so that 0 is a mesh that was in no tangle.
    const last = (memory.borders = grown(memory.borders, scene.drawables.queues.length));
    held = grown(held, count).fill(-1);
    for (let i = 0; i < count; i++) {
      const { entities, count: members } = peelings[i].intruders.queue;
      for (let k = 0; k < members; k++) held[i] = Math.max(held[i], last[entities[k]] - 1);
      peelings[i].borders = 0;
    }
    while (grantBest(peelings, count, maxLayers));
    last.fill(0);
    for (let i = 0; i < count; i++) {
      const { entities, count: members } = peelings[i].intruders.queue;
      for (let k = 0; k < members; k++) last[entities[k]] = peelings[i].borders + 1;
    }
  }

  return {
    open(sorted, multiple) {
      isLimited = multiple < Infinity;
      if (isLimited) weigh(sorted);
      for (let k = 0; isLimited && k < 2; k++) left[k] = (whole[k] = cost[k] * multiple) - cost[k];
    },
    timesFor(queue) {
      if (!isLimited) return Infinity;
      weigh(queue);
      return Math.min(left[0] / (cost[0] + 1e-9), (left[1] + 1e-9) / (cost[1] + 1e-9));
    },
    payFor(queue) {
      if (!isLimited) return true;
      weigh(queue);
      if (!fits()) return false;
      pay();
      return true;
    },
    share(peelings, count, maxLayers, memory) {
      if (isLimited) return shareLimited(peelings, count, maxLayers, memory);
      for (let i = 0; i < count; i++)
        peelings[i].borders = Math.min(peelings[i].needed, peelings[i].visible, maxLayers);
    },
  };
}
