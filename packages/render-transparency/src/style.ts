import { Faces, RECORD_BYTE, RECORD_SHORT, RECORD_WORDS, untreated, readOnly } from '@pellucid/core/plugin';
import type { PluginContext, Store } from '@pellucid/core/plugin';
import { BLENDED, HYBRID, PREMULTIPLIED } from './blending/blend-shader.ts';
import type { BlendTable } from './blending/blend-table.ts';
import { asPremultiplied, forBlending } from './blending/premultiply.ts';
import { Mode, Passes, type TransparencyComponent, isBlendedMode } from './component.ts';
import { CUTOUT, HASHED } from './cutout/cutout-shader.ts';
import { MIN_STRONG_ALPHA, forFaintCutouts, forStrongCutouts } from './cutout/treatment.ts';
import {
  COVERAGE_SHIFT,
  CUTOUT_QUEUE,
  Coverage,
  OUTPUT_SHIFT,
  OWN_PASSES,
  Output,
  REORDERED,
  TRANSPARENT_QUEUE,
} from './flags.ts';

const toShort = (value: number): number => (value >= 1 ? 0xffff : value > 0 ? (value * 0xffff + 0.5) | 0 : 0);

/** Turns each Transparency into a queue, a draw state, shader features and the plugin's part of the record. */
export function addTransparencyStyler(
  { scene, engine }: PluginContext,
  store: Store<TransparencyComponent>,
  blends: BlendTable,
): void {
  const Transparency = readOnly(store.component);
  const Mesh = readOnly(engine.components.Mesh);
  const { drawables } = scene;
  const [premultiplied, cutout, hashed, blended, hybrid] = [PREMULTIPLIED, CUTOUT, HASHED, BLENDED, HYBRID].map(
    scene.declareFeature,
  );

  function writeRecord(entity: number, output: number, coverage: number, parameter: number): void {
    const { bytes, shorts } = drawables.records;
    bytes[entity * RECORD_WORDS * 4 + RECORD_BYTE.flags] |= (output << OUTPUT_SHIFT) | (coverage << COVERAGE_SHIFT);
    const at = entity * RECORD_WORDS * 2;
    shorts[at + RECORD_SHORT.opacity] = toShort(Transparency.opacity[entity]);
    shorts[at + RECORD_SHORT.firstParameter] = toShort(parameter);
  }

  function styleCutout(entity: number): void {
    const cutoff = Transparency.cutoff[entity];
    // A material may raise alpha. A cutoff of 0 keeps every texel, so that a clear one shows its own colour.
    const showsFaint = cutoff < MIN_STRONG_ALPHA || Mesh.material[entity] !== 0;
    scene.useTexture(entity, cutoff === 0 ? untreated : showsFaint ? forFaintCutouts : forStrongCutouts);
    const coverage = Transparency.smoothEdges[entity] ? Coverage.smoothCutout : Coverage.cutout;
    writeRecord(entity, Output.opaque, coverage, cutoff);
    cutout.giveTo(entity);
    drawables.queues[entity] = cutoff <= 1 ? CUTOUT_QUEUE : 0;
  }

  function styleHashed(entity: number): void {
    scene.useTexture(entity, forBlending);
    writeRecord(entity, Output.opaque, Coverage.hashed, 0);
    hashed.giveTo(entity);
    drawables.queues[entity] = CUTOUT_QUEUE;
  }

  function styleBlended(entity: number): void {
    const output = Math.min(Transparency.blend[entity] + 1, Output.custom);
    const passes = Transparency.passes[entity];
    const backOpacity = Transparency.backOpacity[entity];
    // Only what covers can be solid; light and filters never hide what is behind them.
    const isHybrid = Transparency.mode[entity] === Mode.hybrid && output <= Output.premultiplied;
    const isPremultiplied = output === Output.premultiplied;
    if (Mesh.texture[entity]) {
      scene.useTexture(entity, isPremultiplied ? asPremultiplied : output === Output.custom ? untreated : forBlending);
    }
    if (isPremultiplied) premultiplied.giveTo(entity);
    const back = backOpacity >= 0 ? backOpacity : Transparency.opacity[entity];
    writeRecord(entity, output, isHybrid ? Coverage.hybrid : Coverage.all, back);
    blended.giveTo(entity);
    if (isHybrid) hybrid.giveTo(entity);
    drawables.queues[entity] =
      TRANSPARENT_QUEUE |
      (isHybrid ? CUTOUT_QUEUE : 0) |
      (passes >= Passes.nearest ? OWN_PASSES : 0) |
      (Transparency.order[entity] || Transparency.bias[entity] ? REORDERED : 0);
    if (drawables.faces[entity] === Faces.both && passes !== Passes.singlePass)
      drawables.faces[entity] = Faces.backThenFront;
  }

  scene.addStyler(
    store,
    (start, end) => {
      const { mode, opacity, bias, blend, depthTest, depthWrite } = Transparency;
      const { queues, states } = drawables;
      for (let entity = start; entity < end; entity++) {
        if (!store.present[entity] || !queues[entity]) continue;
        const isBlended = isBlendedMode(mode[entity]);
        const state = blends.stateOf(isBlended ? blend[entity] : 0, depthTest[entity] !== 0, depthWrite[entity] !== 0);
        // A NaN in a key would spoil the order of the others, so such an entity is left out.
        if (state === undefined || Number.isNaN(opacity[entity]) || Number.isNaN(bias[entity])) {
          queues[entity] = 0;
          continue;
        }
        states[entity] = state;
        if (isBlended) styleBlended(entity);
        else if (mode[entity] === Mode.hashed) styleHashed(entity);
        else styleCutout(entity);
      }
    },
    { anyRange: true },
  );
}
