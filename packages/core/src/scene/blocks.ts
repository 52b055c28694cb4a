import { RECORD_WORDS } from '../shader/record.ts';
import { BLOCK_SIZE, grown } from '../support/arrays.ts';
import type { TransformComponent } from '../transform/transform.ts';
import type { Drawables } from './drawables.ts';

/** A block's box is the least and the greatest of its meshes' centres, then their greatest radius. */
export const BOX_WORDS = 7;
const EMPTY_BOX = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity, 0];

/** What is known of each block of meshes as a whole, so that most need not be looked at one by one. */
export interface Blocks {
  count: number;
  /** A box may be too large, after some of its meshes have moved or gone. */
  boxes: Float32Array;
  /** The queue bits of all its meshes. */
  queues: Uint8Array;
  /** Rises whenever one of its spheres changes. */
  stamps: Uint32Array;
  /** 1 if each sphere's centre is its mesh's origin. Such a sphere moves with the position, and a turn leaves it as it is. */
  isCentred: Uint8Array;
  /** Takes in the spheres and queues of a range inside one block. */
  survey(start: number, end: number): void;
  /** Moves a centred block's matrices and spheres to `position`. Returns false if they must be worked out in full. */
  slide(block: number, position: TransformComponent['position']): boolean;
}

export function createBlocks(drawables: Drawables): Blocks {
  function reserve(block: number): void {
    const { count } = blocks;
    blocks.count = block + 1;
    blocks.boxes = grown(blocks.boxes, blocks.count * BOX_WORDS);
    blocks.queues = grown(blocks.queues, blocks.count);
    blocks.stamps = grown(blocks.stamps, blocks.count);
    blocks.isCentred = grown(blocks.isCentred, blocks.count);
    for (let added = count; added <= block; added++) empty(added);
  }

  function empty(block: number): void {
    blocks.boxes.set(EMPTY_BOX, block * BOX_WORDS);
    blocks.isCentred[block] = 1;
  }

  function setBox(
    block: number,
    minX: number,
    minY: number,
    minZ: number,
    maxX: number,
    maxY: number,
    maxZ: number,
  ): void {
    const { boxes } = blocks;
    const box = block * BOX_WORDS;
    boxes[box] = minX;
    boxes[box + 1] = minY;
    boxes[box + 2] = minZ;
    boxes[box + 3] = maxX;
    boxes[box + 4] = maxY;
    boxes[box + 5] = maxZ;
    blocks.stamps[block]++;
  }

  /** Widens a box by the spheres of a range. Comparisons are quicker than `Math.min`, and pass over a NaN. */
  function widen(block: number, start: number, end: number): void {
    const { spheres } = drawables;
    const { boxes } = blocks;
    const box = block * BOX_WORDS;
    // prettier-ignore
    let minX = boxes[box], minY = boxes[box + 1], minZ = boxes[box + 2],
      maxX = boxes[box + 3], maxY = boxes[box + 4], maxZ = boxes[box + 5], maxRadius = boxes[box + 6];
    for (let at = start * 4; at < end * 4; at += 4) {
      // prettier-ignore
      const x = spheres[at], y = spheres[at + 1], z = spheres[at + 2], radius = spheres[at + 3];
      if (!(radius >= 0)) continue;
      if (x < minX) minX = x;
      if (y < minY) minY = y;
      if (z < minZ) minZ = z;
      if (x > maxX) maxX = x;
      if (y > maxY) maxY = y;
      if (z > maxZ) maxZ = z;
      if (radius > maxRadius) maxRadius = radius;
    }
    boxes[box + 6] = maxRadius;
    setBox(block, minX, minY, minZ, maxX, maxY, maxZ);
  }

  function areCentred(start: number, end: number): boolean {
    const { spheres, queues } = drawables;
    const m = drawables.records.floats;
    for (let entity = start, at = start * RECORD_WORDS; entity < end; entity++, at += RECORD_WORDS) {
      if (!queues[entity]) continue;
      const sphere = entity * 4;
      const isAtOrigin =
        spheres[sphere] === m[at + 3] && spheres[sphere + 1] === m[at + 7] && spheres[sphere + 2] === m[at + 11];
      // One that is broken must be looked at again when it moves, in case that mends it.
      if (!(isAtOrigin && spheres[sphere + 3] >= 0)) return false;
    }
    return true;
  }

  const blocks: Blocks = {
    count: 0,
    boxes: new Float32Array(0),
    queues: new Uint8Array(0),
    stamps: new Uint32Array(0),
    isCentred: new Uint8Array(0),
    survey(start, end) {
      const block = Math.floor(start / BLOCK_SIZE);
      if (block >= blocks.count) reserve(block);
      if (end - start === BLOCK_SIZE) empty(block);
      widen(block, start, end);
      if (blocks.isCentred[block] && !areCentred(start, end)) blocks.isCentred[block] = 0;
      const { queues } = drawables;
      let bits = 0;
      for (let entity = block * BLOCK_SIZE; entity < (block + 1) * BLOCK_SIZE; entity++) bits |= queues[entity];
      blocks.queues[block] = bits;
    },
    // One loop for the matrices, the spheres and the box, since fetching from memory is most of what each costs.
    slide(block, { x: xs, y: ys, z: zs }) {
      const { spheres, queues } = drawables;
      const m = drawables.records.floats;
      // prettier-ignore
      let minX = Infinity, minY = Infinity, minZ = Infinity, maxX = -Infinity, maxY = -Infinity, maxZ = -Infinity, sum = 0;
      for (let entity = block * BLOCK_SIZE, end = entity + BLOCK_SIZE; entity < end; entity++) {
        const x = (spheres[entity * 4] = m[entity * RECORD_WORDS + 3] = xs[entity]);
        const y = (spheres[entity * 4 + 1] = m[entity * RECORD_WORDS + 7] = ys[entity]);
        const z = (spheres[entity * 4 + 2] = m[entity * RECORD_WORDS + 11] = zs[entity]);
        if (queues[entity] === 0) continue;
        sum += x + y + z;
        if (x < minX) minX = x;
        if (y < minY) minY = y;
        if (z < minZ) minZ = z;
        if (x > maxX) maxX = x;
        if (y > maxY) maxY = y;
        if (z > maxZ) maxZ = z;
      }
      setBox(block, minX, minY, minZ, maxX, maxY, maxZ);
      return Math.abs(sum) < Infinity;
    },
  };
  return blocks;
}
