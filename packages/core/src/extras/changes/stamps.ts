import type { OwnScene } from '../../scene/scene.ts';
import { grown } from '../../support/arrays.ts';
import { mixItem, mixWord } from './hash.ts';

/** Gives a number that changes with an entity's style and pose. */
export type StampOf = (entity: number) => number;

/**
 * A direct write has a whole block styled again, so being styled proves no change. It only has the entity's components
 * hashed anew, once someone asks.
 */
export function createStamps(scene: OwnScene): StampOf {
  let [hashes, events]: Int32Array[] = [new Int32Array(0), new Int32Array(0)];
  let isHashed: Uint8Array = new Uint8Array(0);
  let epoch = 0;

  scene.observer = {
    styled: (start, end) => void isHashed.fill(0, start, end),
    changed(entity) {
      events = grown(events, entity + 1);
      events[entity]++;
    },
    changedAll: () => void epoch++,
  };

  function hashComponents(entity: number): void {
    const { styledStores } = scene;
    let hash = 0;
    for (let store = 0; store < styledStores.length; store++) {
      const { present, columns } = styledStores[store];
      if (!present[entity]) continue;
      hash = mixWord(hash, store + 1);
      for (let i = 0; i < columns.length; i++) hash = mixItem(hash, columns[i], entity);
    }
    hashes = grown(hashes, scene.entityRoom);
    isHashed = grown(isHashed, scene.entityRoom);
    hashes[entity] = hash;
    isHashed[entity] = 1;
  }

  return (entity) => {
    if (!isHashed[entity]) hashComponents(entity);
    return mixWord(mixWord(hashes[entity], entity < events.length ? events[entity] : 0), epoch);
  };
}
