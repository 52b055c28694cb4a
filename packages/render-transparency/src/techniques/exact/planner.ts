import { type Queue, type View, createQueue, grown, resetQueue } from '@pellucid/core/plugin';
import { COMMUTES, OVERLAPS_ITSELF, TRAITS } from '../../shape/volume.ts';
import type { Volumes } from '../../shape/volumes.ts';
import type { PixelContext } from '../pixel-context.ts';
import { type Chains, createChainFinder } from './chains.ts';
import { MIN_CLOUD, createCloudPlanner } from './cloud.ts';
import type { Coincidence } from './coincidence.ts';
import { createGraph } from './graph.ts';
import { addNode, createNodes } from './nodes.ts';
import { type Staging, createStager } from './stages.ts';
import { createSweep } from './sweep.ts';
import { createTieSettler } from './ties.ts';
import { createWeave } from './weave.ts';

/** A queue in an order that is right, but for its intruders. It is divided into plain runs and tangles. */
export interface Plan {
  readonly queue: Queue;
  /** By place in the queue. */
  intrudes: Uint8Array;
  /** Where each part ends, and its stage, which is odd for a tangle. Tangles of one stage need no order. */
  partEnds: Int32Array;
  partStages: Int32Array;
  partCount: number;
}

/** With `outlinesAll`, every mesh's outline is known afterwards; else only those of tangles. */
export type MakePlan = (view: View, queue: Queue, outlinesAll: boolean) => Plan;

/** Each stage of tangles has passes of its own. Past this many, neighbours are merged, with what lies between them. */
const MAX_TANGLED_STAGES = 8;

function mergedStage(stage: number, lastStage: number): number {
  const tangled = (lastStage + 1) >> 1;
  const bucketOf = (index: number): number => Math.floor(index * Math.min(MAX_TANGLED_STAGES / tangled, 1));
  const [before, after] = [bucketOf((stage - 1) >> 1), bucketOf(stage >> 1)];
  return before === after && stage < tangled * 2 ? before * 2 + 1 : (before + 1) * 2;
}

/**
 * Most scenes go through the graph. Thousands of small solids try the short cut of cloud.ts first.
 *
 *     queue ──▶ chains ─┬─▶ weave ──▶ sweep ──▶ stages ─┬─▶ ties ──▶ plan
 *                       └─▶ cloud ──────────────────────┘
 */
export function createPlanner(context: PixelContext, volumes: Volumes, coincidence: Coincidence): MakePlan {
  const { shells, ties } = context;
  const findChains = createChainFinder(context, volumes);
  const weave = createWeave(volumes, ties);
  const sweep = createSweep(context, volumes);
  const planCloud = createCloudPlanner(context, volumes);
  const stage = createStager(volumes);
  const settleTies = createTieSettler(volumes, ties, coincidence);
  const [graph, nodes, loose] = [createGraph(), createNodes(), createQueue()];
  const none = new Int32Array(0);
  const plan: Plan = {
    queue: createQueue(),
    intrudes: new Uint8Array(0),
    partEnds: none,
    partStages: none,
    partCount: 0,
  };

  function addLooseNodes({ entities, looseStart }: Chains, count: number): void {
    Object.assign(loose, { entities: entities.subarray(looseStart), count: count - looseStart });
    ties.gatherShells(loose);
    nodes.count = nodes.contactCount = 0;
    for (let start = looseStart, end = start + 1; start < count; start = end++) {
      const isSkin = shells.isSkin(entities[start]);
      const shell = shells.idOf(entities[start]);
      while (isSkin && end < count && shells.isSkin(entities[end]) && shells.idOf(entities[end]) === shell) end++;
      const at = isSkin ? volumes.around(entities, start, end) : volumes.of(entities[start]);
      const node = addNode(nodes, start, end, at);
      if (volumes.numbers[at + TRAITS] & OVERLAPS_ITSELF && !volumes.numbers[at + COMMUTES]) nodes.intrudes[node] = 1;
    }
    nodes.looseCount = nodes.count;
  }

  function stageAsCloud(chains: Chains, view: View): Staging | undefined {
    if (chains.count > 0 || chains.loose.count < MIN_CLOUD || shells.areInView) return undefined;
    nodes.count = nodes.contactCount = 0;
    const staging = planCloud(chains.loose, nodes, view);
    if (staging) chains.entities.set(chains.loose.entities.subarray(0, nodes.count));
    return staging;
  }

  function stageByGraph(chains: Chains, count: number, view: View): Staging {
    addLooseNodes(chains, count);
    weave(graph, nodes, chains, view);
    sweep(graph, nodes, view);
    return stage(graph, nodes);
  }

  function divide({ order, stages, groups, lastStage }: Staging, entities: Uint32Array, intrudesAt: Uint8Array): void {
    const isMerging = lastStage > MAX_TANGLED_STAGES * 2;
    const { queue, intrudes } = plan;
    plan.partCount = 0;
    for (let i = 0, merged = 0, previous = -1; i < nodes.count; previous = order[i++]) {
      const node = order[i];
      const isNewStage = i === 0 || stages[node] !== stages[previous];
      if (isNewStage) merged = isMerging ? mergedStage(stages[node], lastStage) : stages[node];
      const isNewTangle = !isMerging && merged % 2 === 1 && groups[node] !== groups[previous];
      if (i === 0 || isNewTangle || merged !== plan.partStages[plan.partCount - 1])
        plan.partStages[plan.partCount++] = merged;
      for (let place = nodes.starts[node]; place < nodes.ends[node]; place++) {
        intrudes[queue.count] = (nodes.intrudes[node] | intrudesAt[place]) & merged;
        queue.entities[queue.count++] = entities[place];
      }
      plan.partEnds[plan.partCount - 1] = queue.count;
    }
  }

  return (view, queue, outlinesAll) => {
    const chains = findChains(view, queue, outlinesAll);
    const staging = stageAsCloud(chains, view) ?? stageByGraph(chains, queue.count, view);
    resetQueue(plan.queue, queue.count);
    plan.intrudes = grown(plan.intrudes, queue.count);
    plan.partEnds = grown(plan.partEnds, nodes.count);
    plan.partStages = grown(plan.partStages, nodes.count);
    divide(staging, chains.entities, settleTies(nodes, staging, chains, view));
    return plan;
  };
}
