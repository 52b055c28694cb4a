import { LINKED_LIST, type Technique, perPixel } from '../contract.ts';
import { exactTechnique } from '../exact/exact.ts';
import { pixelContextOf } from '../pixel-context.ts';
import { listerOf } from './fragment-lists.ts';

/** Per-pixel linked lists, on WebGPU. `exact` draws a queue that they cannot, and still hands them the tangles that they can. */
export const linkedListTechnique: Technique = /* @__PURE__ */ perPixel({
  name: LINKED_LIST,
  rehearse: (given) => exactTechnique.rehearse!(given),
  create(given) {
    const context = pixelContextOf(given);
    const drawExactly = exactTechnique.create(given);

    return (painter, queue, maxLayers) => {
      const lister = listerOf(painter, context);
      if (lister?.takes(queue)) return lister.draw(painter, queue, context.scene.featuresOf(queue));
      if (!lister) {
        const remedy = 'Make the engine with createWebGpuEngine().';
        context.parts.context.warn(
          'no lists',
          `The technique '${LINKED_LIST}' needs WebGPU, so 'exact' stands in. ${remedy}`,
        );
      }
      drawExactly(painter, queue, maxLayers);
    };
  },
});
