import { type Queue, resetQueue } from '@pellucid/core/plugin';
import { BLEND_PRESETS } from '../../blending/blend.ts';
import { copyQueue } from '../../queue/tie-order.ts';
import { createLayerCounter } from '../../screen/layer-counter.ts';
import { privateDepth } from '../../screen/private-depth.ts';
import { createRegion, findRegion } from '../../screen/region.ts';
import { createVolumes } from '../../shape/volumes.ts';
import { createSequence } from '../../shells/sequence.ts';
import { pixelContextOf, rehearseCounting, reportShortfall } from '../pixel-context.ts';
import { type Technique, perPixel, reportLayers } from '../technique.ts';
import { CAPTURE, GATHER_TAIL, resolverFor } from './passes.ts';

/** A layer takes 8 bytes a pixel, and the limit is lowered until all fit in this. */
const MAX_BYTES = 512 * 2 ** 20;
const CLEAR = { color: [0, 0, 0, 0], stencil: 0 };

/** In powers of two, so that neither the array nor the shader changes with every layer more. */
const capacityFor = (layers: number): number => Math.max(4, 2 ** Math.ceil(Math.log2(layers)));

/**
 * Captures each pixel's fragments into the layers of an array texture, and sorts them in a shader. WebGL2 cannot append
 * to a list, so the stencil buffer routes them: it counts fragments, and pass n lets only the nth through.
 */
export const aBufferTechnique: Technique = /* @__PURE__ */ perPixel({
  name: 'a-buffer',
  blends: BLEND_PRESETS,
  needsSceneDepth: true,
  rehearse: (given) => (painter, queue, maxLayers) => {
    const context = pixelContextOf(given);
    const batch = painter.batch(queue);
    rehearseCounting(context, painter);
    privateDepth(painter);
    for (const pass of [CAPTURE, GATHER_TAIL]) context.shells.rehearse(painter, batch, pass, true);
    for (let layers = 1; layers <= maxLayers; layers++) painter.fill(resolverFor(capacityFor(layers)));
  },
  create(given) {
    const context = pixelContextOf(given);
    const { scene, stats, ties, sequencer } = context;
    const volumes = createVolumes(scene);
    const countLayers = createLayerCounter(context, volumes);
    const sequence = createSequence();
    const scissor = createRegion();

    function putNearestFirst({ entities, count }: Queue): void {
      const reversed = resetQueue(sequence.queue, count);
      for (let i = count - 1; i >= 0; i--) reversed[sequence.queue.count++] = entities[i];
      ties.gatherShells(sequence.queue);
    }

    return (painter, queue, maxLayers) => {
      const { view } = painter;
      volumes.begin(view);
      ties.sort(copyQueue(sequence.queue, queue));
      const counts = countLayers(painter, sequence.queue);
      const limit = Math.max(1, Math.min(maxLayers, Math.floor(MAX_BYTES / (view.width * view.height * 8))));
      const layers = Math.min(counts.deepest, limit);
      const isNearestFirst = counts.deepest > limit;
      // A count of moving meshes may be a frame old.
      const hasTail = isNearestFirst || counts.isMoving;
      reportLayers(stats, counts.deepest, limit);
      if (counts.isMoving) reportShortfall(context, painter);

      const capacity = capacityFor(layers);
      const fragments = painter.image('fragments', { format: 'rg32ui', layers: Math.min(capacity, limit) });
      const background = painter.copyColor();
      const tail = hasTail
        ? painter.image('tail', { format: background.format === 'srgba8' ? 'srgba8' : 'rgba8' })
        : background;
      // Spawn order settles ties. If not all fragments fit, it matters more that the nearest come first.
      if (isNearestFirst) putNearestFirst(queue);
      sequencer.pack(painter, sequence);
      painter.scissor(findRegion(scissor, scene, view, queue));
      const depth = privateDepth(painter);

      for (let layer = 0; layer < layers + Number(hasTail); layer++) {
        const isTail = layer === layers;
        const target = isTail ? { colors: [tail], depth } : { colors: [fragments], layer, depth };
        const state = { stencil: { cmp: isTail ? 'lequal' : 'equal', ref: layer } } as const;
        painter.target(target);
        painter.clear(CLEAR);
        const uniforms = { nearestDepth: counts.nearest };
        sequencer.draw(painter, sequence, isTail ? GATHER_TAIL : CAPTURE, uniforms, { target, scissor, state });
      }
      painter.target();
      const isLinear = background.format === 'srgba8';
      painter.fill(resolverFor(capacity), { fragments, background, tail, layers, hasTail, isNearestFirst, isLinear });
    };
  },
});
