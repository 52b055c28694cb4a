import { type Queue, type View, createQueue, createRadixSort, grown, resetQueue } from '@pellucid/core/plugin';
import type { TechniqueContext } from '../technique.ts';
import { createGraph } from './graph.ts';
import { createSweep } from './sweep.ts';
import { COMMUTES, OVERLAPS_ITSELF, STRIDE, TRAITS, measureVolumes } from './volumes.ts';

/**
 * A queue in an order that is right, but for its tangles: groups whose members have no right order as wholes. It runs
 * in stages. An even stage is a plain run of meshes; an odd one holds tangles that need no order among themselves,
 * and so can be resolved in the same passes.
 */
export interface Plan {
  readonly queue: Queue;
  /** For each place in `queue`: which of `volumes` is its own. */
  nodes: Uint32Array;
  volumes: Float64Array;
  /** By node. */
  stages: Int32Array;
  groups: Int32Array;
}

export function createPlanner(context: TechniqueContext): (view: View, queue: Queue) => Plan {
  const graph = createGraph();
  const sweep = createSweep(context.scene);
  const sort = createRadixSort();
  const none = new Int32Array(0);
  const plan: Plan = {
    queue: createQueue(),
    nodes: new Uint32Array(0),
    volumes: new Float64Array(0),
    stages: none,
    groups: none,
  };
  /** By node: the first stage in which something may follow it. */
  let readyAt: Int32Array = none;
  let keys: Int32Array = none;
  let entityCount = 0;
  let groupCount = 0;

  function isTangle(nodes: Int32Array, start: number, end: number): boolean {
    let members = 0;
    let traits = 0;
    let commutes = -1;
    for (let i = start; i < end; i++) {
      if (nodes[i] >= entityCount) continue;
      const own = plan.volumes[nodes[i] * STRIDE + COMMUTES];
      commutes = commutes < 0 || commutes === own ? own : 0;
      traits |= plan.volumes[nodes[i] * STRIDE + TRAITS];
      members++;
    }
    return commutes === 0 && (members > 1 || (traits & OVERLAPS_ITSELF) !== 0);
  }

  function schedule(nodes: Int32Array, start: number, end: number): void {
    let earliest = 0;
    for (let i = start; i < end; i++) earliest = Math.max(earliest, graph.highestBefore(nodes[i], readyAt));
    const tangled = isTangle(nodes, start, end) ? 1 : 0;
    for (let i = start; i < end; i++) {
      plan.stages[nodes[i]] = earliest + tangled;
      plan.groups[nodes[i]] = groupCount;
      readyAt[nodes[i]] = earliest + tangled * 2;
    }
    groupCount++;
  }

  function sortNodesBy(values: Int32Array): void {
    for (let i = 0; i < entityCount; i++) keys[i] = values[plan.nodes[i]];
    sort(plan.nodes, keys, entityCount);
  }

  return (view, queue) => {
    entityCount = queue.count;
    plan.volumes = measureVolumes(plan.volumes, context, view, queue);
    sweep(graph, plan.volumes, view, queue);
    readyAt = grown(readyAt, graph.nodeCount).fill(0, 0, graph.nodeCount);
    plan.stages = grown(plan.stages, graph.nodeCount);
    plan.groups = grown(plan.groups, graph.nodeCount);
    groupCount = 0;
    graph.forEachGroup(schedule);

    plan.nodes = grown(plan.nodes, entityCount);
    keys = grown(keys, entityCount);
    for (let i = 0; i < entityCount; i++) plan.nodes[i] = i;
    sortNodesBy(plan.groups);
    sortNodesBy(plan.stages);
    const entities = resetQueue(plan.queue, entityCount);
    for (let i = 0; i < entityCount; i++) entities[plan.queue.count++] = queue.entities[plan.nodes[i]];
    return plan;
  };
}
