import type { Device, Lazy } from '../gpu/device.ts';
import { RETRY_MS } from '../gpu/images.ts';
import { grown } from '../support/arrays.ts';
import { VERTEX_WORDS } from './geometry-data.ts';
import { MAX_DRAW_INDICES, MAX_DRAW_VERTICES } from './layout.ts';
import { type Part, destroy, ownBuffers } from './own-buffers.ts';

let counting: Uint32Array = new Uint32Array(0);

/** 0, 1, 2 and so on. Everyone shares these, so they must not be written to. */
export function numbersUpTo(count: number): Uint32Array {
  if (count > counting.length) counting = grown(counting, count).map((_, i) => i);
  return counting.subarray(0, count);
}

/** What a changing geometry is instanced from: the same buffers, filled again when it is first drawn after a change. */
export interface ChangingBuffers extends Lazy<Part[]> {
  set(vertices: Float32Array, indices: Uint32Array): void;
}

export function createChangingBuffers(device: Device): ChangingBuffers {
  let vertices: Float32Array;
  let indices: Uint32Array;
  /** For a geometry that no single draw holds. */
  let pieces: Lazy<Part[]> | undefined;
  let revision = 0;

  const kept = device.lazy(
    () => ({
      part: {
        vertices: device.createBuffer('vertices', 'stream'),
        numbers: device.createBuffer('vertices', 'static'),
        indices: device.createBuffer('indices', 'stream'),
        vertexCount: 0,
        indexCount: 0,
      },
      parts: [] as Part[],
      numbered: 0,
      revision: -1,
      retryAt: Infinity,
    }),
    ({ part }) => destroy(part),
  );

  function fill(made: ReturnType<typeof kept.get>): void {
    const { part } = made;
    part.vertexCount = vertices.length / VERTEX_WORDS;
    part.indexCount = indices.length;
    if (made.numbered < part.vertexCount) {
      made.numbered = part.numbers.write(numbersUpTo(part.vertexCount)) ? part.vertexCount : 0;
    }
    const words = new Uint32Array(vertices.buffer, 0, vertices.length);
    const fits = made.numbered > 0 && part.vertices.write(words) && part.indices.write(indices);
    made.parts = fits ? [part] : [];
    made.revision = revision;
    made.retryAt = fits ? Infinity : performance.now() + RETRY_MS;
  }

  return {
    set(nextVertices, nextIndices) {
      [vertices, indices] = [nextVertices, nextIndices];
      revision++;
      pieces?.release();
      const isHuge = vertices.length > MAX_DRAW_VERTICES * VERTEX_WORDS || indices.length > MAX_DRAW_INDICES;
      pieces = isHuge ? ownBuffers(device, vertices, indices) : undefined;
    },
    get() {
      if (pieces) return pieces.get();
      if (indices.length === 0) return [];
      const made = kept.get();
      if (made.revision !== revision || performance.now() >= made.retryAt) fill(made);
      return made.parts;
    },
    release() {
      pieces?.release();
      kept.release();
    },
  };
}
