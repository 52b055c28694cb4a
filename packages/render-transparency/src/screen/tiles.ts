import { type Rect, grown } from '@pellucid/core/plugin';

export const TILE_BITS = 3;
export const TILE = 1 << TILE_BITS;

/** A number of layers for each small square of a viewport. */
export interface Tiles {
  counts: Uint16Array;
  columns: number;
  rows: number;
  /** The first column and row, then the last ones, outside which all counts are 0. */
  readonly used: Int32Array;
}

export const createTiles = (): Tiles => ({
  counts: new Uint16Array(0),
  columns: 0,
  rows: 0,
  used: Int32Array.of(0, 0, -1, -1),
});

export function resetTiles(tiles: Tiles, { width, height }: Pick<Rect, 'width' | 'height'>): void {
  const { used } = tiles;
  if (used[3] >= 0) tiles.counts.fill(0, used[1] * tiles.columns, (used[3] + 1) * tiles.columns);
  tiles.columns = (width >> TILE_BITS) + 1;
  tiles.rows = (height >> TILE_BITS) + 1;
  tiles.counts = grown(tiles.counts, tiles.columns * tiles.rows);
  used[0] = tiles.columns;
  used[1] = tiles.rows;
  used[2] = used[3] = -1;
}

export function useTiles({ used }: Tiles, left: number, bottom: number, right: number, top: number): void {
  if (left < used[0]) used[0] = left;
  if (bottom < used[1]) used[1] = bottom;
  if (right > used[2]) used[2] = right;
  if (top > used[3]) used[3] = top;
}

/** Adds layers to every tile under an outline, or with `raises`, makes them at least so many. */
export function addOutline(tiles: Tiles, outlines: Float32Array, at: number, layers: number, raises = false): void {
  const { counts, columns } = tiles;
  const left = outlines[at * 4] >> TILE_BITS;
  const bottom = outlines[at * 4 + 1] >> TILE_BITS;
  const right = outlines[at * 4 + 2] >> TILE_BITS;
  const top = outlines[at * 4 + 3] >> TILE_BITS;
  useTiles(tiles, left, bottom, right, top);
  for (let row = bottom; row <= top; row++) {
    for (let i = row * columns + left; i <= row * columns + right; i++) {
      counts[i] = raises ? Math.max(counts[i], layers) : counts[i] + layers;
    }
  }
}

/** Adds other tiles of the same viewport; with `within`, only where those are not 0. */
export function addTiles(tiles: Tiles, others: Tiles, within = others): void {
  const { counts, columns } = tiles;
  const [left, bottom, right, top] = within.used;
  if (right >= 0) useTiles(tiles, left, bottom, right, top);
  for (let row = bottom; row <= top; row++) {
    for (let i = row * columns + left; i <= row * columns + right; i++)
      if (within.counts[i]) counts[i] += others.counts[i];
  }
}

export function mostUnder({ counts, columns, used }: Tiles, outlines: Float32Array, at: number): number {
  const left = Math.max(outlines[at * 4] >> TILE_BITS, used[0]);
  const right = Math.min(outlines[at * 4 + 2] >> TILE_BITS, used[2]);
  const top = Math.min(outlines[at * 4 + 3] >> TILE_BITS, used[3]);
  let most = 0;
  for (let row = Math.max(outlines[at * 4 + 1] >> TILE_BITS, used[1]); row <= top; row++) {
    for (let i = row * columns + left; i <= row * columns + right; i++) if (counts[i] > most) most = counts[i];
  }
  return most;
}

/**
 * Returns the most layers on any tile. `boxes` gets, for each number up to `limit`, the first column and row and the
 * last ones of the tiles that have at least so many.
 */
export function boxLayers({ counts, columns, rows, used }: Tiles, boxes: Int32Array, limit: number): number {
  for (let at = 0; at <= limit * 4; at += 4) boxes.fill(Math.max(columns, rows), at, at + 2).fill(-1, at + 2, at + 4);
  let most = 0;
  for (let row = used[1]; row <= used[3]; row++) {
    for (let column = used[0]; column <= used[2]; column++) {
      const count = counts[row * columns + column];
      const at = (count < limit ? count : limit) * 4;
      if (count > most) most = count;
      if (column < boxes[at]) boxes[at] = column;
      if (row < boxes[at + 1]) boxes[at + 1] = row;
      if (column > boxes[at + 2]) boxes[at + 2] = column;
      boxes[at + 3] = row;
    }
  }
  for (let at = limit * 4 - 1; at >= 0; at--) boxes[at] = (at & 2 ? Math.max : Math.min)(boxes[at], boxes[at + 4]);
  return most;
}

/** Turns a box of tiles into pixels of the picture. */
export function rectOfTiles(rect: Rect, boxes: Int32Array, at: number, viewport: Rect): Rect {
  rect.width = Math.max(0, Math.min((boxes[at * 4 + 2] + 1) * TILE, viewport.width) - boxes[at * 4] * TILE);
  rect.height = Math.max(0, Math.min((boxes[at * 4 + 3] + 1) * TILE, viewport.height) - boxes[at * 4 + 1] * TILE);
  rect.x = viewport.x + boxes[at * 4] * TILE;
  rect.y = viewport.y + boxes[at * 4 + 1] * TILE;
  return rect;
}

/** Raises each count to the highest within `radius` tiles. `spare` is as long as the counts. */
export function spreadTiles(tiles: Tiles, radius: number, spare: Uint16Array): void {
  const { counts, columns, rows } = tiles;
  // Each round looks past all that the earlier ones have gathered, so the reach doubles.
  for (let reached = 0; reached < Math.min(radius, Math.max(columns, rows));) {
    const step = Math.min(reached + 1, radius - reached);
    for (let row = 0, i = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++, i++) {
        spare[i] = Math.max(
          counts[i - Math.min(step, column)],
          counts[i],
          counts[i + Math.min(step, columns - 1 - column)],
        );
      }
    }
    for (let row = 0, i = 0; row < rows; row++) {
      const [below, above] = [Math.min(step, row) * columns, Math.min(step, rows - 1 - row) * columns];
      for (let column = 0; column < columns; column++, i++)
        counts[i] = Math.max(spare[i - below], spare[i], spare[i + above]);
    }
    reached += step;
  }
  useTiles(tiles, 0, 0, columns - 1, rows - 1);
}
