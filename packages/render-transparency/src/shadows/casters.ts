import {
  OPAQUE_QUEUE,
  type PluginContext,
  type Queue,
  type View,
  createQueue,
  resetQueue,
} from '@pellucid/core/plugin';
import { CUTOUT_QUEUE, TRANSPARENT_QUEUE } from '../flags.ts';
import { createFilterDealer } from './filter-groups.ts';
import { createFilterRules } from './filter-rules.ts';

export interface Casters {
  readonly solids: Queue;
  /** The blended meshes. */
  readonly filters: Queue;
  /** The same, dealt into the first `groupCount` of these. */
  readonly groups: Queue[];
  groupCount: number;
  /** Whether the material of any of them reads where the camera is. */
  readCamera: boolean;
}

/** Gives the casters in a light's view. It works only when they have changed, so that their batches are kept. */
export function createCasters(context: PluginContext, casts: (entity: number) => boolean): (view: View) => Casters {
  const { scene, renderer } = context;
  const rules = createFilterRules(context);
  const deal = createFilterDealer(scene, rules);
  const casters: Casters = {
    solids: createQueue(),
    filters: createQueue(),
    groups: [],
    groupCount: 0,
    readCamera: false,
  };
  let madeFrom = -1;

  function fill(queue: Queue, { entities, count }: Queue, queueBits: number): void {
    const kept = resetQueue(queue, count);
    for (let i = 0; i < count; i++) {
      const entity = entities[i];
      if (!(scene.drawables.queues[entity] & queueBits) || !casts(entity) || rules.isLight(entity)) continue;
      kept[queue.count++] = entity;
      casters.readCamera ||= scene.readsCamera(entity);
    }
  }

  return (view) => {
    const { visible } = view;
    if (madeFrom === visible.revision) return casters;
    madeFrom = visible.revision;
    casters.readCamera = false;
    fill(casters.solids, visible, OPAQUE_QUEUE | CUTOUT_QUEUE);
    fill(casters.filters, visible, TRANSPARENT_QUEUE);
    casters.groupCount = deal(casters.filters, view, casters.groups);
    for (const queue of [casters.solids, ...casters.groups]) renderer.group(queue);
    return casters;
  };
}
