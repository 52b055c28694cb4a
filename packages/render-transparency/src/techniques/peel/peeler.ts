import { createQueue, resetQueue } from '@pellucid/core/plugin';
import type { Batch, Image, MeshPass, Painter, Queue, Rect } from '@pellucid/core/plugin';
import { createSpawnSort } from '../../queue/spawn-sort.ts';
import { type LayerCounts, createLayerCounter } from '../../screen/layer-counter.ts';
import { createRegion } from '../../screen/region.ts';
import { type TechniqueContext, reportLayers } from '../technique.ts';
import { BLEND_LAYER, CLIPPED, FIND_FARTHER, FIND_NEARER, NO_CLIP } from './passes.ts';

export type Peel = (painter: Painter, queue: Queue, maxLayers: number, clipPlanes?: Float32Array) => void;

/** The meshes that reach some layer, and where they are. */
interface Members {
  batch: Batch;
  count: number;
  readonly rect: Rect;
}

/** Packing the members again pays once this fraction or less of them is left. */
const REPACK_AT = 0.8;

/**
 * Peels only depth, from back to front, and blends each layer straight onto the picture with the meshes' own states.
 * So any blend works, edges keep their MSAA, opaque things hide by the real depth buffer, and coincident surfaces
 * fall in one layer, where they keep spawn order.
 */
export function createPeeler({ scene, stats }: TechniqueContext): Peel {
  const countLayers = createLayerCounter(scene);
  const sortBySpawn = createSpawnSort(scene);
  const subset = createQueue();
  const rects = [createRegion(), createRegion()];

  return (painter, queue, maxLayers, clipPlanes = NO_CLIP) => {
    const counts: LayerCounts = countLayers(painter.view, queue);
    reportLayers(stats, counts.deepest, maxLayers);
    if (counts.deepest === 1) return painter.draw(painter.batch(queue), CLIPPED, { clipPlanes });

    const bySpawn = sortBySpawn(queue.entities, queue.count);
    const images = [0, 1, 2].map((i) => painter.image(`peel ${i}`, { format: 'depth' }));
    const imageOf = (layer: number): Image => images[(layer + 3) % 3];
    const shared = { clipPlanes, nearestDepth: counts.nearest };
    const layers = Math.min(counts.deepest, maxLayers);
    const hasTail = counts.deepest > maxLayers;

    function membersOf(layer: number, wider?: Members): Members {
      const entities = resetQueue(subset, queue.count);
      for (let i = 0; i < queue.count; i++) {
        if (counts.near[bySpawn[i]] >= layer) entities[subset.count++] = queue.entities[bySpawn[i]];
      }
      if (wider && subset.count > wider.count * REPACK_AT) return wider;
      const batch = painter.batch(subset);
      // Fewer features would mean another shader to compile.
      batch.features |= wider?.batch.features ?? 0;
      return { batch, count: subset.count, rect: counts.boundDeep(layer, rects[wider?.rect === rects[0] ? 1 : 0]) };
    }

    function find(pass: MeshPass, into: Image, previous: Image, isFirst: boolean, batch: Batch): void {
      painter.target({ depth: into });
      painter.clear({ depth: pass === FIND_NEARER ? 0 : 1 });
      painter.draw(batch, pass, { ...shared, previous, isFirst });
    }

    function blend(layer: number, batch: Batch, isFirst: boolean): void {
      const neighbours = { previous: imageOf(layer - 1), current: imageOf(layer), next: imageOf(layer + 1) };
      painter.target();
      painter.draw(batch, BLEND_LAYER, { ...shared, ...neighbours, isFirst, isLast: layer === layers });
    }

    let members = membersOf(1);
    painter.scissor(members.rect);
    // The nearest layers show most, so they are the ones to get right. Layer 0 is found from the front, and it and all
    // behind it are blended in the queue's own order.
    for (let layer = maxLayers; hasTail && layer >= 0; layer--) {
      find(FIND_FARTHER, imageOf(layer), imageOf(layer + 1), layer === maxLayers, members.batch);
    }
    find(FIND_NEARER, imageOf(1), imageOf(0), !hasTail, members.batch);
    if (hasTail) blend(0, painter.batch(queue), true);

    for (let layer = 1; layer <= layers; layer++) {
      const deeper = layer < layers ? membersOf(layer + 1, members) : members;
      painter.scissor(members.rect);
      if (layer < layers) find(FIND_NEARER, imageOf(layer + 1), imageOf(layer), false, deeper.batch);
      blend(layer, members.batch, layer === 1 && !hasTail);
      members = deeper;
    }
    painter.scissor();
  };
}
