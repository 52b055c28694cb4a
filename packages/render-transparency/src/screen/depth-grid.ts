import { grown } from '@pellucid/core/plugin';

/** Counts how many polygons cover each pixel centre, and keeps the most for each tile. Coordinates are pixels. */
export interface DepthGrid {
  reset(width: number, height: number): void;
  /** A counter-clockwise polygon adds `weight` to the pixels inside it once all its edges have been added. */
  addEdge(fromX: number, fromY: number, toX: number, toY: number, weight: number): void;
  /** Every edge must lie in a marked box: left, bottom, right and top at `at`. Only those parts are summed. */
  mark(boxes: Int32Array, at: number): void;
  sum(): void;
  deepestIn(boxes: Int32Array, at: number): number;
}

const TILE_BITS = 3;
const TILE = 1 << TILE_BITS;

/** An edge changes the count only where it crosses a row, so the work grows with outlines, not with areas. */
export function createDepthGrid(): DepthGrid {
  let [width, height, columns, rows] = [0, 0, 0, 0];
  /** All zero between uses. */
  let steps: Int32Array = new Int32Array(0);
  let tiles: Int32Array = new Int32Array(0);
  const running = new Int32Array(TILE);

  function sumTile(column: number, row: number): number {
    let deepest = 0;
    for (let line = 0; line < TILE; line++) {
      const start = ((row * TILE + line) * columns + column) * TILE;
      let count = running[line];
      for (let at = start; at < start + TILE; at++) {
        count += steps[at];
        steps[at] = 0;
        if (count > deepest) deepest = count;
      }
      running[line] = count;
    }
    return deepest;
  }

  return {
    reset(newWidth, newHeight) {
      width = newWidth;
      height = newHeight;
      columns = (width >> TILE_BITS) + 1;
      rows = (height >> TILE_BITS) + 1;
      steps = grown(steps, columns * rows * TILE * TILE);
      tiles = grown(tiles, columns * rows).fill(0, 0, columns * rows);
    },
    addEdge(fromX, fromY, toX, toY, weight) {
      // Always from its lower end, so that two triangles round a shared edge alike.
      const rises = toY > fromY;
      const lowX = rises ? fromX : toX;
      const lowY = rises ? fromY : toY;
      const first = Math.max(Math.ceil(lowY - 0.5), 0);
      const end = Math.min(Math.ceil((rises ? toY : fromY) - 0.5), height);
      const slope = (toX - fromX) / (toY - fromY);
      const step = rises ? -weight : weight;
      for (let y = first; y < end; y++) {
        const x = Math.ceil(lowX + (y + 0.5 - lowY) * slope - 0.5);
        steps[y * columns * TILE + (x > width ? width : x > 0 ? x : 0)] += step;
      }
    },
    mark(boxes, at) {
      for (let row = boxes[at + 1] >> TILE_BITS; row <= boxes[at + 3] >> TILE_BITS; row++) {
        for (let column = boxes[at] >> TILE_BITS; column <= boxes[at + 2] >> TILE_BITS; column++)
          tiles[row * columns + column] = 1;
      }
    },
    sum() {
      for (let row = 0; row < rows; row++) {
        for (let column = 0; column < columns; column++) {
          if (tiles[row * columns + column]) tiles[row * columns + column] = sumTile(column, row);
        }
      }
    },
    deepestIn(boxes, at) {
      let deepest = 0;
      for (let row = boxes[at + 1] >> TILE_BITS; row <= boxes[at + 3] >> TILE_BITS; row++) {
        for (let column = boxes[at] >> TILE_BITS; column <= boxes[at + 2] >> TILE_BITS; column++) {
          deepest = Math.max(deepest, tiles[row * columns + column]);
        }
      }
      return deepest;
    },
  };
}
