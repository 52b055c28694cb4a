import { Faces } from '../scene/drawables.ts';
import { MAX_PAGES } from '../scene/page-room.ts';
import type { OwnScene } from '../scene/scene.ts';
import type { View } from '../scene/view.ts';
import { grown } from '../support/arrays.ts';
import { type Queue, copyQueue, createQueue, isKeptSince, keepQueue } from '../support/queue.ts';
import { createRadixSort } from '../support/radix-sort.ts';
import { MIN_STREAK_INDICES } from './merger.ts';

type GroupedQueue = (view: View) => Queue;

export interface Grouper {
  /** Puts a queue in an order that needs few draw calls. */
  group(queue: Queue): void;
  /** Gives those of a view's visible meshes that have a queue bit, grouped. It works only when they have changed. */
  groupedQueue(queueBit: number): GroupedQueue;
}

interface Entry {
  readonly queue: Queue;
  /** The same, in spawn order. */
  readonly members: Queue;
  /** The revisions of the visible meshes and of the styles that it was made from, and its own after that. */
  from: number;
  style: number;
  leftAt: number;
}

function areEqual({ entities, count }: Queue, other: Queue): boolean {
  let i = 0;
  while (i < count && count === other.count && entities[i] === other.entities[i]) i++;
  return i === other.count && i === count;
}

/**
 * For meshes whose order does not show, because they write depth. The key is
 *
 *     material (7 bits) | state (3) | one-sided (1) | heavy geometry (12) | mirrored (1) | page ÷ 8, or last map page (7)
 *
 * Ids that are cut short may collide, which costs draw calls but no correctness. Equal keys keep spawn order.
 */
export function createGrouper(scene: OwnScene): Grouper {
  const sort = createRadixSort();
  const selected = createQueue();
  let keys: Int32Array = new Int32Array(0);

  function group({ entities, count }: Queue): void {
    const { states, faces, mirrored, pages, mapPages, geometries: geometry, materials: material } = scene.drawables;
    keys = grown(keys, count);
    let isSorted = true;
    let lastGeometry = -1;
    let isHeavy = false;
    for (let i = 0; i < count; i++) {
      const entity = entities[i];
      if (geometry[entity] !== lastGeometry) isHeavy = scene.shapeOf(entity)?.indices.length >= MIN_STREAK_INDICES;
      lastGeometry = geometry[entity];
      const shape = isHeavy ? ((geometry[entity] & 0xfff) << 1) | mirrored[entity] : 0;
      const look =
        ((material[entity] & 127) << 4) | ((states[entity] & 7) << 1) | (faces[entity] === Faces.both ? 0 : 1);
      keys[i] = (look << 20) | (shape << 7) | ((mapPages?.[entity * MAX_PAGES] || pages[entity] >> 3) & 127);
      if (i > 0 && keys[i] < keys[i - 1]) isSorted = false;
    }
    if (!isSorted) sort(entities, keys, count);
  }

  /** While a queue has the same members in the same styles it is only kept, and so is not packed again. */
  function create(queueBit: number): GroupedQueue {
    const made = new WeakMap<View, Entry>();
    scene.unsortedQueues |= queueBit;
    // Its blocks are culled in another way from now on.
    scene.blocks.stamps = scene.blocks.stamps.map((stamp) => stamp + 1);

    function update(entry: Entry, visible: Queue): void {
      const { queue, members } = entry;
      const style = scene.styleRevisionOf(queueBit);
      const isIntact = style === entry.style && queue.revision === entry.leftAt;
      if (isIntact && isKeptSince(visible, entry.from)) return keepQueue(queue);
      scene.select(selected, visible, queueBit);
      if (isIntact && areEqual(selected, members)) return keepQueue(queue);
      entry.style = style;
      for (const copy of [members, queue]) copyQueue(copy, selected);
      group(queue);
    }

    return (view) => {
      if (!made.has(view))
        made.set(view, { queue: createQueue(), members: createQueue(), from: -1, style: -1, leftAt: 0 });
      const entry = made.get(view)!;
      if (entry.from === view.visible.revision) return entry.queue;
      update(entry, view.visible);
      entry.from = view.visible.revision;
      entry.leftAt = entry.queue.revision;
      return entry.queue;
    };
  }

  // Whoever asks for the same queue shares the work.
  const byBit: GroupedQueue[] = [];
  return { group, groupedQueue: (queueBit) => (byBit[queueBit] ??= create(queueBit)) };
}
