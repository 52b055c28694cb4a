import type { Batch, MeshPass, Painter, Queue } from '@pellucid/core/plugin';
import { type LayerCounts, createLayerCounter } from '../screen/layer-counter.ts';
import { privateDepth } from '../screen/private-depth.ts';
import { createVolumes } from '../shape/volumes.ts';
import type { TechniqueContext } from './contract.ts';
import { type PixelContext, pixelContextOf, rehearseCounting, reportShortfall } from './pixel-context.ts';

/** For the techniques that take every layer of a whole queue apart, in images of their own: counts those layers. */
export function createQueueCounter(context: PixelContext): (painter: Painter, queue: Queue) => LayerCounts {
  const volumes = createVolumes(context.scene);
  const countLayers = createLayerCounter(context, volumes);
  return (painter, queue) => {
    volumes.begin(painter.view);
    const counts = countLayers(painter, queue);
    if (counts.isMoving) reportShortfall(context, painter);
    return counts;
  };
}

/** Rehearses that count, and the `passes` that such a technique draws into its images. */
export function rehearseLayers(given: TechniqueContext, painter: Painter, batch: Batch, passes: MeshPass[]): void {
  const context = pixelContextOf(given);
  rehearseCounting(context, painter);
  privateDepth(painter);
  for (const pass of passes) context.shells.rehearse(painter, batch, pass, true);
}
