import { type Queue, type Scene, type Store, type View, createRadixSort, grown, readOnly } from '@pellucid/core/plugin';
import type { TransparencyComponent } from '../component.ts';
import { REORDERED } from '../flags.ts';
import type { Decals } from './decals.ts';

export const SORT_KEYS = ['auto', 'distance', 'depth', 'none'] as const;

/** 'auto' is distance in a perspective view and depth in an orthographic one. 'none' keeps spawn order. */
export type SortBy = (typeof SORT_KEYS)[number];

/** Sorts a queue that is in spawn order. Returns whether its entities differ in `order`. */
export type DepthSort = (queue: Queue, view: View, sortBy: SortBy) => boolean;

/**
 * The queue ends up in the order of
 *
 *     order (int32, rising) | distance + bias (float32, falling) | spawn order
 *
 * by stable sorts from the last part to the first. Spawn order is how the queue arrives, and `order` is skipped when
 * all have the same, so a frame usually takes one sort of 32 bits.
 */
export function createDepthSort(scene: Scene, store: Store<TransparencyComponent>, decals: Decals): DepthSort {
  const Transparency = readOnly(store.component);
  const sort = createRadixSort();
  let keys: Float32Array = new Float32Array(0);

  function writeDistances({ entities, count }: Queue, { position }: View): void {
    const { spheres } = scene.drawables;
    const [eyeX, eyeY, eyeZ] = position;
    const out = keys;
    for (let i = 0; i < count; i++) {
      const at = entities[i] * 4;
      const x = spheres[at] - eyeX;
      const y = spheres[at + 1] - eyeY;
      const z = spheres[at + 2] - eyeZ;
      out[i] = -Math.sqrt(x * x + y * y + z * z);
    }
  }

  function writeDepths({ entities, count }: Queue, { viewMatrix: m }: View): void {
    const { spheres } = scene.drawables;
    for (let i = 0; i < count; i++) {
      const at = entities[i] * 4;
      keys[i] = m[2] * spheres[at] + m[6] * spheres[at + 1] + m[10] * spheres[at + 2] + m[14];
    }
  }

  /** A member of a fading hierarchy may have no Transparency, and then has neither bias nor order. */
  function addBiases({ entities, count }: Queue): boolean {
    const { bias, order } = Transparency;
    const { present } = store;
    let allOrders = 0;
    for (let i = 0; i < count; i++) {
      const entity = scene.ownerOf(entities[i]);
      if (present[entity] !== 1) continue;
      keys[i] -= bias[entity];
      allOrders |= order[entity];
    }
    return allOrders !== 0;
  }

  function sortByOrder({ entities, count }: Queue): void {
    const orders = new Int32Array(keys.buffer);
    for (let i = 0; i < count; i++) {
      const entity = scene.ownerOf(entities[i]);
      orders[i] = store.present[entity] ? Transparency.order[entity] : 0;
    }
    sort(entities, orders, count);
  }

  return (queue, view, sortBy) => {
    keys = grown(keys, queue.count);
    if (sortBy === 'depth' || (sortBy === 'auto' && view.isOrthographic)) writeDepths(queue, view);
    else writeDistances(queue, view);
    const hasOrders = scene.hasAny(REORDERED) && addBiases(queue);
    if (sortBy !== 'none') {
      decals.raiseKeys(queue, keys, view);
      sort(queue.entities, keys, queue.count);
    }
    if (hasOrders) sortByOrder(queue);
    return hasOrders;
  };
}
