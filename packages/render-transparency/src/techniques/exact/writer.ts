import { type Painter, type Queue, append, copyQueue, createQueue, grown, resetQueue } from '@pellucid/core/plugin';
import type { Counting } from '../../screen/layer-counter.ts';
import { IS_CONVEX, IS_MOVING, TRAITS } from '../../shape/volume.ts';
import { createVolumes } from '../../shape/volumes.ts';
import { listerOf } from '../linked-list/fragment-lists.ts';
import { NO_CLIP } from '../peel/passes.ts';
import { createSurveyor } from '../peel/survey.ts';
import { type PixelContext } from '../pixel-context.ts';
import { createBudget } from './budget.ts';
import { createCoincidence } from './coincidence.ts';
import { type Tangle, createCut, createCutter, createTangle, resetTangle, writeClipPlane } from './cut.ts';
import { type Plan, createPlanner } from './planner.ts';
import { type PlainRun, type Script, addPeeling, addRun, clearScript, dropLastPeeling } from './script.ts';

export type WriteScript = (script: Script, painter: Painter, queue: Queue, maxLayers: number, budget: number) => void;

/** How many cuts may lie within one another; each takes one of the shader's four clip planes. */
const MAX_CUTS = 4;
/** Concave meshes of more triangles than this are not worth counting, if the budget allows only a few layers anyway. */
const MANY_TRIANGLES = 20_000;
const FEW_PASSES = 16;
/** Linked lists take a tangle that would need more borders than this. */
const DEEP = 4;
/** They take one with this many intruders uncounted, unless its crowd is so much larger that peeling may still win. */
const THICKET = 64;
const MAX_CROWD_EACH = 8;

/**
 * Turns a plan into draws. Each part of it takes the first way that fits:
 *
 *     no intruders? ───────────────────── yes ─▶ one run, merged like any sorted queue
 *     a cut that is worth it? ─────────── yes ─▶ behind, on and in front of it; each side starts again at the top
 *     deep, and linked lists take it? ─── yes ─▶ one run into the lists
 *     otherwise ───────────────────────────────▶ a peeling, shared with the other tangles of its stage
 *
 * Where lists can take it, a thicket goes straight to them: looking for cuts and counting its layers would be wasted.
 */
