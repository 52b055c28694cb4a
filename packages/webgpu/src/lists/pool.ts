import { type Parts, allocateBuffer, release } from '../gpu/parts.ts';
import { MAX_NODES, NODE_BYTES } from './shaders.ts';

/** The memory of the lists: a word for each pixel, and as many nodes as there have lately been fragments. */
export interface Pool {
  readonly heads: GPUBuffer | undefined;
  readonly nodes: GPUBuffer | undefined;
  readonly capacity: number;
  /** Either may get less than it asks for. */
  fitPixels(pixels: number): void;
  fitFragments(fragments: number): void;
  release(): void;
}

const MIN_NODES = 2 ** 14;
/** A count is a few frames old, so the pool grows before it is full, and by more than it needs. */
const GROWS_AT = 0.8;
const GROWTH = 1.6;
/** It shrinks once it has been this empty for so many milliseconds. */
const SHRINKS_AT = 0.25;
const SHRINK_MS = 3000;

export function createPool(parts: Parts, maxBytes: number): Pool {
  const { STORAGE, COPY_DST } = GPUBufferUsage;
  const bytes = Math.min(maxBytes, parts.device.limits.maxStorageBufferBindingSize);
  let limit = Math.min(Math.floor(bytes / NODE_BYTES), MAX_NODES);
  let [neededAt, peak] = [0, 0];

  function resize(fragments: number): void {
    const capacity = Math.min(Math.max(Math.ceil(fragments * GROWTH), MIN_NODES), limit);
    if (capacity === pool.capacity) return;
    release(parts, pool.nodes);
    pool.nodes = allocateBuffer(parts, capacity * NODE_BYTES, STORAGE);
    pool.capacity = pool.nodes ? capacity : 0;
    if (pool.nodes) return;
    limit = capacity >> 1;
    resize(fragments);
  }

  const pool = {
    heads: undefined as GPUBuffer | undefined,
    nodes: undefined as GPUBuffer | undefined,
    capacity: 0,
    fitPixels(pixels: number) {
      if (pool.heads && pool.heads.size >= pixels * 4) return;
      release(parts, pool.heads);
      pool.heads = allocateBuffer(parts, pixels * 4, STORAGE | COPY_DST);
    },
    fitFragments(fragments: number) {
      const now = performance.now();
      peak = Math.max(peak, fragments);
      if (fragments >= pool.capacity * GROWS_AT) resize(fragments);
      else if (fragments < pool.capacity * SHRINKS_AT && now - neededAt < SHRINK_MS) return;
      else if (fragments < pool.capacity * SHRINKS_AT) resize(peak);
      [neededAt, peak] = [now, 0];
    },
    release() {
      for (const buffer of [pool.heads, pool.nodes]) release(parts, buffer);
      Object.assign(pool, { heads: undefined, nodes: undefined, capacity: 0 });
    },
  };
  return pool;
}
