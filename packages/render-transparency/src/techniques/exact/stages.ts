import { createRadixSort, grown } from '@pellucid/core/plugin';
import { areaOf } from '../../shape/outline.ts';
import { COMMUTES, ENTITY } from '../../shape/volume.ts';
import type { Volumes } from '../../shape/volumes.ts';
import { type Graph, type Grouping, type Subgraph, createGrouping } from './graph.ts';
import { NO_VOLUME, type Nodes } from './nodes.ts';

/**
 * The nodes in an order that is right, but for the intruders. Each group of the graph goes in the earliest stage that
 * its edges allow. An even stage is a plain run of nodes. An odd one holds tangles that need no order among themselves,
 * and so can share their passes:
 *
 *     stage    0           1                      2       3
 *              · · · · ·   (█ ·) (█ · · █) (█)    · · ·   (· █ ·)          ( ) tangle   █ intruder
 */
export interface Staging {
  order: Uint32Array;
  /** By node. */
  stages: Int32Array;
  groups: Int32Array;
  lastStage: number;
}

/** For so many rounds, a ring gives up only its largest node. */
const GENTLE_ROUNDS = 2;

function groupEnd({ nodes, count, groups }: Grouping, start: number): number {
  let end = start + 1;
  while (end < count && groups[nodes[end]] === groups[nodes[start]]) end++;
  return end;
}

export function createStager(volumes: Volumes): (graph: Graph, nodes: Nodes) => Staging {
  const sort = createRadixSort();
  const none = new Int32Array(0);
  const staging: Staging = { order: new Uint32Array(0), stages: none, groups: none, lastStage: 0 };
  const [whole, crowds] = [createGrouping(), createGrouping()];
  const tangled: Subgraph = { nodes: none, count: 0, groups: none, leftOut: new Uint8Array(0) };
  /** By node: the first stage in which something may follow it. */
  let readyAt: Int32Array = none;
  let keys: Int32Array = none;

  function isTangle(nodes: Nodes, start: number, end: number): boolean {
    let members = 0;
    let commutes = -1;
    for (let i = start; i < end; i++) {
      const node = whole.nodes[i];
      if (node >= nodes.count) continue;
      const own = nodes.volumes[node] === NO_VOLUME ? 0 : volumes.numbers[nodes.volumes[node] + COMMUTES] | 0;
      commutes = commutes < 0 || commutes === own ? own : 0;
      members += 1 + nodes.intrudes[node];
    }
    return members > 1 && commutes === 0;
  }

  function schedule(graph: Graph, nodes: Nodes): void {
    for (let start = 0, end = 0; start < whole.count; start = end) {
      end = groupEnd(whole, start);
      let earliest = 0;
      for (let i = start; i < end; i++) earliest = Math.max(earliest, graph.highestBefore(whole.nodes[i], readyAt));
      const stage = earliest + (isTangle(nodes, start, end) ? 1 : 0);
      for (let i = start; i < end; i++) {
        const node = whole.nodes[i];
        readyAt[node] = stage + (stage % 2);
        if (stage % 2) tangled.nodes[tangled.count++] = node;
        else nodes.intrudes[node] = 0;
        if (node >= nodes.count) continue;
        staging.stages[node] = stage;
        staging.lastStage = Math.max(staging.lastStage, stage);
      }
    }
  }

  /**
   * Meshes that can be ordered pair by pair may still form a ring, like the flaps of a box. Making one of them an
   * intruder opens it. Returns whether there was a ring.
   *
   *     A ──▶ B ──▶ C ──▶ A      ▶      B ──▶ C, and A is peeled
   */
  function breakRings(nodes: Nodes, isGentle: boolean): boolean {
    let hasRing = false;
    for (let start = 0, end = 0; start < crowds.count; start = end) {
      end = groupEnd(crowds, start);
      let largest = -1;
      for (let i = start, most = -1; end - start > 1 && i < end; i++) {
        const node = crowds.nodes[i];
        if (node >= nodes.count || nodes.volumes[node] === NO_VOLUME || nodes.intrudes[node]) continue;
        const area = areaOf(volumes.outlines, volumes.numbers[nodes.volumes[node] + ENTITY]);
        if (!isGentle) nodes.intrudes[node] = 1;
        if (area < most) continue;
        largest = node;
        most = area;
      }
      if (largest < 0) continue;
      nodes.intrudes[largest] = 1;
      hasRing = true;
    }
    return hasRing;
  }

  return (graph, nodes) => {
    const { count } = nodes;
    const order = (staging.order = grown(staging.order, count));
    staging.stages = grown(staging.stages, count);
    keys = grown(keys, count);
    readyAt = grown(readyAt, graph.nodeCount).fill(0, 0, graph.nodeCount);
    graph.group(whole);
    Object.assign(tangled, {
      nodes: grown(tangled.nodes, graph.nodeCount),
      groups: whole.groups,
      leftOut: nodes.intrudes,
    });
    staging.groups = whole.groups;
    staging.lastStage = tangled.count = 0;
    schedule(graph, nodes);
    let round = 0;
    do graph.group(crowds, tangled);
    while (breakRings(nodes, round++ < GENTLE_ROUNDS));

    // A tangle keeps its places, and fills them in its crowd's order.
    for (let i = 0, from = 0, to = 0; i < whole.count; i++) {
      const node =
        from < tangled.count && tangled.nodes[from] === whole.nodes[i] ? crowds.nodes[from++] : whole.nodes[i];
      if (node < count) order[to++] = node;
    }
    for (let i = 0; i < count; i++) keys[i] = staging.stages[order[i]];
    sort(order, keys, count);
    return staging;
  };
}
