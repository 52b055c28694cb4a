import type { Queue, View } from '@pellucid/core/plugin';
import { type DrawTransparents, type Technique, type TechniqueContext, perPixel } from '../contract.ts';
import { listerOf } from '../linked-list/lister.ts';
import { CLIPPED } from '../peel/passes.ts';
import { peelerOf } from '../peel/peeler.ts';
import { pixelContextOf, reportShortfall } from '../pixel-context.ts';
import { type Script, createScript } from './script.ts';
import { createScriptWriter } from './writer.ts';

function createExact(given: TechniqueContext): DrawTransparents {
  const context = pixelContextOf(given);
  const { parts, sequencer, movingLayers, stats } = context;
  const write = createScriptWriter(context);
  const scripts = new WeakMap<View, WeakMap<Queue, Script>>();

  function scriptOf(view: View, queue: Queue): Script {
    const own = scripts.get(view) ?? scripts.set(view, new WeakMap()).get(view)!;
    return own.get(queue) ?? own.set(queue, createScript()).get(queue)!;
  }

  return (painter, queue, maxLayers) => {
    const { view } = painter;
    const { x, y, width, height } = view.viewport;
    const budget = parts.settings.budgetOf(view.camera);
    const script = scriptOf(view, queue);
    const key = [queue.revision, view.visible.revision, x, y, width, height, maxLayers, budget].join();
    if (key !== script.key || (script.isMoving && movingLayers.count(painter).revision !== script.movingRevision)) {
      script.key = '';
      write(script, painter, queue, maxLayers, budget);
      script.key = key;
      if (script.isMoving) script.movingRevision = movingLayers.count(painter).revision;
    }

    for (const step of script.steps) {
      if ('borders' in step) peelerOf(context).draw(painter, step, script.features);
      else if (step.isListed) listerOf(context).draw(painter, step.sequence.queue, script.features, step.clipPlanes);
      else {
        const sequence = sequencer.pack(painter, step.sequence, script.features);
        sequencer.draw(painter, sequence, step.isClipped ? CLIPPED : undefined, { clipPlanes: step.clipPlanes });
      }
    }
    stats.tangled += script.tangled;
    if (script.isMoving) reportShortfall(context, painter);
  };
}

/**
 * Right in every pixel, at a cost only where the scene needs it. Meshes are drawn whole and merged wherever their order
 * is certain. In a tangle, only the intruders that spoil the order are cut along or peeled.
 * Where there are linked lists, a deep tangle goes to those.
 *
 *     planner   chains ▶ weave ▶ sweep ▶ stages      which meshes have an order, and which intrude
 *     writer    cut ▶ survey ▶ budget                what to draw, as a script
 */
export const exactTechnique: Technique = /* @__PURE__ */ perPixel({
  name: 'exact',
  create: createExact,
  rehearse: (given) => (painter, queue) => {
    peelerOf(pixelContextOf(given)).rehearse(painter, queue, true);
    listerOf(pixelContextOf(given)).rehearse(painter, queue);
  },
});
