import { Faces, type Painter, type Queue, type Scene, filterQueue, grown, resetQueue } from '@pellucid/core/plugin';
import { type Counting, type LayerCounts, MOST_LAYERS, createLayerCounter } from '../../screen/layer-counter.ts';
import { createRegion } from '../../screen/region.ts';
import { mostUnder, rectOfTiles } from '../../screen/tiles.ts';
import { areaOf } from '../../shape/outline.ts';
import type { Volumes } from '../../shape/volumes.ts';
import { areAllTwoSided, createSequence } from '../../shells/sequence.ts';
import type { PixelContext } from '../pixel-context.ts';
import { type Members, type Peeling, hasTail, startsSequence } from './peeling.ts';
import { layersUntilHidden } from './saturation.ts';
import { createScreens } from './screens.ts';

/** Works out on the CPU what a peeling has to draw. */
export interface Surveyor {
  /** Counts the layers of a peeling whose two queues have been filled. The crowd's outlines must be known. */
  survey(painter: Painter, peeling: Peeling, counting?: Counting): void;
  /** Fills the slabs, once the number of borders is settled. `sorted` holds all the members, far to near. */
  fillSlabs(peeling: Peeling, sorted: Queue): void;
}

/** Packing the members again pays once this fraction or less of their triangles is left. */
const REPACK_AT = 0.7;

export const trianglesOf = (scene: Scene, entity: number): number =>
  (scene.shapeOf(entity).indices.length / 3) * (scene.drawables.faces[entity] === Faces.front ? 1 : 2);

function hasAny({ entities, count }: Queue, test: (entity: number) => boolean): boolean {
  for (let i = 0; i < count; i++) if (test(entities[i])) return true;
  return false;
}

export function createSurveyor(context: PixelContext, volumes: Volumes): Surveyor {
  const { scene, ties, blendOf, bends } = context;
  const countLayers = createLayerCounter(context, volumes);
  const screens = createScreens(scene, volumes);
  /** By entity; all zero between uses. */
  let isInTail: Uint8Array = new Uint8Array(0);

  function place(members: Members, lastSlabOf: (entity: number) => number): void {
    const { queue, counts, pixels, triangles } = members;
    const lastSlabs = (members.lastSlabs = grown(members.lastSlabs, queue.count));
    for (const sums of [counts, pixels, triangles]) sums.fill(0);
    for (let i = 0; i < queue.count; i++) {
      const entity = queue.entities[i];
      const last = (lastSlabs[i] = Math.min(lastSlabOf(entity), MOST_LAYERS));
      counts[last]++;
      pixels[last] += areaOf(volumes.outlines, entity);
      triangles[last] += trianglesOf(scene, entity);
    }
    for (const sums of [counts, pixels, triangles])
      for (let slab = MOST_LAYERS; slab > 0; slab--) sums[slab - 1] += sums[slab];
    for (let slab = 1; slab <= MOST_LAYERS; slab++) {
      if (triangles[slab] > triangles[slab - 1] * REPACK_AT) triangles[slab] = triangles[slab - 1];
    }
  }

  function placeAll(peeling: Peeling, { tiles, withoutBroad }: LayerCounts): void {
    const { outlines } = volumes;
    place(peeling.intruders, (entity) => Math.max(mostUnder(tiles, outlines, entity) - 1, 0));
    place(peeling.crowd, (entity) => mostUnder(screens.mayHide(entity) ? tiles : withoutBroad, outlines, entity));
  }

  /** A custom blend can bring out what was hidden. */
  const hasCustomBlend = (queue: Queue): boolean => hasAny(queue, (entity) => blendOf(entity) === 'custom');

  function fillSequences(members: Members, slabs: number): void {
    const { queue, lastSlabs, sequences } = members;
    for (let slab = 0; slab < slabs; slab++) {
      if (!startsSequence(members, slab)) continue;
      const subset = (sequences[slab] ??= createSequence()).queue;
      const entities = resetQueue(subset, members.counts[slab]);
      for (let i = 0; i < queue.count; i++) if (lastSlabs[i] >= slab) entities[subset.count++] = queue.entities[i];
    }
  }

  function markTail({ intruders, crowd, borders }: Peeling, mark: number): void {
    for (const { queue, lastSlabs } of [intruders, crowd]) {
      for (let i = 0; i < queue.count; i++) if (lastSlabs[i] >= borders) isInTail[queue.entities[i]] = mark;
    }
  }

  return {
    survey(painter, peeling, counting) {
      const { intruders, crowd } = peeling;
      ties.sort(intruders.queue);
      const counts = countLayers(painter, intruders.queue, counting);
      screens.set(painter.view, counts.broad);
      placeAll(peeling, counts);
      peeling.layers = counts.deepest + (crowd.counts[1] > 0 ? 1 : 0);
      peeling.hasLenses = counts.deepest > 1 && hasAny(intruders.queue, bends);
      // Behind the last layer a border is needed only to part it from the crowd, or to tell glass where it lies.
      const hasLast = peeling.hasLenses || crowd.counts[Math.min(counts.deepest, MOST_LAYERS)] > 0;
      peeling.needed = counts.deepest - (hasLast ? 0 : 1);
      const visible = layersUntilHidden(
        context,
        volumes,
        intruders.queue,
        Math.min(peeling.needed, counting?.mostLayers ?? Infinity),
      );
      const isSure = visible >= peeling.needed || !(hasCustomBlend(intruders.queue) || hasCustomBlend(crowd.queue));
      peeling.visible = isSure ? visible : Infinity;
      peeling.areTwoSided = areAllTwoSided(scene, intruders.queue);
      peeling.nearest = counts.nearest;
      peeling.isMoving = counts.isMoving;
      for (let border = 1; border <= Math.min(peeling.needed, MOST_LAYERS); border++) {
        rectOfTiles((peeling.rects[border] ??= createRegion()), counts.boxes, border, painter.view.viewport);
      }
    },
    fillSlabs(peeling, sorted) {
      const slabs = peeling.borders + (hasTail(peeling) ? 0 : 1);
      fillSequences(peeling.intruders, slabs);
      fillSequences(peeling.crowd, slabs);
      if (!hasTail(peeling)) return;
      isInTail = grown(isInTail, scene.drawables.queues.length);
      markTail(peeling, 1);
      filterQueue(peeling.tail.queue, sorted, isInTail, 1);
      markTail(peeling, 0);
      ties.gatherShells(peeling.tail.queue);
    },
  };
}
