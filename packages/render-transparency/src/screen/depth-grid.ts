import { grown } from '@pellucid/core/plugin';
import { TILE, type Tiles } from './tiles.ts';

/** Counts how many polygons cover each pixel centre. Coordinates are pixels. */
export interface DepthGrid {
  reset(width: number, height: number): void;
  /**
   * A counter-clockwise polygon adds `weight` to the pixels inside it once all its edges have been added. An edge's ends
   * are the offsets of their x and y in `points`.
   */
  addEdge(points: Float64Array, from: number, to: number, weight: number): void;
  /** Replaces each count that is not 0 with the most at a pixel of that tile. Every edge must lie in such tiles. */
  sumInto(tiles: Tiles): void;
}

/** An edge changes the count only where it crosses a row, so the work grows with outlines, not with areas. */
export function createDepthGrid(): DepthGrid {
  let [width, height, stride] = [0, 0, 0];
  /** All zero between uses. */
  let steps: Int32Array = new Int32Array(0);
  const running = new Int32Array(TILE);

  function sumTile(column: number, row: number): number {
    let deepest = 0;
    for (let line = 0; line < TILE; line++) {
      const start = (row * TILE + line) * stride + column * TILE;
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
      stride = (Math.floor(width / TILE) + 1) * TILE;
      steps = grown(steps, stride * (height + TILE));
    },
    addEdge(points, from, to, weight) {
      // Always from its lower end, so that two triangles round a shared edge alike.
      const low = points[to + 1] > points[from + 1] ? from : to;
      const high = from + to - low;
      const first = Math.ceil(Math.max(Math.min(points[low + 1] - 0.5, height), 0)) | 0;
      const end = Math.ceil(Math.max(Math.min(points[high + 1] - 0.5, height), 0)) | 0;
      const slope = (points[high] - points[low]) / (points[high + 1] - points[low + 1]);
      const start = points[low] + (0.5 - points[low + 1]) * slope + 0.5;
      const step = low === from ? -weight : weight;
      for (let y = first; y < end; y++)
        steps[y * stride + (Math.min(Math.max(start + y * slope, 0), width) | 0)] += step;
    },
    sumInto({ counts, columns, used }) {
      for (let row = used[1]; row <= used[3]; row++) {
        for (let column = used[0]; column <= used[2]; column++) {
          if (counts[row * columns + column]) counts[row * columns + column] = Math.min(sumTile(column, row), 0x3fff);
        }
      }
    },
  };
}
