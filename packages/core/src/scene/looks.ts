import { grown } from '../support/arrays.ts';
import type { Drawables } from './drawables.ts';
import { MAX_PAGES } from './page-room.ts';

/** A look's number leaves one of 16 bits for being mirrored. */
const MAX_LOOKS = 2 ** 15;

const KEY_WORDS = 4;

/**
 * Packing meets meshes in sorted order, where each array that it reads is a miss of the cache. So all that it needs
 * to know of a mesh is given one number, and meshes with the same number are packed alike:
 *
 *     geometry, state, material, page, faces, features  ─▶  look × 2 + mirrored
 *
 * Look 0 is for those that must be read in full: meshes with maps, and any after the numbers have run out.
 */
export interface Looks {
  /** Numbers a range that has been styled. */
  assign(start: number, end: number): void;
  /** Follows `mirrored`, and returns the queue bits of the meshes that have been turned inside out. */
  mirror(start: number, end: number): number;
  /** Frees the numbers. Every mesh must then be styled again. */
  forget(): void;
}

export function createLooks(drawables: Drawables): Looks {
  const byHash = new Map<number, number>();
  const key = new Int32Array(KEY_WORDS);
  let keys: Int32Array = new Int32Array(KEY_WORDS);

  const holdsKey = (look: number, at = look * KEY_WORDS): boolean =>
    keys[at] === key[0] && keys[at + 1] === key[1] && keys[at + 2] === key[2] && keys[at + 3] === key[3];

  function lookUp(): number {
    let hash = 0;
    for (let i = 0; i < KEY_WORDS; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ key[i], 0x2c1b3c6d);
    // Small enough not to be allocated.
    for (hash >>>= 3; byHash.has(hash); hash++) if (holdsKey(byHash.get(hash)!)) return byHash.get(hash)!;
    const look = byHash.size + 1;
    if (look === MAX_LOOKS) return 0;
    byHash.set(hash, look);
    (keys = grown(keys, (look + 1) * KEY_WORDS)).set(key, look * KEY_WORDS);
    return look;
  }

  return {
    assign(start, end) {
      const { looks, queues, geometries, states, materials, pages, mapPages, faces, featureSets, mirrored } = drawables;
      for (let entity = start, look = 0; entity < end; entity++) {
        if (!queues[entity]) continue;
        key[0] = geometries[entity];
        key[1] = (states[entity] << 16) | materials[entity];
        key[2] = (pages[entity] << 16) | faces[entity];
        key[3] = featureSets[entity];
        if (!holdsKey(look)) look = lookUp();
        looks[entity] = mapPages?.[entity * MAX_PAGES] ? 0 : look * 2 + mirrored[entity];
      }
    },
    mirror(start, end) {
      const { looks, queues, mirrored } = drawables;
      let turned = 0;
      for (let entity = start; entity < end; entity++) {
        if ((looks[entity] & 1) === mirrored[entity]) continue;
        looks[entity] ^= 1;
        turned |= queues[entity];
      }
      return turned;
    },
    forget: () => byHash.clear(),
  };
}
