import type { Rect } from '@pellucid/core/plugin';

export interface Tile {
  /** The pixels that it would like. */
  width: number;
  height: number;
  readonly rect: Rect;
}

/** A tile that has room gets so many times its pixels along each side, since it is resampled. */
const OVERSAMPLING = 1.4;
const LEAST_SIDE = 4;

const areaOf = (tiles: Tile[]): number =>
  tiles.reduce((sum, { width, height }) => sum + (width + LEAST_SIDE) * (height + LEAST_SIDE), 0);

/** Shares a rectangle out among tiles by their areas. The first is cut off across the way that suits its shape. */
export function shareOut(tiles: Tile[], { x, y, width, height }: Rect): void {
  const [first, ...others] = tiles;
  const share = areaOf([first]) / areaOf(tiles);
  const misfit = (w: number, h: number): number =>
    Math.abs(Math.log((w * (first.height + 1)) / (h * (first.width + 1))));
  const isColumn = misfit(width * share, height) < misfit(width, height * share);
  const cut = (side: number): number =>
    Math.max(Math.min(Math.round(side * share), side - others.length * LEAST_SIDE), 1);
  const own = { width: isColumn ? cut(width) : width, height: isColumn ? height : cut(height) };
  const wanted = (pixels: number, room: number): number =>
    Math.max(Math.min(Math.ceil(pixels * OVERSAMPLING) + LEAST_SIDE, room), 1);
  Object.assign(first.rect, { x, y, width: wanted(first.width, own.width), height: wanted(first.height, own.height) });
  if (others.length === 0) return;
  shareOut(
    others,
    isColumn
      ? { x: x + own.width, y, width: width - own.width, height }
      : { x, y: y + own.height, width, height: height - own.height },
  );
}
