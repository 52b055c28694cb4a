import type { PluginContext, Queue, Scene, View } from '@pellucid/core/plugin';
import { append, createQueue, createRadixSort, grown, readOnly } from '@pellucid/core/plugin';
import { query } from 'bitecs';

/** What the transparent queue needs to know of `Decal`. */
export interface Decals {
  /** 0 for a mesh that is no decal, and otherwise one more than its layer. */
  levelOf(entity: number): number;
  /** Raises the sort key of each decal in a queue past the keys of the meshes that it lies on. */
  raiseKeys(queue: Queue, keys: Float32Array, view: View): void;
}

/** A few steps of a float's precision. */
const STEP = 5e-7;
/** How far a decal's middle may be from a mesh's box, as a share of the decal's radius. */
const GAP = 0.01;

function createDecals({ engine, scene }: PluginContext): Decals {
  const terms = [engine.components.Decal];
  const Decal = readOnly(terms[0]);
  const [marked, places] = [createQueue(), createQueue()];
  const sort = createRadixSort();
  const world = new Float64Array(12);
  let levels: Uint8Array = new Uint8Array(0);
  let ownKeys: Float32Array = new Float32Array(0);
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
    const gap = spheres[decal * 4 + 3] * GAP;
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

  /** Lists the decals' places in the queue, and their keys, both from far to near. */
  function listDecals({ entities, count }: Queue, keys: Float32Array): void {
    places.count = 0;
    for (let i = 0; i < count; i++) if (levelOf(entities[i])) append(places, i);
    ownKeys = grown(ownKeys, places.count);
    for (let i = 0; i < places.count; i++) ownKeys[i] = keys[places.entities[i]];
    sort(places.entities, ownKeys, places.count);
    for (let i = 0; i < places.count; i++) ownKeys[i] = keys[places.entities[i]];
  }

  function raiseOver({ entities }: Queue, keys: Float32Array, place: number, view: View): void {
    const host = entities[place];
    const radius = scene.drawables.spheres[host * 4 + 3];
    const step = (Math.abs(keys[place]) + radius) * STEP;
    let low = 0;
    for (let high = places.count; low < high;) {
      const middle = (low + high) >> 1;
      if (ownKeys[middle] < keys[place] - radius * 2) low = middle + 1;
      else high = middle;
    }
    for (let i = low; i < places.count && ownKeys[i] < keys[place] + step * 16; i++) {
      const at = places.entities[i];
      const rise = levelOf(entities[at]) - levelOf(host);
      if (rise > 0 && liesOn(entities[at], host, view)) keys[at] = Math.max(keys[at], keys[place] + step * rise);
    }
  }

  return {
    levelOf,
    raiseKeys(queue, keys, view) {
      if (marked.count === 0) return;
      listDecals(queue, keys);
      let highest = 0;
      for (let i = 0; i < places.count; i++) highest = Math.max(highest, levelOf(queue.entities[places.entities[i]]));
      // A decal takes its own place before it lends it to those on top of it.
      for (let level = 0; level < highest; level++) {
        for (let i = 0; i < queue.count; i++) if (levelOf(queue.entities[i]) === level) raiseOver(queue, keys, i, view);
      }
    },
  };
}

const made = new WeakMap<Scene, Decals>();

export const decalsOf = (context: PluginContext): Decals =>
  made.get(context.scene) ?? made.set(context.scene, createDecals(context)).get(context.scene)!;
