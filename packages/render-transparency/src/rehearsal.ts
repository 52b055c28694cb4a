import {
  OPAQUE_QUEUE,
  type Painter,
  type PluginContext,
  type View,
  createQueue,
  readOnly,
} from '@pellucid/core/plugin';
import { query } from 'bitecs';
import { Passes } from './component.ts';
import { drawCutouts } from './cutout/cutout-pass.ts';
import type { FadeComponent } from './effects/fade.ts';
import { CUTOUT_QUEUE, TRANSPARENT_QUEUE } from './flags.ts';
import type { Catalogue } from './techniques/catalogue.ts';
import { perPixelTechniques } from './techniques/contract.ts';
import type { PluginParts } from './techniques/parts.ts';
import { sortedTechnique } from './techniques/sorted/sorted.ts';

/** A `Fade` moves meshes to other queues and shaders, so `rehearse` is run with all fades whole, and all under way. */
export function inEachFadeState({ engine, refresh }: PluginContext, rehearse: () => void): void {
  const { Fade } = engine.components as { Fade?: FadeComponent };
  const fades = Fade ? Array.from(query(engine.world, [Fade])) : [];
  if (!Fade || fades.length === 0) return rehearse();
  const opacities = fades.map((entity) => Fade.opacity[entity]);
  try {
    for (const opacity of [1, 0.75]) {
      for (const entity of fades) Fade.opacity[entity] = opacity;
      refresh();
      rehearse();
    }
  } finally {
    fades.forEach((entity, i) => (Fade.opacity[entity] = opacities[i]));
    refresh();
  }
}

/** Tells `engine.warmUp()` of every pass that the plugin may draw. */
export function addRehearsal({ context, store, effects, settings }: PluginParts, catalogue: Catalogue): void {
  const { scene, renderer } = context;

  /** Such meshes are drawn one by one. */
  function rehearseFivePasses(painter: Painter, entities: Uint32Array): void {
    entities.forEach((entity, i) => {
      if (!store.present[entity] || readOnly(store.component).passes[entity] !== Passes.fivePass) return;
      effects.drawOwnPasses(painter, {
        kind: 'five-pass',
        queue: { entities: entities.subarray(i), count: 1, revision: 0 },
      });
    });
  }

  function rehearse(painter: Painter, view: View): void {
    const [opaque, cutouts, blended] = [OPAQUE_QUEUE, CUTOUT_QUEUE, TRANSPARENT_QUEUE].map((bit) => {
      const queue = createQueue();
      scene.select(queue, view.visible, bit);
      return queue;
    });
    painter.draw(painter.batch(opaque));
    drawCutouts(painter, cutouts);
    if (blended.count === 0) return;
    const technique = settings.techniqueOf(view.camera);
    effects.prepare(painter, blended);
    // Every technique leaves some meshes to the sorted order.
    effects.shells.rehearse(painter, painter.batch(blended));
    if (technique === sortedTechnique) rehearseFivePasses(painter, blended.entities.subarray(0, blended.count));
    const maxLayers = settings.maxLayersOf(view.camera);
    catalogue.rehearse(technique, painter, blended, maxLayers);
    if (!effects.glass?.isIn(blended)) return;
    if (perPixelTechniques.has(technique)) catalogue.rehearse(catalogue.resolve('exact'), painter, blended, maxLayers);
    else effects.glass.rehearse(painter, blended);
  }

  renderer.addRehearsal((painter, view) => inEachFadeState(context, () => rehearse(painter, view)));
}
