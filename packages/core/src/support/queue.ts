import { grown } from './arrays.ts';

/** A reusable list of entities. Whatever is derived from one stays valid until its `revision` changes. */
export interface Queue {
  entities: Uint32Array;
  count: number;
  revision: number;
  /** @internal The revisions between which it has only been kept. */
  keptSince?: number;
  /** @internal */
  keptUntil?: number;
  /** @internal Whether it is known to hold only meshes that are in some queue. */
  isAllDrawn?: boolean;
}

export const createQueue = (): Queue => ({
  entities: new Uint32Array(0),
  count: 0,
  revision: 0,
  keptSince: 0,
  keptUntil: 0,
  isAllDrawn: false,
});

/** Empties a queue, and returns its array with room for `capacity` entities. */
export function resetQueue(queue: Queue, capacity: number): Uint32Array {
  queue.count = 0;
  queue.revision++;
  return (queue.entities = grown(queue.entities, capacity));
}

/** Adds an entity to a queue that has been reset since it was last used. */
export function append(queue: Queue, entity: number): void {
  queue.entities = grown(queue.entities, queue.count + 1);
  queue.entities[queue.count++] = entity;
}

/** Fills `queue` with another's entities, and returns it. */
export function copyQueue(queue: Queue, { entities, count }: Queue): Queue {
  resetQueue(queue, count).set(entities.subarray(0, count));
  queue.count = count;
  return queue;
}

/** Fills `queue` with those of `source` whose entry in `masks` has one of `bits`, in their order. */
export function filterQueue(queue: Queue, source: Queue, masks: Uint8Array, bits: number): void {
  const { entities, count } = source;
  const kept = resetQueue(queue, count);
  let total = 0;
  for (let i = 0; i < count; i++) {
    // No branch, since which are kept is often as good as random.
    const entity = (kept[total] = entities[i]);
    total += +((masks[entity] & bits) !== 0);
  }
  queue.count = total;
}

/** Says that a queue's meshes have moved, or are seen from elsewhere, but are the same, in the same order and style. */
export function keepQueue(queue: Queue): void {
  if (queue.keptUntil !== queue.revision) queue.keptSince = queue.revision;
  queue.keptUntil = ++queue.revision;
}

/** Whether nothing but `keepQueue` has changed a queue since it had this revision. */
export const isKeptSince = (queue: Queue, revision: number): boolean =>
  queue.revision === revision || (queue.keptUntil === queue.revision && queue.keptSince! <= revision);
