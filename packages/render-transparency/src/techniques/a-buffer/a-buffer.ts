import { type Image, type Painter, type Queue, type Uniforms, copyQueue, resetQueue } from '@pellucid/core/plugin';
import { BLEND_PRESETS } from '../../blending/blend.ts';
import { privateDepth } from '../../screen/private-depth.ts';
import { createRegion, findRegion } from '../../screen/region.ts';
import { createSequence } from '../../shells/sequence.ts';
import { type Technique, perPixel, reportLayers } from '../contract.ts';
import { createQueueCounter, rehearseLayers } from '../layered.ts';
import { pixelContextOf } from '../pixel-context.ts';
import { CAPTURE, GATHER_TAIL, STOW, resolverFor } from './passes.ts';
import { type Store, capacityFor, createStores, liftOf, mostLayers } from './store.ts';

const CLEAR = { color: [0, 0, 0, 0], stencil: 0 };

/**
 * Captures each pixel's fragments into the layers of an array texture, and sorts them in a shader. WebGL2 cannot append
 * to a list, so the stencil buffer routes them: it counts fragments, and pass n lets only the nth through.
 */
export const aBufferTechnique: Technique = /* @__PURE__ */ perPixel({
  name: 'a-buffer',
  blends: BLEND_PRESETS,
  needsSceneDepth: true,
  rehearse: (given) => (painter, queue, maxLayers) => {
    rehearseLayers(given, painter, painter.batch(queue), [CAPTURE, GATHER_TAIL]);
    painter.fill(STOW);
    for (let layers = 1; layers <= maxLayers; layers++) painter.fill(resolverFor(capacityFor(layers)));
  },
  create(given) {
    const context = pixelContextOf(given);
    const { scene, stats, ties, sequencer } = context;
    const countLayers = createQueueCounter(context);
    const sequence = createSequence();
    const storeFor = createStores(() => context.parts.context.engine.stats.frames);
    const [region, band, stowed] = [0, 1, 2].map(createRegion);

    function putNearestFirst({ entities, count }: Queue): void {
      const reversed = resetQueue(sequence.queue, count);
      for (let i = count - 1; i >= 0; i--) reversed[sequence.queue.count++] = entities[i];
      ties.gatherShells(sequence.queue);
    }

    function gatherTail(painter: Painter, tail: Image, depth: Image, layers: number): void {
      const target = { colors: [tail], depth };
      painter.target(target);
      painter.clear(CLEAR);
      const state = { stencil: { cmp: 'lequal', ref: layers } } as const;
      sequencer.draw(painter, sequence, GATHER_TAIL, undefined, { target, scissor: region, state });
    }

    /** Shaders read depth and masks at their own pixel, so a band is drawn in its place, and only then moved. */
    function capture(painter: Painter, store: Store, layer: number, depth: Image, uniforms: Uniforms): void {
      const { fragments, layersPerSheet, bandHeight } = store;
      const captured = layersPerSheet > 1 ? painter.image('captured', { format: fragments.format }) : undefined;
      const target = captured ? { colors: [captured], depth } : { colors: [fragments], layer, depth };
      painter.target(target);
      painter.scissor(band);
      painter.clear(CLEAR);
      const state = { stencil: { cmp: 'equal', ref: layer } } as const;
      sequencer.draw(painter, sequence, CAPTURE, uniforms, { target, scissor: band, state });
      if (!captured) return;
      const lift = liftOf(painter, store, band) + (layer % layersPerSheet) * bandHeight;
      painter.target({ colors: [fragments], layer: Math.floor(layer / layersPerSheet) });
      painter.scissor(Object.assign(stowed, band, { y: band.y + lift }));
      painter.fill(STOW, { captured, lift });
    }

    return (painter, queue, maxLayers) => {
      const { view } = painter;
      ties.sort(copyQueue(sequence.queue, queue));
      const counts = countLayers(painter, sequence.queue);
      const limit = Math.min(maxLayers, mostLayers(painter));
      const layers = Math.min(counts.deepest, limit);
      const isNearestFirst = counts.deepest > limit;
      // A count of moving meshes may be a frame old.
      const hasTail = isNearestFirst || counts.isMoving;
      reportLayers(stats, counts.deepest, limit);

      const store = storeFor(painter, layers);
      const background = painter.copyColor();
      // A host's picture may lack alpha.
      const format = background.format === 'rgb8' ? 'rgba8' : background.format;
      const tail = hasTail ? painter.image('tail', { format }) : background;
      // Spawn order settles ties. If not all fragments fit, it matters more that the nearest come first.
      if (isNearestFirst) putNearestFirst(queue);
      sequencer.pack(painter, sequence);
      painter.scissor(findRegion(region, scene, view, queue));
      const depth = privateDepth(painter);
      if (hasTail) gatherTail(painter, tail, depth, layers);

      const uniforms = {
        ...store,
        background,
        tail,
        layers,
        hasTail,
        isNearestFirst,
        nearestDepth: counts.nearest,
        lift: 0,
      };
      const top = region.y + region.height;
      for (Object.assign(band, region); band.y < top; band.y += store.bandHeight) {
        band.height = Math.min(store.bandHeight, top - band.y);
        for (let layer = 0; layer < layers; layer++) capture(painter, store, layer, depth, uniforms);
        uniforms.lift = liftOf(painter, store, band);
        painter.target();
        painter.scissor(band);
        painter.fill(resolverFor(capacityFor(layers)), uniforms);
      }
    };
  },
});
