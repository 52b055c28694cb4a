import { type Queue, createQueue, resetQueue } from '@pellucid/core/plugin';
import { BLEND_PRESETS } from '../../blending/blend.ts';
import { createSpawnOrderCopier } from '../../queue/spawn-sort.ts';
import { createLayerCounter } from '../../screen/layer-counter.ts';
import { privateDepth } from '../../screen/private-depth.ts';
import { createRegion } from '../../screen/region.ts';
import { type Technique, reportLayers } from '../technique.ts';
import { CAPTURE, GATHER_TAIL, resolverFor } from './passes.ts';

/** A layer takes 8 bytes a pixel, and the limit is lowered until all fit in this. */
const MAX_BYTES = 512 * 2 ** 20;
const CLEAR = { color: [0, 0, 0, 0], stencil: 0 };

/**
 * Captures each pixel's fragments into the layers of an array texture, and sorts them in a shader. WebGL2 cannot append
 * to a list, so the stencil buffer routes them: it counts fragments, and pass n lets only the nth through.
 */
export const aBufferTechnique: Technique = {
  name: 'a-buffer',
  blends: BLEND_PRESETS,
  needsSceneDepth: true,
  create({ scene, stats }) {
    const countLayers = createLayerCounter(scene);
    const inSpawnOrder = createSpawnOrderCopier(scene);
    const rect = createRegion();
    const reversed = createQueue();

    function nearestFirst({ entities, count }: Queue): Queue {
      resetQueue(reversed, count);
      for (let i = count - 1; i >= 0; i--) reversed.entities[reversed.count++] = entities[i];
      return reversed;
    }

    return (painter, queue, maxLayers) => {
      const { view } = painter;
      const counts = countLayers(view, queue);
      const limit = Math.max(1, Math.min(maxLayers, Math.floor(MAX_BYTES / (view.width * view.height * 8))));
      const layers = Math.min(counts.deepest, limit);
      const hasTail = counts.deepest > limit;
      reportLayers(stats, counts.deepest, limit);

      // In powers of two, so that neither the array nor the shader changes with every layer more.
      const capacity = Math.max(4, 2 ** Math.ceil(Math.log2(layers)));
      const fragments = painter.image('fragments', { format: 'rg32ui', layers: Math.min(capacity, limit) });
      const background = painter.copyColor();
      const tail = hasTail
        ? painter.image('tail', { format: background.format === 'srgba8' ? 'srgba8' : 'rgba8' })
        : background;
      // Spawn order settles ties. If not all fragments fit, it matters more that the nearest come first.
      const batch = painter.batch(hasTail ? nearestFirst(queue) : inSpawnOrder(queue));
      painter.scissor(counts.boundDeep(1, rect));
      const depth = privateDepth(painter);

      for (let layer = 0; layer < layers; layer++) {
        painter.target({ colors: [fragments], layer, depth });
        painter.clear(CLEAR);
        painter.draw(batch, CAPTURE, { nearestDepth: counts.nearest }, { stencil: { cmp: 'equal', ref: layer } });
      }
      if (hasTail) {
        painter.target({ colors: [tail], depth });
        painter.clear(CLEAR);
        painter.draw(batch, GATHER_TAIL, undefined, { stencil: { cmp: 'lequal', ref: layers } });
      }
      painter.target();
      const isLinear = background.format === 'srgba8';
      painter.fill(resolverFor(capacity), { fragments, background, tail, layers, hasTail, isLinear });
    };
  },
};
