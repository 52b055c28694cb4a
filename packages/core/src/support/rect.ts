/** Whole pixels, counted from the bottom left as GL does. */
export interface Rect {
  x: number;
  y: number;
  width: number;
  height: number;
}

export const createRect = (width = 0, height = 0): Rect => ({ x: 0, y: 0, width, height });
