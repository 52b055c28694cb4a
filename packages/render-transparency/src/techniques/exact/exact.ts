// Start here. `exact` proves on the CPU which meshes can be drawn whole, one after another, and spends passes only on
// the rest. Meshes that have no such order form a TANGLE. Take out a few of them, the INTRUDERS, and the others, the
// CROWD, have an order again. So only the intruders need work for each pixel.
//
//     eye ──▶    ·  ·  ·    ( · ·█· · · )    ·  ·          █ a ball in smoke: the intruder
//                in order      a tangle      in order      · a puff: in the brackets, the crowd
//
// Read the files in this order. The names on the right can wait for a second reading.
//
//     What is the order?
//       1  relation.ts          which of two meshes is behind
//       2  graph.ts             all those answers together; a cycle is a tangle        nodes
//       3  sweep.ts             which pairs need to be asked at all                    cells
//       4  chains.ts, weave.ts  parallel billboards, which need no asking              sheets
//       5  stages.ts            from the graph to a list of runs and tangles
//       6  planner.ts           calls the above                                        cloud, ties, coincidence
//     How is a tangle drawn?
//       7  ../peel/peeling.ts   by peeling its intruders, which always works
//       8  cut.ts               by splitting it at a flat intruder, which is cheaper
//       9  writer.ts            chooses, and writes a script of draws                  script, budget
//
// This file plays the script, and has it written again when the scene or the camera has changed.
import type { Queue, View } from '@pellucid/core/plugin';
import { type DrawTransparents, type Technique, type TechniqueContext, perPixel } from '../contract.ts';
import { listerOf } from '../linked-list/fragment-lists.ts';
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
      else if (step.isListed)
        listerOf(painter, context)!.draw(painter, step.sequence.queue, script.features, step.clipPlanes);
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
 * is certain, and ordered pixel by pixel where it is not.
 */
export const exactTechnique: Technique = /* @__PURE__ */ perPixel({
  name: 'exact',
  create: createExact,
  rehearse: (given) => (painter, queue) => {
    peelerOf(pixelContextOf(given)).rehearse(painter, queue, true);
    listerOf(painter, pixelContextOf(given))?.rehearse(painter, queue);
  },
});
