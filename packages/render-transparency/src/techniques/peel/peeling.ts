import { type Queue, type Rect, createQueue } from '@pellucid/core/plugin';
import { MOST_LAYERS } from '../../screen/layer-counter.ts';
import { type Sequence, createSequence } from '../../shells/sequence.ts';
import { NO_CLIP } from './passes.ts';

/** One kind of the members of a peeling. */
export interface Members {
  readonly queue: Queue;
  /** By place in the queue: the deepest slab that it can have a fragment in. */
  lastSlabs: Uint8Array;
  /** By slab: the meshes that reach it. */
  readonly counts: Float64Array;
  readonly pixels: Float64Array;
  /** By slab: the triangles that are drawn in it. A slab with hardly fewer than the one before shares its sequence. */
  readonly triangles: Float64Array;
  readonly sequences: Sequence[];
}

/**
 * How a tangle is drawn. The layers of its intruders part each pixel's depth into slabs, and its crowd, which has a
 * right order, is drawn in that order in each. Slabs are numbered from the front, and blended from the back:
 *
 *                  slab 0        │  slab 1      │  slab 2
 *     eye ──▶   ·  · ·   ·      █│   · ·   ·   █│  ·   · ·          █ intruder   · crowd   │ border
 *
 * Only depth is peeled. So every blend works, edges keep their MSAA, opaque things hide by the real depth buffer, and
 * coincident surfaces fall in one slab. With fewer borders than it needs, the last slab is a tail, in sorted order.
 */
export interface Peeling {
  /** From the bottom to the top, should they coincide. */
  readonly intruders: Members;
  readonly crowd: Members;
  readonly tail: Sequence;
  /** For the statistics. */
  layers: number;
  /** How many borders would order it all, and after how many nothing more can show. */
  needed: number;
  visible: number;
  /** How many it gets. */
  borders: number;
  /** By border, from 1: where there is one. */
  readonly rects: Rect[];
  nearest: number;
  /** Whether it rests on the GPU's count of moving meshes. */
  isMoving: boolean;
  /** Whether glass that bends lies among several layers, and must be told which of them have been drawn. */
  hasLenses: boolean;
  /** Whether all its intruders are. */
  areTwoSided: boolean;
  isClipped: boolean;
  readonly clipPlanes: Float32Array;
}

const createMembers = (): Members => ({
  queue: createQueue(),
  lastSlabs: new Uint8Array(0),
  counts: new Float64Array(MOST_LAYERS + 1),
  pixels: new Float64Array(MOST_LAYERS + 1),
  triangles: new Float64Array(MOST_LAYERS + 1),
  sequences: [],
});

export const createPeeling = (): Peeling => ({
  intruders: createMembers(),
  crowd: createMembers(),
  tail: createSequence(),
  layers: 0,
  needed: 0,
  visible: 0,
  borders: 0,
  rects: [],
  nearest: 0,
  isMoving: false,
  hasLenses: false,
  areTwoSided: false,
  isClipped: false,
  clipPlanes: NO_CLIP.slice(),
});

export const hasTail = ({ borders, needed }: Peeling): boolean => borders < needed;

export const isApproximate = ({ borders, needed, visible }: Peeling): boolean => borders < Math.min(needed, visible);

/** Whether a slab's members are other than those of the slab before it. */
export const startsSequence = ({ triangles }: Members, slab: number): boolean =>
  slab === 0 || triangles[slab] !== triangles[slab - 1];
