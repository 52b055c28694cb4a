import { type View, createView, grown } from '@pellucid/core/plugin';
import { overlap } from '../../shape/outline.ts';
import {
  ANGLE_ROUNDING,
  ENTITY,
  SIZE,
  centreAlong,
  copyDirection,
  createSpan,
  roundingAlong,
  spanAlong,
} from '../../shape/volume.ts';
import type { Volumes } from '../../shape/volumes.ts';
import type { TieOrder } from '../../queue/tie-order.ts';
import { type Chain, type Chains, firstNearer } from './chains.ts';
import type { Graph } from './graph.ts';
import { NO_VOLUME, type Nodes, addNode } from './nodes.ts';
import { Relation, relate, tieOf } from './relation.ts';

/** Adds the chains to the loose nodes, and starts the graph with all that concerns them. */
export type Weave = (graph: Graph, nodes: Nodes, chains: Chains, view: View) => void;

/** A test of two volumes costs this many tests of outlines. */
const TEST_COST = 16;
const MIN_ALLOWANCE = 256;

/**
 * Each other mesh is hooked into a chain by two edges: after the last sheet that may be behind it, and before the first
 * that may be in front. If those two come in the wrong order, it is an intruder. The chain is broken into nodes only at
 * the hooks, so a ball among 100,000 billboards makes a graph of a few nodes.
 *
 *     far   ▯ ▯ ▯ ▯ │ ▯ ▯ │ ▯ ▯ ▯ │ ▯ ▯ ▯ │ ▯ ▯   near
 *                   └▶ A ─┘       └─ B ◀──┘           A fits in; B is an intruder
 */
export function createWeave(volumes: Volumes, ties: TieOrder): Weave {
  /** Three places a hook: the mesh's, the sheet's before it and the sheet's after it. −1 is none. */
  let hooks: Int32Array = new Int32Array(0);
  let hookCount = 0;
  const span = createSpan();
  /** By place: first 1 where a node starts, then the node. */
  let nodeAt: Int32Array = new Int32Array(0);
  let chains: Chains;
  let view = createView();
  let allowance = 0;

  /** The sheet is the first. Once the allowance is spent, all are uncertain. */
  function relationTo(place: number, at: number): number {
    const entity = chains.entities[place];
    if (allowance-- <= 0) return Relation.uncertain;
    if (!overlap(volumes.outlines, entity, volumes.outlines, volumes.numbers[at + ENTITY] | 0))
      return Relation.anyOrder;
    allowance -= TEST_COST;
    const own = volumes.of(entity);
    const relation = relate(volumes.numbers, own, at, view);
    return relation === Relation.coplanar ? tieOf(volumes.numbers, own, at, ties) : relation;
  }

  function hook(chain: Chain, place: number, at: number, share: number): void {
    const { numbers } = volumes;
    const { normal } = chain;
    copyDirection(normal);
    const offset = spanAlong(span, numbers, at)[0] - centreAlong(view.position, 0, normal[0], normal[1], normal[2]);
    const middle = view.isOrthographic ? offset : Math.abs(offset);
    const rounding = roundingAlong(numbers, at, normal[0], normal[1], normal[2]) + numbers[at + SIZE] * ANGLE_ROUNDING;
    const extent = span[1] + rounding + chain.slack * 2;
    const to = firstNearer(chains, chain, middle - extent);
    let after = firstNearer(chains, chain, middle + extent);
    let before = after - 1;

    for (allowance = share; after < to; after++) {
      const relation = relationTo(after, at);
      if (relation === Relation.firstBehind || relation === Relation.uncertain) before = after;
      if (relation === Relation.secondBehind || relation === Relation.uncertain) break;
    }
    allowance = share;
    for (let last = to - 1; last > after; last--) {
      const relation = relationTo(last, at);
      if (relation !== Relation.firstBehind && relation !== Relation.uncertain) continue;
      before = last;
      break;
    }

    if (hookCount + 3 > hooks.length) hooks = grown(hooks, hookCount * 2 + 3);
    hooks[hookCount++] = place;
    hooks[hookCount++] = before < chain.start ? -1 : before;
    hooks[hookCount++] = after < chain.end ? after : -1;
    nodeAt[place] = nodeAt[place + 1] = nodeAt[before + 1] = nodeAt[after] = 1;
  }

  function hookAllInto(chain: Chain, nodes: Nodes): void {
    const { entities, looseStart } = chains;
    const others = looseStart - chain.end + nodes.looseCount;
    if (others === 0) return;
    // The tests of all together stay in proportion to the chain's length.
    const share = Math.max(MIN_ALLOWANCE, Math.floor(((chain.end - chain.start) / 8 + 8192) / others));
    for (let place = chain.end; place < looseStart; place++) {
      if (overlap(chain.outline, 0, volumes.outlines, entities[place]))
        hook(chain, place, volumes.of(entities[place]), share);
    }
    for (let node = 0; node < nodes.looseCount; node++) {
      const place = nodes.starts[node];
      if (overlap(chain.outline, 0, volumes.outlines, entities[place])) hook(chain, place, nodes.volumes[node], share);
    }
  }

  function breakUp({ start, end }: Chain, nodes: Nodes): void {
    for (let from = start, to = start + 1; from < end; from = to++) {
      while (to < end && !nodeAt[to]) to++;
      nodeAt[from] = nodeAt[to - 1] = addNode(nodes, from, to, NO_VOLUME);
    }
  }

  return (graph, nodes, nextChains, nextView) => {
    chains = nextChains;
    view = nextView;
    const { list, count, entities, looseStart } = chains;
    const end = nodes.looseCount > 0 ? nodes.ends[nodes.looseCount - 1] : looseStart;
    nodeAt = grown(nodeAt, end + 1).fill(0, 0, end + 1);
    hookCount = 0;
    for (let i = 0; i < count; i++) hookAllInto(list[i], nodes);
    for (let i = 0; i < count; i++) breakUp(list[i], nodes);
    for (let node = 0; node < nodes.looseCount; node++) nodeAt[nodes.starts[node]] = node;

    graph.reset(nodes.count);
    for (let i = 0; i < count; i++) {
      for (let node = nodeAt[list[i].start]; nodes.ends[node] < list[i].end; node++)
        graph.require(node, node + 1, true);
    }
    for (let at = 0; at < hookCount; at += 3) {
      const node = nodeAt[hooks[at]];
      if (node >= nodes.looseCount) nodes.volumes[node] = volumes.of(entities[hooks[at]]);
      if (hooks[at + 1] >= 0) graph.require(nodeAt[hooks[at + 1]], node);
      if (hooks[at + 2] >= 0) graph.require(node, nodeAt[hooks[at + 2]]);
      if (hooks[at + 2] >= 0 && hooks[at + 2] <= hooks[at + 1]) nodes.intrudes[node] = 1;
    }
  };
}
