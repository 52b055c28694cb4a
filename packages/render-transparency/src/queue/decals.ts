import type { PluginContext, Queue, Scene, View } from '@pellucid/core/plugin';
import { append, createQueue, createRadixSort, grown, readOnly } from '@pellucid/core/plugin';
import { query } from 'bitecs';
import { createSphereGrid } from './sphere-grid.ts';

/** What the transparent queue needs to know of `Decal`. */
export interface Decals {
  /** 0 for a mesh that is no decal, and otherwise one more than its layer. */
  levelOf(entity: number): number;
  areIn(queue: Queue): boolean;
  /**
   * Calls `meet` with the places in a queue of each decal and of each mesh that it lies on. Lower layers come first, so a
   * decal has met all that is under it before it meets what is on top of it.
   */
  findHosts(queue: Queue, view: View, meet: (decal: number, host: number) => void): void;
  /** Raises the sort key of each decal in a queue past the keys of the meshes that it lies on. */
  raiseKeys(queue: Queue, keys: Float32Array, view: View): void;
}

/** A few steps of a float's precision. */
const STEP = 5e-7;
/** How far a decal's middle may be from a mesh's box, as a share of the smaller one's radius. */
const GAP = 0.01;

function createDecals({ engine, scene }: PluginContext): Decals {
  const terms = [engine.components.Decal];
  const Decal = readOnly(terms[0]);
  const [marked, places, hosts, near] = [0, 0, 0, 0].map(() => createQueue());
  const grid = createSphereGrid();
  const sort = createRadixSort();
  const world = new Float64Array(12);
  let levels: Uint8Array = new Uint8Array(0);
  let ownKeys: Float32Array = new Float32Array(0);
  let placeLevels: Int32Array = new Int32Array(0);
  /** The low corner of the decals' middles, then the high one. */
  const bounds = new Float64Array(6);
  let markedAt = -1;

  engine.addSystem('queue', function markDecals() {
    // A game's plugin may have a component of that name.
    if (markedAt === scene.revision || !Decal.layer) return;
    markedAt = scene.revision;
    levels = grown(levels, scene.drawables.queues.length);
    while (marked.count > 0) levels[marked.entities[--marked.count]] = 0;
    for (const entity of query(engine.world, terms)) {
      levels[entity] = Decal.layer[entity] + 1;
      append(marked, entity);
    }
  });

  const levelOf = (drawable: number): number => levels[scene.ownerOf(drawable)];

  function liesOn(decal: number, host: number, view: View): boolean {
    const { spheres } = scene.drawables;
    let apart = 0;
    for (let k = 0; k < 3; k++) apart += (spheres[decal * 4 + k] - spheres[host * 4 + k]) ** 2;
    const gap = Math.min(spheres[decal * 4 + 3], spheres[host * 4 + 3]) * GAP;
    if (apart > (spheres[host * 4 + 3] + gap) ** 2) return false;
    const { box } = scene.shapeOf(host);
    scene.matrixOf(host, world, view);
    for (let axis = 0; axis < 3; axis++) {
      let along = 0;
      let squared = 0;
      for (let k = 0; k < 3; k++) {
        along += (spheres[decal * 4 + k] - world[k * 4 + 3]) * world[k * 4 + axis];
        squared += world[k * 4 + axis] ** 2;
      }
      const centre = axis === 0 ? box.centreX : axis === 1 ? box.centreY : box.centreZ;
      const half = axis === 0 ? box.halfX : axis === 1 ? box.halfY : box.halfZ;
      if (Math.abs(along - centre * squared) > half * squared + gap * Math.sqrt(squared)) return false;
    }
    return true;
  }

  /** Lists the decals' places in the queue, from the lowest layer up, and bounds them. */
  function listDecals({ entities, count }: Queue): void {
    const { spheres } = scene.drawables;
    places.count = 0;
    placeLevels = grown(placeLevels, count);
    bounds.fill(Infinity, 0, 3).fill(-Infinity, 3);
    for (let i = 0; i < count; i++) {
      const level = levelOf(entities[i]);
      if (!level) continue;
      placeLevels[places.count] = level;
      append(places, i);
      for (let k = 0; k < 3; k++) {
        bounds[k] = Math.min(bounds[k], spheres[entities[i] * 4 + k]);
        bounds[k + 3] = Math.max(bounds[k + 3], spheres[entities[i] * 4 + k]);
      }
    }
    sort(places.entities, placeLevels, places.count);
  }

  function isAmongDecals(entity: number): boolean {
    const { spheres } = scene.drawables;
    const reach = spheres[entity * 4 + 3] * (1 + GAP);
    for (let k = 0; k < 3; k++) {
      if (spheres[entity * 4 + k] + reach < bounds[k] || spheres[entity * 4 + k] - reach > bounds[k + 3]) return false;
    }
    return true;
  }

  const findHosts: Decals['findHosts'] = (queue, view, meet) => {
    if (marked.count === 0) return;
    listDecals(queue);
    if (places.count === 0) return;
    const { entities, count } = queue;
    const highest = levelOf(entities[places.entities[places.count - 1]]);
    hosts.count = 0;
    for (let i = 0; i < count; i++) if (levelOf(entities[i]) < highest && isAmongDecals(entities[i])) append(hosts, i);
    grid.fill(scene.drawables.spheres, entities, hosts, 1 + GAP);
    for (let i = 0; i < places.count; i++) {
      const place = places.entities[i];
      const decal = entities[place];
      grid.findAround(near, scene.drawables.spheres, decal);
      for (let k = 0; k < near.count; k++) {
        const host = entities[near.entities[k]];
        if (levelOf(host) < levelOf(decal) && liesOn(decal, host, view)) meet(place, near.entities[k]);
      }
    }
  };

  return {
    levelOf,
    areIn({ entities, count }) {
      for (let i = 0; marked.count > 0 && i < count; i++) if (levelOf(entities[i])) return true;
      return false;
    },
    findHosts,
    raiseKeys(queue, keys, view) {
      if (marked.count === 0) return;
      const { entities, count } = queue;
      (ownKeys = grown(ownKeys, count)).set(keys.subarray(0, count));
      findHosts(queue, view, (decal, host) => {
        const radius = scene.drawables.spheres[entities[host] * 4 + 3];
        // Only a bias parts them so far, and it is meant to.
        if (ownKeys[decal] < ownKeys[host] - radius * 2) return;
        const rise = levelOf(entities[decal]) - levelOf(entities[host]);
        keys[decal] = Math.max(keys[decal], keys[host] + (Math.abs(keys[host]) + radius) * STEP * rise);
      });
    },
  };
}

const made = new WeakMap<Scene, Decals>();

export const decalsOf = (context: PluginContext): Decals =>
  made.get(context.scene) ?? made.set(context.scene, createDecals(context)).get(context.scene)!;
