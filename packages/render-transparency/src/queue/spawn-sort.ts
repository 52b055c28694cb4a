import { type Queue, type Scene, createQueue, createRadixSort, grown, resetQueue } from '@pellucid/core/plugin';

/** Gives the places 0 to `count` − 1 of `entities`, ordered as those entities were spawned. The array is reused. */
export type SpawnSort = (entities: Uint32Array, count: number) => Uint32Array;

export function createSpawnSort(scene: Scene): SpawnSort {
  const sort = createRadixSort();
  let places: Uint32Array = new Uint32Array(0);
  let keys: Int32Array = new Int32Array(0);

  return (entities, count) => {
    places = grown(places, count);
    keys = grown(keys, count);
    for (let i = 0; i < count; i++) {
      places[i] = i;
      keys[i] = scene.spawnRankOf(entities[i]);
    }
    sort(places, keys, count);
    return places;
  };
}

/** Makes the function that gives a copy of a queue in spawn order. The copy is reused. */
export function createSpawnOrderCopier(scene: Scene): (queue: Queue) => Queue {
  const sortBySpawn = createSpawnSort(scene);
  const copy = createQueue();
  return ({ entities, count }) => {
    const places = sortBySpawn(entities, count);
    resetQueue(copy, count);
    for (let i = 0; i < count; i++) copy.entities[copy.count++] = entities[places[i]];
    return copy;
  };
}
