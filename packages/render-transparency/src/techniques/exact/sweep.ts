import { type View, createRadixSort, createView, grown } from '@pellucid/core/plugin';
import { areaOf, overlap } from '../../shape/outline.ts';
import { COMMUTES, ENTITY, FAR, NEAR, SIZE } from '../../shape/volume.ts';
import { COMMUTING_KINDS, type Volumes } from '../../shape/volumes.ts';
import type { PixelContext } from '../pixel-context.ts';
import { NONE, addEntry, cellsPerPixel, createCells, removeEntry, resetCells } from './cells.ts';
import type { Graph } from './graph.ts';
import { type Nodes, addContact, isFirstToIntrude, setIntrudes } from './nodes.ts';
import { Relation, relate, tieOf } from './relation.ts';

/** Adds to the graph the order that the loose nodes need. An uncertain pair is a cycle, and one of the two an intruder. */
export type Sweep = (graph: Graph, nodes: Nodes, view: View) => void;

const Full = { no: 0, ofTests: 1, ofIntruders: 2 } as const;

/** Nodes that are left behind go onto a barrier so many at a time, which keeps the graph small. */
const BARRIER_LOAD = 6;
/** So many intruders at one depth of a cell make a heap, which takes in all else there without tests. */
const MAX_INTRUDERS = 8;
/** A node that would have to be tested against more starts a heap, but leaves the others as they are. */
const MAX_TESTS = 128;
/** So many meshes of one blend that needs no order get a list of their own. */
const MIN_FREE = 32;

/**
 * Finds the pairs that are worth a test, by entering the nodes from far to near into a grid on the screen. A node is
 * tested only against the active ones of its cells, whose depths overlap its own. Those wholly behind it need no test,
 * but an edge from each would be quadratic. So they go through one empty node, the cell's barrier.
 *
 *     far   ▭ ─┐                    ▭ active ◀─┐ tests
 *           ▭ ─┼─▶ barrier ─┐       ▭ active ◀─┤
 *           ▭ ─┘            └────────────────▶ ▭ entering   near
 *
 * Meshes of the commonest blend that needs no order, such as sparks, have a list of their own, which they do not search.
 */
