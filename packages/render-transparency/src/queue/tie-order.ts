import { type PluginContext, type Queue, createRadixSort, grown } from '@pellucid/core/plugin';
import type { Shells } from '../shells/shells.ts';
import { decalsOf } from './decals.ts';

/** Which of two coincident surfaces lies on top: a decal, or else the one spawned later. */
export interface TieOrder {
  /** Larger for the one on top. */
  rankOf(entity: number): number;
  /**
   * Sorts a queue from the bottom to the top. A shell stands together, at the place of its first member: its skins,
   * the latest first because the first drawn wins, then its other members.
   */
  sort(queue: Queue): void;
  /** Only brings each shell together, in the same way. */
  gatherShells(queue: Queue): void;
}

/** More than there can be entities. */
const LEVEL = 2 ** 26;

export function createTieOrder(context: PluginContext, shells: Shells): TieOrder {
  const { scene } = context;
  const decals = decalsOf(context);
  const sort = createRadixSort();
  let keys: Int32Array = new Int32Array(0);
  /** By shell. */
  let places: Int32Array = new Int32Array(0);
  let oldPlaces: Int32Array = new Int32Array(0);

  const rankOf = (entity: number): number => decals.levelOf(entity) * LEVEL + scene.spawnRankOf(entity);

  function gatherShells({ entities, count }: Queue): void {
    if (!shells.areInView) return;
    keys = grown(keys, count);
    oldPlaces = grown(oldPlaces, scene.drawables.queues.length);
    places = grown(places, oldPlaces.length);
    for (let i = count - 1; i >= 0; i--) places[shells.idOf(entities[i])] = oldPlaces[entities[i]] = i;
    for (let i = 0; i < count; i++) keys[i] = shells.isSkin(entities[i]) ? -1 - rankOf(entities[i]) : 0;
    sort(entities, keys, count);
    for (let i = 0; i < count; i++) {
      const shell = shells.idOf(entities[i]);
      keys[i] = shell ? places[shell] : oldPlaces[entities[i]];
    }
    sort(entities, keys, count);
  }

  return {
    rankOf,
    gatherShells,
    sort(queue) {
      keys = grown(keys, queue.count);
      for (let i = 0; i < queue.count; i++) keys[i] = rankOf(queue.entities[i]);
      sort(queue.entities, keys, queue.count);
      gatherShells(queue);
    },
  };
}
