import {
  OPAQUE_QUEUE,
  type Painter,
  type Plugin,
  type Queue,
  type View,
  checkOptions,
  readOnly,
} from '@pellucid/core/plugin';
import { warnOfBareParents } from './bare-parents.ts';
import { createBlendTable } from './blending/blend-table.ts';
import { BLEND_PRESETS } from './blending/blend.ts';
import { Passes, type TransparencyComponent, isBlendedMode, transparencyDefinition } from './component.ts';
import { drawCutouts } from './cutout/cutout-pass.ts';
import type { addEffects } from './effects/effects.ts';
import { CUTOUT_QUEUE, HybridPart, Output, SOLID_ALPHA } from './flags.ts';
import { addRehearsal } from './rehearsal.ts';
import { addTransparencyStyler } from './style.ts';
import { createCatalogue } from './techniques/catalogue.ts';
import type { Technique, TechniqueContext, TransparencyStats } from './techniques/contract.ts';
import { LINKED_LIST, perPixelTechniques } from './techniques/contract.ts';
import { createFallback } from './techniques/fallback.ts';
import { type PluginParts, pluginParts } from './techniques/parts.ts';
import { createSettings } from './techniques/settings.ts';
import type { TransparencyBudgetComponent, TransparencyViewComponent } from './techniques/settings.ts';
import type { TransparencyOptions, TransparencySettings } from './techniques/settings.ts';
import { createViewQueues } from './view-queues.ts';

export interface LeanTransparencyComponents {
  Transparency: TransparencyComponent;
  TransparencyView: TransparencyViewComponent;
  TransparencyBudget: TransparencyBudgetComponent;
}

export interface TransparencyApi {
  readonly transparency: TransparencySettings;
}

const NOTHING: TransparencyStats = {
  opaque: 0,
  cutout: 0,
  transparent: 0,
  tangled: 0,
  layers: 0,
  approximatedLayers: 0,
  approximated: 0,
  fragments: 0,
  approximatedFragments: 0,
};

export function createPlugin<Components>(
  options: TransparencyOptions,
  builtIn: readonly Technique[],
  addAnyEffects: typeof addEffects,
  spare?: Technique,
): Plugin<Components, TransparencyApi> {
  checkOptions('transparency()', options, ['technique', 'sortBy', 'maxLayers', 'budget', 'techniques']);
  return (context) => {
    const { engine, scene, renderer, defineComponent } = context;
    const Mesh = readOnly(engine.components.Mesh);
    const stats = { ...NOTHING };
    const isBlended = (entity: number): boolean =>
      store.present[entity] === 1 && isBlendedMode(Transparency.mode[entity]);
    /** A particle has its emitter's components. */
    const ofOwner =
      <Fact>(tell: (entity: number) => Fact) =>
      (drawable: number): Fact =>
        tell(scene.ownerOf(drawable));
    const facts: TechniqueContext = {
      scene,
      stats,
      blendOf: ofOwner((entity) =>
        isBlended(entity) ? (BLEND_PRESETS[Transparency.blend[entity]] ?? 'custom') : 'alpha',
      ),
      mayBeSolid: ofOwner(
        (entity) =>
          Math.max(Transparency.opacity[entity], Transparency.backOpacity[entity]) >= SOLID_ALPHA ||
          effects.thickens(entity) ||
          Mesh.material[entity] !== 0,
      ),
      testsDepth: ofOwner((entity) => !isBlended(entity) || Transparency.depthTest[entity] !== 0),
    };
    const techniques = [...builtIn, ...(options.techniques ?? [])];
    const catalogue = createCatalogue(techniques, spare, facts, context.warn, (painter, queue) =>
      effects.drawInOrder(painter, queue),
    );
    const asked = createSettings(options, catalogue, stats, defineComponent);
    const fallback = createFallback(context, asked.techniqueOf);
    const settings = { ...asked, techniqueOf: fallback.techniqueOf };
    const blends = createBlendTable(renderer.states, () => Transparency.blend);
    const store = defineComponent(transparencyDefinition(blends.field));
    const Transparency: TransparencyComponent = readOnly(store.component);

    addTransparencyStyler(context, store, blends);
    warnOfBareParents(context, store);
    const effects = addAnyEffects(context, blends, {
      isBlended,
      testsDepth: facts.testsDepth,
      coverOf: (entity) =>
        Transparency.blend[entity] + 1 <= Output.premultiplied && Transparency.depthTest[entity]
          ? Transparency.opacity[entity]
          : 0,
      showsNearest: (entity) => Transparency.passes[entity] === Passes.nearest,
    });

    const opaque = renderer.groupedQueue(OPAQUE_QUEUE);
    const cutouts = renderer.groupedQueue(CUTOUT_QUEUE);
    const transparents = createViewQueues(context, store, settings, effects);
    const parts: PluginParts = { context, store, effects, settings, sortedOf: (view) => transparents.of(view).sorted };
    pluginParts.set(scene, parts);
    addRehearsal(parts, catalogue);

    /** The technique for which each view's queue was cut. */
    const queuedFor = new WeakMap<View, Technique>();

    function fillQueues(): void {
      for (const view of renderer.views) {
        queuedFor.set(view, settings.techniqueOf(view.camera));
        transparents.fill(view);
      }
    }

    function sortTransparents(): void {
      for (const view of renderer.views) transparents.sort(view);
    }

    function countQueues(): void {
      Object.assign(stats, NOTHING);
      for (const view of renderer.views) {
        stats.opaque += opaque(view).count;
        stats.cutout += cutouts(view).count;
        stats.transparent += transparents.of(view).sorted.count;
      }
    }

    /** `exact` and linked lists take glass in their stride. A technique that sorts gets what lies between the glass. */
    function drawShared(technique: Technique, painter: Painter, queue: Queue, maxLayers: number): void {
      const draw = (part: Queue): void => catalogue.draw(technique, painter, part, maxLayers);
      if (technique.name === LINKED_LIST && perPixelTechniques.has(technique)) draw(queue);
      else if (!effects.glass?.isIn(queue)) draw(queue);
      else if (perPixelTechniques.has(technique)) catalogue.draw(catalogue.resolve('exact'), painter, queue, maxLayers);
      else effects.glass.interleave(painter, queue, draw);
    }

    function drawTransparents(painter: Painter, view: View): void {
      const { sorted, segments } = transparents.of(view);
      if (sorted.count === 0) return;
      const [technique, maxLayers] = [queuedFor.get(view)!, settings.maxLayersOf(view.camera)];
      view.uniforms.hybridPart = HybridPart.fringe;
      effects.prepare(painter, sorted);
      for (let i = 0; i < segments.count; i++) {
        const segment = segments.list[i];
        if (segment.kind === 'shared') drawShared(technique, painter, segment.queue, maxLayers);
        else effects.drawOwnPasses(painter, segment);
        painter.target();
        painter.scissor();
      }
      view.uniforms.hybridPart = undefined;
    }

    function stepDown(view: View): boolean {
      view.uniforms.hybridPart = undefined;
      if (!fallback.stepDown(view)) return false;
      fillQueues();
      sortTransparents();
      countQueues();
      return true;
    }

    engine.addSystem('queue', fillQueues);
    engine.addSystem('sort', sortTransparents);
    engine.addSystem('draw', countQueues);
    renderer.addPass('cutout', (painter, view) => drawCutouts(painter, cutouts(view)));
    renderer.addPass('transparent', drawTransparents, stepDown);

    return {
      api: { transparency: settings.shared },
    };
  };
}
