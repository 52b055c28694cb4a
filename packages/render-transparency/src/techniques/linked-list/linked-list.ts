import { LINKED_LIST, type Technique, perPixel } from '../contract.ts';
import { exactTechnique } from '../exact/exact.ts';
import { featuresOf, pixelContextOf } from '../pixel-context.ts';
import { listsOf } from './fragment-lists.ts';
import { listerOf } from './lister.ts';

/** Per-pixel linked lists, on WebGPU. `exact` draws a queue that they cannot, and still hands them the tangles that they can. */
export const linkedListTechnique: Technique = /* @__PURE__ */ perPixel({
  name: LINKED_LIST,
  rehearse: (given) => exactTechnique.rehearse!(given),
  create(given) {
    const context = pixelContextOf(given);
    const lister = listerOf(context);
    const drawExactly = exactTechnique.create(given);

    return (painter, queue, maxLayers) => {
      if (lister.takes(painter, queue)) return lister.draw(painter, queue, featuresOf(context.scene, queue));
      if (!listsOf(painter)) {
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