export function createScriptWriter(context: PixelContext): WriteScript {
  const { scene, ties, movingLayers } = context;
  const volumes = createVolumes(scene);
  const coincidence = createCoincidence(scene, volumes);
  const makePlan = createPlanner(context, volumes, coincidence);
  const cutter = createCutter(context, volumes, coincidence);
  const { survey, fillSlabs } = createSurveyor(context, volumes);
  const budget = createBudget(scene, volumes);
  const cuts = Array.from({ length: MAX_CUTS }, createCut);
  const [tangle, uncut, intruders] = [createTangle(), createTangle(), createQueue()];
  const clipPlanes = NO_CLIP.slice();
  let script: Script;
  let painter: Painter;
  let counting: Counting;
  /** A tight budget belongs to the nearest layers, not to those of each half. */
  let mayHalve = true;

  function clip<Step extends Pick<PlainRun, 'isClipped' | 'clipPlanes'>>(step: Step, depth: number): Step {
    step.isClipped = depth > 0;
    step.clipPlanes.set(clipPlanes);
    return step;
  }

  function writeRun(queue: Queue, depth: number, start = 0, end = queue.count): void {
    if (start === end) return;
    const own = clip(addRun(script), depth).sequence.queue;
    resetQueue(own, end - start).set(queue.entities.subarray(start, end));
    own.count = end - start;
  }

  const mayList = ({ intruders: some, crowd }: Tangle): boolean =>
    [some, crowd].every((queue) => listerOf(painter, context)?.takes(queue));

  const isThicket = (whole: Tangle): boolean =>
    whole.intruders.count >= Math.max(THICKET, whole.crowd.count / MAX_CROWD_EACH) && mayList(whole);

  function writeListed({ intruders: some, crowd }: Tangle, depth: number): void {
    const run = clip(addRun(script), depth);
    const own = copyQueue(run.sequence.queue, crowd);
    for (let i = 0; i < some.count; i++) append(own, some.entities[i]);
    run.isListed = true;
  }

  function writePeeling(whole: Tangle, depth: number): void {
    const { intruders: some, crowd } = whole;
    if (some.count === 0) return writeRun(crowd, depth);
    if (isThicket(whole)) return writeListed(whole, depth);
    const peeling = clip(addPeeling(script), depth);
    copyQueue(peeling.intruders.queue, some);
    copyQueue(peeling.crowd.queue, crowd);
    survey(painter, peeling, counting);
    script.isMoving ||= peeling.isMoving;
    if (Math.min(peeling.needed, peeling.visible) <= DEEP || !mayList(whole)) return;
    dropLastPeeling(script);
    writeListed(whole, depth);
  }

  /** Returns false if the tangle has no cut that is worth it. */
  function writeCut(whole: Tangle, depth: number): boolean {
    const cut = cuts[depth];
    if (!cut || isThicket(whole)) return false;
    const isFound =
      cutter.alongIntruder(cut, whole, painter.view) || (mayHalve && cutter.inHalf(cut, whole, painter.view));
    if (!isFound || !budget.payFor(cut.straddling)) return false;
    for (const side of [-1, 1]) {
      const half = side < 0 ? cut.behind : cut.inFront;
      writeClipPlane(clipPlanes, depth * 4, cut, side, painter.view);
      if (!writeCut(half, depth + 1)) writePeeling(half, depth + 1);
      for (let k = depth * 4; k < depth * 4 + 4; k++) clipPlanes[k] = NO_CLIP[k];
      if (side > 0) break;
      ties.sort(cut.on);
      writeRun(cut.on, depth);
    }
    return true;
  }

  function addMembers(to: Tangle, { queue, intrudes }: Plan, start: number, end: number): Tangle {
    const { intruders: some, crowd } = to;
    crowd.entities = grown(crowd.entities, crowd.count + end - start);
    for (let i = start; i < end; i++) {
      if (intrudes[i]) append(some, queue.entities[i]);
      else crowd.entities[crowd.count++] = queue.entities[i];
    }
    return to;
  }

  /** Counting is not free, so it is done only as well as the budget can make use of. */
  function chooseCounting({ queue, intrudes }: Plan): Counting {
    let [concaveTriangles, isAnyMoving] = [0, false];
    resetQueue(intruders, 0);
    for (let i = intrudes.indexOf(1); i >= 0 && i < queue.count; i = intrudes.indexOf(1, i + 1)) {
      const at = volumes.of(queue.entities[i]);
      const traits = volumes.numbers[at + TRAITS];
      append(intruders, queue.entities[i]);
      isAnyMoving ||= (traits & IS_MOVING) !== 0;
      if (!(traits & (IS_CONVEX | IS_MOVING))) concaveTriangles += scene.shapeOf(queue.entities[i]).indices.length / 3;
    }
    const moving = isAnyMoving ? movingLayers.meshesIn(painter.view) : undefined;
    const passes = budget.timesFor(intruders);
    mayHalve = passes >= FEW_PASSES * 2;
    return {
      mostLayers: Math.ceil(passes),
      guessesConcave: concaveTriangles > MANY_TRIANGLES && passes < FEW_PASSES,
      guessesMoving: moving !== undefined && !(budget.timesFor(moving) >= 3 && budget.payFor(moving)),
    };
  }

  function writeSteps(plan: Plan): void {
    const { partEnds, partStages, partCount } = plan;
    resetTangle(uncut);
    for (let part = 0, start = 0; part < partCount; start = partEnds[part++]) {
      const end = partEnds[part];
      if (partStages[part] % 2 === 0) {
        writeRun(plan.queue, 0, start, end);
        continue;
      }
      script.tangled += end - start;
      if (!writeCut(addMembers(resetTangle(tangle), plan, start, end), 0)) addMembers(uncut, plan, start, end);
      if (part + 1 < partCount && partStages[part + 1] === partStages[part]) continue;
      writePeeling(uncut, 0);
      resetTangle(uncut);
    }
  }

  return (givenScript, givenPainter, queue, maxLayers, multiple) => {
    [script, painter] = [givenScript, givenPainter];
    clearScript(script);
    clipPlanes.set(NO_CLIP);
    script.features = scene.featuresOf(queue);
    volumes.begin(painter.view);
    const plan = makePlan(painter.view, queue, multiple < Infinity);
    budget.open(queue, multiple);
    counting = chooseCounting(plan);
    writeSteps(plan);
    budget.share(script.peelings, script.peelingCount, maxLayers, script.memory);
    for (let i = 0; i < script.peelingCount; i++) fillSlabs(script.peelings[i], queue);
  };
}
