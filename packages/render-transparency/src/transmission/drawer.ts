import { createQueue } from '@pellucid/core/plugin';
import type { MeshPass, Painter, PluginContext, Queue, Uniforms, View } from '@pellucid/core/plugin';
import { privateDepth } from '../screen/private-depth.ts';
import { type Sequence, type Sequencer, createSequencer } from '../shells/sequence.ts';
import type { Shells } from '../shells/shells.ts';
import { createBackdrop } from './backdrop.ts';
import { type Order, createBender } from './bender.ts';
import { OWN_LAYER, PASSED_LAYER } from './drawn-layers.ts';
import { type GlassFacts, Needs } from './needs.ts';
import { AROUND_GLASS, BACK_WALLS, BEHIND_GLASS, Blending, FILTER, FRONT_WALLS, bendPassFor } from './passes.ts';
import { Part, type Step, StepKind, type Steps, isEmpty } from './step.ts';
import { createStepper } from './stepper.ts';

/** Draws the glass that one blended draw cannot: that which is coloured, or bends or blurs. */
export interface GlassDrawer {
  isIn(queue: Queue): boolean;
  /** Whether it bends or blurs. */
  bends(entity: number): boolean;
  /** A sequencer that draws such glass in its turn. */
  readonly sequencer: Sequencer;
  /** Draws a queue that is in order, and leaves to `drawOthers` what lies between its glass. */
  interleave(painter: Painter, queue: Queue, drawOthers: (queue: Queue) => void): void;
  /** Rehearses what glass makes of a pass. */
  rehearse(painter: Painter, queue: Queue, pass?: MeshPass): void;
}

/** A queue's steps, and what they were made from. */
interface Plan extends Steps {
  key: string;
  isOneLayer: boolean;
}

export function createGlassDrawer(context: PluginContext, facts: GlassFacts, shells: Shells): GlassDrawer {
  const { scene } = context;
  const plain = createSequencer(scene, shells);
  const backdrop = createBackdrop(context);
  const bend = createBender(facts, plain, backdrop);
  const deal = createStepper(scene, facts);
  const plans = new WeakMap<Queue, Plan>();

  function isIn({ entities, count }: Queue): boolean {
    const { needsOf, allNeeds } = facts;
    for (let i = 0; allNeeds && i < count; i++) if (needsOf(entities[i]) > 0) return true;
    return false;
  }

  /** Undefined for a queue without such glass. */
  function planOf(queue: Queue, view: View, isOneLayer: boolean): Plan | undefined {
    if (!isIn(queue)) return void plans.delete(queue);
    const plan = plans.get(queue) ?? plans.set(queue, { list: [], count: 0, key: '', isOneLayer }).get(queue)!;
    const { width, height } = view.viewport;
    const key = `${queue.revision} ${view.camera} ${view.visible.revision} ${width} ${height} ${isOneLayer}`;
    if (plan.key !== key) deal(plan, queue, view, isOneLayer);
    return Object.assign(plan, { key, isOneLayer });
  }

  function packStep(painter: Painter, step: Step, featuresLike: number, isOneLayer: boolean): void {
    for (const part of step.parts) plain.pack(painter, part, featuresLike, isOneLayer);
  }

  function drawFiltering(painter: Painter, { parts }: Step, { pass, uniforms, scissor }: Order): void {
    const isOnPage = !painter.view.hasOpaqueBackground;
    for (const state of [Blending.filter, ...(isOnPage ? [Blending.page] : []), Blending.addLight]) {
      const own = state === Blending.addLight ? pass : FILTER(pass);
      uniforms.isForPage = state === Blending.page;
      for (const part of parts) plain.draw(painter, part, own, uniforms, { scissor, state });
    }
  }

  function drawSteps(painter: Painter, plan: Plan, order: Order, drawPlain: (part: Sequence) => void): void {
    backdrop.forget();
    for (let i = 0; i < plan.count; i++) {
      const step = plan.list[i];
      if (isEmpty(step)) continue;
      if (step.kind === StepKind.plain) drawPlain(step.parts[Part.whole]);
      else if (step.kind === StepKind.filtering) drawFiltering(painter, step, order);
      else bend(painter, step, order);
      backdrop.outdate(step);
    }
  }

  const sequencer: Sequencer = {
    pack(painter, sequence, featuresLike = 0, isOneLayer = false) {
      const plan = planOf(sequence.queue, painter.view, isOneLayer);
      for (let i = 0; plan && i < plan.count; i++) {
        const step = plan.list[i];
        packStep(painter, step, step.kind === StepKind.plain ? featuresLike : 0, isOneLayer);
      }
      // A layer is also drawn whole, to find its depth.
      return plan && !isOneLayer ? sequence : plain.pack(painter, sequence, featuresLike, isOneLayer);
    },
    draw(painter, sequence, pass, given?: Uniforms, setting?) {
      const plan = setting?.target ? undefined : plans.get(sequence.queue);
      if (!plan) return plain.draw(painter, sequence, pass, given, setting);
      const order = { pass, uniforms: { ...given }, scissor: setting?.scissor, isOneLayer: plan.isOneLayer };
      drawSteps(painter, plan, order, (part) => plain.draw(painter, part, pass, given, setting));
    },
  };

  function rehearse(painter: Painter, queue: Queue, pass?: MeshPass): void {
    const those = (needs: number) => {
      const own = createQueue();
      own.entities = queue.entities.subarray(0, queue.count).filter((entity) => facts.needsOf(entity) & needs);
      own.count = own.entities.length;
      return painter.batch(own);
    };
    if (!isIn(queue)) return;
    for (const own of [pass, FILTER(pass)]) shells.rehearse(painter, those(Needs.filter), own);
    shells.rehearse(painter, those(Needs.backdrop), bendPassFor(facts.allNeeds)(pass));
    shells.rehearse(painter, those(Needs.blur), BEHIND_GLASS(pass), true);
    // Only a slab's pass has features of its own.
    if (pass?.features && facts.allNeeds & Needs.backdrop) {
      shells.rehearse(painter, those(Needs.backdrop), OWN_LAYER(pass), true);
      painter.fill(PASSED_LAYER);
    }
    if (facts.allNeeds & Needs.blur) painter.fill(AROUND_GLASS);
    if (facts.allNeeds & Needs.backdrop && painter.picture) privateDepth(painter);
    if (!(facts.allNeeds & Needs.walls)) return;
    shells.rehearse(painter, those(Needs.backdrop), FRONT_WALLS(pass), true);
    painter.draw(those(Needs.walls), BACK_WALLS);
  }

  return {
    isIn,
    bends: (entity) => facts.allNeeds > 0 && (facts.needsOf(entity) & Needs.backdrop) !== 0,
    sequencer,
    rehearse,
    interleave(painter, queue, drawOthers) {
      const plan = planOf(queue, painter.view, false);
      if (!plan) return drawOthers(queue);
      for (let i = 0; i < plan.count; i++)
        if (plan.list[i].kind !== StepKind.plain) packStep(painter, plan.list[i], 0, false);
      const order = { pass: undefined, uniforms: {}, scissor: undefined, isOneLayer: false };
      drawSteps(painter, plan, order, (part) => drawOthers(part.queue));
    },
  };
}
