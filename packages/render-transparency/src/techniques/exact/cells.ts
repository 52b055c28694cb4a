import { grown } from '@pellucid/core/plugin';

export const NONE = -1;

/** What the sweep keeps for each square of the screen. */
export interface Cells {
  /** The first entry of each of a cell's two lists of active nodes. */
  lists: Int32Array;
  /** Two numbers an entry: a node, and the list's next entry. */
  entries: Int32Array;
  entryCount: number;
  /** The graph's node that follows all that the sweep has left behind. */
  barriers: Int32Array;
  isBarrierFollowed: Int32Array;
  /** The graph's node for intruders that are too many to test, how many they are, and the nearest depth that they reach. */
  heaps: Int32Array;
  heapSizes: Int32Array;
  heapNears: Float64Array;
}

export function createCells(): Cells {
  const none = new Int32Array(0);
  return {
    lists: none,
    entries: none,
    entryCount: 0,
    barriers: none,
    isBarrierFollowed: none,
    heaps: none,
    heapSizes: none,
    heapNears: new Float64Array(0),
  };
}

export function resetCells(cells: Cells, count: number): void {
  cells.lists = grown(cells.lists, count * 2).fill(NONE, 0, count * 2);
  cells.barriers = grown(cells.barriers, count).fill(NONE, 0, count);
  cells.isBarrierFollowed = grown(cells.isBarrierFollowed, count).fill(1, 0, count);
  cells.heaps = grown(cells.heaps, count).fill(NONE, 0, count);
  cells.heapSizes = grown(cells.heapSizes, count);
  cells.heapNears = grown(cells.heapNears, count);
  cells.entryCount = 0;
}

export function addEntry(cells: Cells, list: number, node: number): void {
  const entry = cells.entryCount;
  if (entry + 2 > cells.entries.length) cells.entries = grown(cells.entries, entry * 2 + 2);
  cells.entries[entry] = node;
  cells.entries[entry + 1] = cells.lists[list];
  cells.lists[list] = entry;
  cells.entryCount += 2;
}

/** `previous` is the entry before it, or NONE. */
export function removeEntry({ lists, entries }: Cells, list: number, previous: number, entry: number): void {
  if (previous === NONE) lists[list] = entries[entry + 1];
  else entries[previous + 1] = entries[entry + 1];
}

const MIN_CELL_SIZE = 16;

/** Cells a little larger than the average node keep the number of cells entered in proportion to that of the nodes. */
export const cellsPerPixel = (averageArea: number): number =>
  1 / Math.max(MIN_CELL_SIZE, Math.sqrt(averageArea) + MIN_CELL_SIZE / 2);
