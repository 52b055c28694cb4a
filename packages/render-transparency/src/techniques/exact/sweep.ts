import { type Queue, type Scene, type View, createRadixSort, grown } from '@pellucid/core/plugin';
import { createSpawnSort } from '../../queue/spawn-sort.ts';
import type { Graph } from './graph.ts';
import { Relation, relate } from './relation.ts';
import { COMMUTES, FAR, NEAR, RECT, SLACK, STRIDE, areaOf } from './volumes.ts';

/** Fills the graph with the order that a queue's entities need. Node i is entity i; an uncertain pair is a cycle. */
export type Sweep = (graph: Graph, volumes: Float64Array, view: View, queue: Queue) => void;

const NONE = -1;
const MIN_CELL_SIZE = 16;
/** When this many entities overlap in depth within one cell, they are taken to be tangled without further tests. */
const MAX_ACTIVE = 96;

/**
 * Sweeps from far to near through a grid on the screen. An entity is tested only against those in its cells whose
 * depths overlap its own. Those left behind hang on one node for each cell, its barrier, which every later entity
 * follows; so the work stays linear however many surfaces are stacked.
 */
export function createSweep(scene: Scene): Sweep {
  const sortBySpawn = createSpawnSort(scene);
  const sort = createRadixSort();
  let keys: Float32Array = new Float32Array(0);
  let lastTestedBy: Int32Array = new Int32Array(0);
  /** Two numbers an entry: an active entity, and the cell's next entry. */
  let entries: Int32Array = new Int32Array(0);
  let entryCount = 0;
  let firstEntries: Int32Array = new Int32Array(0);
  let barriers: Int32Array = new Int32Array(0);
  /** A node for the tangle of an overfull cell, and the nearest depth that it reaches. */
  let crowds: Int32Array = new Int32Array(0);
  let crowdNears: Float64Array = new Float64Array(0);
  let graph: Graph;
  let volumes: Float64Array;

  function tie(a: number, b: number): void {
    graph.require(a, b);
    graph.require(b, a);
  }

  function overlapOnScreen(a: number, b: number): boolean {
    for (let axis = RECT; axis < RECT + 2; axis++) {
      if (volumes[a + axis] >= volumes[b + axis + 2] || volumes[b + axis] >= volumes[a + axis + 2]) return false;
    }
    return true;
  }

  function test(first: number, second: number, view: View, entities: Uint32Array): void {
    const a = first * STRIDE;
    const b = second * STRIDE;
    if (!overlapOnScreen(a, b) || (volumes[a + COMMUTES] && volumes[a + COMMUTES] === volumes[b + COMMUTES])) return;
    const relation = relate(volumes, a, b, view);
    if (relation === Relation.anyOrder) return;
    if (relation === Relation.uncertain) return tie(first, second);
    const isFirstOlder = scene.spawnRankOf(entities[first]) < scene.spawnRankOf(entities[second]);
    if (relation === Relation.coplanar ? isFirstOlder : relation === Relation.firstBehind) graph.require(first, second);
    else graph.require(second, first);
  }

  /** Sprites at the very same depth are swept in spawn order, so the earlier is behind there too. */
  function isLeftBehind(a: number, b: number): boolean {
    const near = volumes[a + NEAR];
    if (near > volumes[b + FAR] + volumes[a + SLACK] + volumes[b + SLACK]) return true;
    return near === volumes[a + FAR] && near === volumes[b + FAR] && near === volumes[b + NEAR];
  }

  function retire(cell: number, node: number): void {
    const barrier = graph.addNode();
    if (barriers[cell] !== NONE) graph.require(barriers[cell], barrier);
    graph.require(node, barrier);
    barriers[cell] = barrier;
  }

  function joinCrowd(cell: number, node: number): void {
    tie(crowds[cell], node);
    crowdNears[cell] = Math.min(crowdNears[cell], volumes[node * STRIDE + NEAR] - volumes[node * STRIDE + SLACK]);
  }

  function formCrowd(cell: number): void {
    crowds[cell] = graph.addNode();
    crowdNears[cell] = Infinity;
    for (let entry = firstEntries[cell]; entry !== NONE; entry = entries[entry + 1]) joinCrowd(cell, entries[entry]);
    firstEntries[cell] = NONE;
  }

  /** Returns how many entities of the cell are still active. */
  function meetActive(cell: number, node: number, view: View, entities: Uint32Array): number {
    let active = 0;
    for (let entry = firstEntries[cell], previous = NONE; entry !== NONE; entry = entries[entry + 1]) {
      const other = entries[entry];
      if (isLeftBehind(other * STRIDE, node * STRIDE)) {
        retire(cell, other);
        if (previous === NONE) firstEntries[cell] = entries[entry + 1];
        else entries[previous + 1] = entries[entry + 1];
        continue;
      }
      if (lastTestedBy[other] !== node) test(other, node, view, entities);
      lastTestedBy[other] = node;
      previous = entry;
      active++;
    }
    return active;
  }

  function enterCell(cell: number, node: number, view: View, entities: Uint32Array): void {
    if (crowds[cell] !== NONE && crowdNears[cell] > volumes[node * STRIDE + FAR]) {
      retire(cell, crowds[cell]);
      crowds[cell] = NONE;
    }
    if (meetActive(cell, node, view, entities) >= MAX_ACTIVE) formCrowd(cell);
    if (barriers[cell] !== NONE) graph.require(barriers[cell], node);
    if (crowds[cell] !== NONE) return joinCrowd(cell, node);
    entries = grown(entries, entryCount + 2);
    entries[entryCount] = node;
    entries[entryCount + 1] = firstEntries[cell];
    firstEntries[cell] = entryCount;
    entryCount += 2;
  }

  function resetCells(cellCount: number, nodeCount: number): void {
    firstEntries = grown(firstEntries, cellCount).fill(NONE, 0, cellCount);
    barriers = grown(barriers, cellCount).fill(NONE, 0, cellCount);
    crowds = grown(crowds, cellCount).fill(NONE, 0, cellCount);
    crowdNears = grown(crowdNears, cellCount);
    lastTestedBy = grown(lastTestedBy, nodeCount).fill(NONE, 0, nodeCount);
    entryCount = 0;
  }

  return (givenGraph, givenVolumes, view, { entities, count }) => {
    graph = givenGraph;
    volumes = givenVolumes;
    graph.reset(count);
    const order = sortBySpawn(entities, count);
    keys = grown(keys, count);
    let area = 0;
    for (let i = 0; i < count; i++) {
      keys[i] = -volumes[order[i] * STRIDE + FAR];
      area += areaOf(volumes, i * STRIDE);
    }
    sort(order, keys, count);

    // Cells of the average entity's size keep the number of cells entered in proportion to the number of entities.
    const perPixel = 1 / Math.max(MIN_CELL_SIZE, Math.sqrt(area / count));
    const columns = Math.floor(view.viewport.width * perPixel) + 1;
    resetCells(columns * (Math.floor(view.viewport.height * perPixel) + 1), count);
    for (let i = 0; i < count; i++) {
      const rect = order[i] * STRIDE + RECT;
      if (!(areaOf(volumes, order[i] * STRIDE) > 0)) continue;
      for (let row = Math.floor(volumes[rect + 1] * perPixel); row <= volumes[rect + 3] * perPixel; row++) {
        for (let column = Math.floor(volumes[rect] * perPixel); column <= volumes[rect + 2] * perPixel; column++) {
          enterCell(row * columns + column, order[i], view, entities);
        }
      }
    }
  };
}
