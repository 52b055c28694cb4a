import { type View, grown } from '@pellucid/core/plugin';

/** What a grid keeps for each tile: the last step that has drawn blended meshes there, or glass, or has read it. */
export const Mark = { blended: 0, glass: 1, read: 2 } as const;

/** Remembers which steps have touched which part of the screen. Its methods work on the tiles last covered. */
export interface StepGrid {
  reset(view: View): void;
  cover(outlines: Float32Array, at: number): void;
  lastOf(mark: number): number;
  set(mark: number, step: number): void;
  addGlass(entity: number, step: number): void;
  /** The last step with glass that really overlaps this, or −1. Glass stands closer together than tiles could tell. */
  lastGlassOver(entity: number): number;
}

const SIDE = 32;
const TILES = SIDE * SIDE;
/** Past so many in one tile, the rest is taken to overlap. */
const MAX_TESTS = 24;
/** A link is an entity, its step, the last step of it and of all before it in its tile, and the one before it. */
const [ENTITY, STEP, LAST, PREVIOUS, LINK] = [0, 1, 2, 3, 4];

export function createStepGrid(overlaps: (first: number, second: number) => boolean): StepGrid {
  const marks = new Int32Array(TILES * 3);
  const heads = new Int32Array(TILES);
  let links: Int32Array = new Int32Array(0);
  let end = LINK;
  const perPixel = new Float32Array(2);
  let [left, bottom, right, top] = [0, 0, 0, 0];

  const grid: StepGrid = {
    reset({ viewport }) {
      marks.fill(0);
      heads.fill(0);
      end = LINK;
      perPixel[0] = SIDE / viewport.width;
      perPixel[1] = SIDE / viewport.height;
    },
    cover(outlines, at) {
      left = Math.min((outlines[at * 4] * perPixel[0]) | 0, SIDE - 1);
      bottom = Math.min((outlines[at * 4 + 1] * perPixel[1]) | 0, SIDE - 1);
      right = Math.min((outlines[at * 4 + 2] * perPixel[0]) | 0, SIDE - 1);
      top = Math.min((outlines[at * 4 + 3] * perPixel[1]) | 0, SIDE - 1);
    },
    lastOf(mark) {
      let last = 0;
      for (let row = mark * TILES + bottom * SIDE; row <= mark * TILES + top * SIDE; row += SIDE) {
        for (let at = row + left; at <= row + right; at++) if (marks[at] > last) last = marks[at];
      }
      return last;
    },
    set(mark, step) {
      for (let row = mark * TILES + bottom * SIDE; row <= mark * TILES + top * SIDE; row += SIDE) {
        for (let at = row + left; at <= row + right; at++) if (marks[at] < step) marks[at] = step;
      }
    },
    addGlass(entity, step) {
      grid.set(Mark.glass, step);
      links = grown(links, end + (right - left + 1) * (top - bottom + 1) * LINK);
      for (let row = bottom * SIDE; row <= top * SIDE; row += SIDE) {
        for (let tile = row + left; tile <= row + right; tile++, end += LINK) {
          links[end + ENTITY] = entity;
          links[end + STEP] = step;
          links[end + LAST] = marks[Mark.glass * TILES + tile];
          links[end + PREVIOUS] = heads[tile];
          heads[tile] = end;
        }
      }
    },
    lastGlassOver(entity) {
      let last = -1;
      for (let row = bottom * SIDE; row <= top * SIDE; row += SIDE) {
        for (let tile = row + left; tile <= row + right; tile++) {
          for (let at = heads[tile], tests = 0; at && links[at + LAST] > last; at = links[at + PREVIOUS]) {
            if (++tests > MAX_TESTS) last = links[at + LAST];
            else if (links[at + STEP] > last && overlaps(links[at + ENTITY], entity)) last = links[at + STEP];
          }
        }
      }
      return last;
    },
  };
  return grid;
}