export function createSweep(context: PixelContext, volumes: Volumes): Sweep {
  const { ties } = context;
  const sort = createRadixSort();
  const cells = createCells();
  const kindCounts = new Int32Array(COMMUTING_KINDS + 1);
  let order: Uint32Array = new Uint32Array(0);
  let keys: Float32Array = new Float32Array(0);
  /** By node: the nearest that it can be, with room for rounding; the farthest; its outline; and who tested it last. */
  let nears: Float64Array = new Float64Array(0);
  let fars: Float64Array = new Float64Array(0);
  let outlines: Float32Array = new Float32Array(0);
  let lastTestedBy: Int32Array = new Int32Array(0);
  let graph: Graph;
  let nodes: Nodes;
  let view = createView();
  let freeKind = 0;

  const entityOf = (node: number): number => volumes.numbers[nodes.volumes[node] + ENTITY] | 0;

  function test(first: number, second: number): void {
    const a = entityOf(first);
    const b = entityOf(second);
    if ((nodes.intrudes[first] || nodes.intrudes[second]) && graph.areTied(first, second))
      return addContact(nodes, first, second);
    let relation = relate(volumes.numbers, nodes.volumes[first], nodes.volumes[second], view);
    if (relation === Relation.uncertain || relation === Relation.coplanar) addContact(nodes, first, second);
    if (relation === Relation.coplanar)
      relation = tieOf(volumes.numbers, nodes.volumes[first], nodes.volumes[second], ties);
    if (relation === Relation.firstBehind) graph.require(first, second);
    if (relation === Relation.secondBehind) graph.require(second, first);
    if (relation !== Relation.uncertain) return;
    graph.tie(first, second);
    if (nodes.intrudes[first] || nodes.intrudes[second]) return;
    nodes.intrudes[isFirstToIntrude(volumes.outlines, context, a, b) ? first : second] = 1;
  }

  function addGraphNode(intrudes: number): number {
    const node = graph.addNode();
    setIntrudes(nodes, node, intrudes);
    return node;
  }

  function retire(cell: number, node: number): void {
    // A barrier that nothing follows as yet can take more.
    if (cells.isBarrierFollowed[cell]) {
      const barrier = addGraphNode(0);
      if (cells.barriers[cell] !== NONE) graph.require(cells.barriers[cell], barrier);
      cells.barriers[cell] = barrier;
      cells.isBarrierFollowed[cell] = 0;
    }
    graph.require(node, cells.barriers[cell]);
  }

  function growHeap(cell: number, node: number): void {
    nodes.intrudes[node] = 1;
    cells.heapSizes[cell]++;
    if (nears[node] < cells.heapNears[cell]) cells.heapNears[cell] = nears[node];
  }

  function retireAllBehind(list: number, node: number): void {
    const { entries } = cells;
    for (let entry = cells.lists[list], previous = NONE; entry !== NONE; entry = entries[entry + 1]) {
      if (!(nears[entries[entry]] > fars[node])) previous = entry;
      else {
        retire(list >> 1, entries[entry]);
        removeEntry(cells, list, previous, entry);
      }
    }
  }

  function meet(list: number, node: number): number {
    const { entries } = cells;
    const { intrudes } = nodes;
    const own = outlines;
    const far = fars[node];
    let behind = 0;
    let intruders = 0;
    let others = 0;
    let full: number = Full.no;
    for (let entry = cells.lists[list]; entry !== NONE && !full; entry = entries[entry + 1]) {
      const other = entries[entry];
      const isBehind = nears[other] > far;
      if (isBehind) behind++;
      else if (intrudes[other] ? ++intruders >= MAX_INTRUDERS : ++others > MAX_TESTS)
        full = intrudes[other] ? Full.ofIntruders : Full.ofTests;
      if (full || !overlap(own, other, own, node) || lastTestedBy[other] === node) continue;
      lastTestedBy[other] = node;
      if (isBehind) graph.require(other, node);
      else test(other, node);
    }
    if (behind >= BARRIER_LOAD) retireAllBehind(list, node);
    return full;
  }

  /**
   * In a thicket, tests would be quadratic and find no order anyway. So the cell gets a heap: one empty node to which
   * each newcomer is tied, untested, until the sweep has passed it. That may peel too much, but is never wrong.
   *
   *     █ ─ █       █   █
   *     │ ╳ │   ▶    heap         a test for each pair ▶ a tie for each node
   *     █ ─ █       █   █
   */
  function formHeap(cell: number, takesAll: boolean): void {
    if (cells.heaps[cell] === NONE) {
      cells.heaps[cell] = addGraphNode(1);
      cells.heapSizes[cell] = 0;
      cells.heapNears[cell] = Infinity;
    }
    for (let list = cell * 2; list < cell * 2 + 2; list++) {
      for (let entry = cells.lists[list], previous = NONE; entry !== NONE; entry = cells.entries[entry + 1]) {
        const node = cells.entries[entry];
        graph.tie(cells.heaps[cell], node);
        if (!nodes.intrudes[node] && !(takesAll && list === cell * 2)) previous = entry;
        else {
          growHeap(cell, node);
          removeEntry(cells, list, previous, entry);
        }
      }
    }
  }

  function enterCell(cell: number, node: number, isFree: boolean): void {
    const { heaps } = cells;
    if (heaps[cell] !== NONE && cells.heapNears[cell] > fars[node]) {
      retire(cell, heaps[cell]);
      heaps[cell] = NONE;
    }
    let isHeaped =
      heaps[cell] !== NONE && (nodes.intrudes[node] === 1 || (cells.heapSizes[cell] >= MAX_INTRUDERS && !isFree));
    if (!isHeaped) {
      const full = meet(cell * 2, node) || (isFree ? Full.no : meet(cell * 2 + 1, node));
      if (full) {
        retireAllBehind(cell * 2, node);
        retireAllBehind(cell * 2 + 1, node);
        formHeap(cell, full === Full.ofIntruders);
      }
      isHeaped = full === Full.ofTests || (full === Full.ofIntruders && !isFree);
      if (cells.barriers[cell] !== NONE) graph.require(cells.barriers[cell], node);
      cells.isBarrierFollowed[cell] = 1;
    }
    if (heaps[cell] !== NONE) graph.tie(heaps[cell], node);
    if (isHeaped) growHeap(cell, node);
    else addEntry(cells, cell * 2 + (isFree ? 1 : 0), node);
  }

  /** Sorts the nodes far to near, and returns their average area. */
  function prepare(count: number): number {
    const { numbers } = volumes;
    outlines = grown(outlines, count * 4);
    order = grown(order, count);
    keys = grown(keys, count);
    nears = grown(nears, count);
    fars = grown(fars, count);
    lastTestedBy = grown(lastTestedBy, count).fill(NONE, 0, count);
    kindCounts.fill(0);
    let area = 0;
    for (let node = 0; node < count; node++) {
      const at = nodes.volumes[node];
      const scale = Math.abs(numbers[at]) + Math.abs(numbers[at + 1]) + Math.abs(numbers[at + 2]) + numbers[at + SIZE];
      nears[node] = numbers[at + NEAR] - (scale + Math.abs(numbers[at + FAR])) * 2e-6;
      order[node] = node;
      keys[node] = -(fars[node] = numbers[at + FAR]);
      kindCounts[numbers[at + COMMUTES] | 0]++;
      for (let side = 0, from = entityOf(node) * 4; side < 4; side++)
        outlines[node * 4 + side] = volumes.outlines[from + side];
      area += areaOf(outlines, node);
    }
    sort(order, keys, count);
    kindCounts[0] = 0;
    freeKind = kindCounts.indexOf(Math.max(...kindCounts, MIN_FREE));
    return area / count;
  }

  return (givenGraph, givenNodes, givenView) => {
    [graph, nodes, view] = [givenGraph, givenNodes, givenView];
    if (nodes.looseCount < 2) return;
    const perPixel = cellsPerPixel(prepare(nodes.looseCount));
    const columns = Math.floor(view.viewport.width * perPixel) + 1;
    resetCells(cells, columns * (Math.floor(view.viewport.height * perPixel) + 1));
    const { numbers } = volumes;
    for (let i = 0; i < nodes.looseCount; i++) {
      const node = order[i];
      const at = node * 4;
      const isFree = numbers[nodes.volumes[node] + COMMUTES] === freeKind;
      if (!(areaOf(outlines, node) > 0)) continue;
      for (let row = Math.floor(outlines[at + 1] * perPixel); row <= outlines[at + 3] * perPixel; row++) {
        for (let column = Math.floor(outlines[at] * perPixel); column <= outlines[at + 2] * perPixel; column++) {
          enterCell(row * columns + column, node, isFree);
        }
      }
    }
  };
}
