import {
  OPAQUE_QUEUE,
  type PluginContext,
  type Queue,
  type View,
  createQueue,
  resetQueue,
} from '@pellucid/core/plugin';
import { CUTOUT_QUEUE, TRANSPARENT_QUEUE } from '../flags.ts';

export interface Casters {
  readonly solids: Queue;
  /** The blended meshes. */
  readonly filters: Queue;
  /** Whether the material of any of them reads where the camera is. */
  readCamera: boolean;
}

/** Gives the casters in a light's view. It works only when they have changed, so that their batches are kept. */
export function createCasters(
  { scene, renderer }: PluginContext,
  casts: (entity: number) => boolean,
): (view: View) => Casters {
  const casters = { solids: createQueue(), filters: createQueue(), readCamera: false };
  let madeFrom = -1;

  function fill(queue: Queue, { entities, count }: Queue, queueBits: number): void {
    const kept = resetQueue(queue, count);
    for (let i = 0; i < count; i++) {
      const entity = entities[i];
      if (!(scene.drawables.queues[entity] & queueBits) || !casts(entity)) continue;
      kept[queue.count++] = entity;
      casters.readCamera ||= scene.readsCamera(entity);
    }
    renderer.group(queue);
  }

  return ({ visible }) => {
    if (madeFrom === visible.revision) return casters;
    madeFrom = visible.revision;
    casters.readCamera = false;
    fill(casters.solids, visible, OPAQUE_QUEUE | CUTOUT_QUEUE);
    fill(casters.filters, visible, TRANSPARENT_QUEUE);
    return casters;
  };
}
