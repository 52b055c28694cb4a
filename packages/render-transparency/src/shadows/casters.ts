import { OPAQUE_QUEUE, type PluginContext, type Queue, type View } from '@pellucid/core/plugin';
import { createQueue, resetQueue, watchShapes } from '@pellucid/core/plugin';
import { CUTOUT_QUEUE, TRANSPARENT_QUEUE } from '../flags.ts';
import type { DealFilters } from './filter-groups.ts';
import type { BlendedCasters } from './filter-rules.ts';

/** What all maps share. */
export interface CasterParts {
  context: PluginContext;
  rules: BlendedCasters;
  deal: DealFilters;
}

/** The meshes in one of a light's views. Its queues are filled only when they have changed, so that their batches are kept. */
export interface Casters {
  readonly solids: Queue;
  /** The blended meshes, dealt into the first `groupCount` of these. */
  readonly groups: Queue[];
  groupCount: number;
  readsCamera(): boolean;
  /** Takes the view's visible meshes. Returns whether its map would differ from that of the last call. */
  update(camera: View): boolean;
}

const [found, filters] = [createQueue(), createQueue()];

/** Hybrid meshes go in both. */
export function splitCasters({ context, rules }: CasterParts, all: Queue, solids: Queue, blended: Queue): void {
  const { queues } = context.scene.drawables;
  resetQueue(solids, all.count);
  resetQueue(blended, all.count);
  for (let i = 0; i < all.count; i++) {
    const id = all.entities[i];
    const bits = queues[id] & TRANSPARENT_QUEUE && rules.staysSolid(id) ? OPAQUE_QUEUE : queues[id];
    if (bits & (OPAQUE_QUEUE | CUTOUT_QUEUE)) solids.entities[solids.count++] = id;
    if (bits & TRANSPARENT_QUEUE) blended.entities[blended.count++] = id;
  }
}

/** The queue that it returns holds until the next call. */
export function findCasters({ rules }: CasterParts, { entities, count }: Queue, casts: (id: number) => boolean): Queue {
  const kept = resetQueue(found, count);
  for (let i = 0; i < count; i++)
    if (casts(entities[i]) && !rules.isLight(entities[i])) kept[found.count++] = entities[i];
  return found;
}

export function createCasters(parts: CasterParts, view: View, casts: (id: number) => boolean): Casters {
  const { scene, renderer } = parts.context;
  const watch = watchShapes(scene);
  const seenWith = new Float64Array(16);
  let madeFrom = -1;

  function refill(): boolean {
    madeFrom = view.visible.revision;
    const all = findCasters(parts, view.visible, casts);
    const hasViewMoved = view.viewProjection.some((number, i) => number !== seenWith[i]);
    if (!watch.follow(all, view) && !hasViewMoved) return false;
    seenWith.set(view.viewProjection);
    splitCasters(parts, all, casters.solids, filters);
    casters.groupCount = parts.deal(filters, view, casters.groups);
    renderer.group(casters.solids);
    for (const group of casters.groups) renderer.group(group);
    return true;
  }

  const casters: Casters = {
    solids: createQueue(),
    groups: [],
    groupCount: 0,
    readsCamera: () => watch.readsCamera,
    update(camera) {
      const hasChanged = madeFrom !== view.visible.revision && refill();
      return watch.haveNewInputs(camera) || hasChanged;
    },
  };
  return casters;
}
