import { grown } from '../support/arrays.ts';
import { type Queue, append, createQueue } from '../support/queue.ts';

/** The entities in the order that they got their Transform. Ids cannot tell it, because they are used again. */
export interface SpawnOrder {
  /** By entity: a number that is larger for one spawned later. */
  ranks: Uint32Array;
  add(entity: number): void;
  remove(entity: number): void;
  list(): Queue;
}

export function createSpawnOrder(): SpawnOrder {
  const queue = createQueue();
  let firstHole = Infinity;
  let holes = 0;

  function closeHoles(): void {
    const { entities, count } = queue;
    const { ranks } = order;
    let kept = firstHole;
    for (let i = firstHole; i < count; i++) {
      const entity = entities[i];
      if (entity === 0) continue;
      ranks[entity] = kept;
      entities[kept++] = entity;
    }
    queue.count = kept;
    firstHole = Infinity;
    holes = 0;
  }

  const order: SpawnOrder = {
    ranks: new Uint32Array(0),
    add(entity) {
      if (holes > queue.count / 2) closeHoles();
      order.ranks = grown(order.ranks, entity + 1);
      order.ranks[entity] = queue.count;
      append(queue, entity);
      queue.revision++;
    },
    remove(entity) {
      queue.entities[order.ranks[entity]] = 0;
      firstHole = Math.min(firstHole, order.ranks[entity]);
      holes++;
      queue.revision++;
    },
    list() {
      if (holes > 0) closeHoles();
      return queue;
    },
  };
  return order;
}
