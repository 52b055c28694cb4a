import type { Device } from '../gpu/device.ts';
import type { GpuBuffer } from '../gpu/gpu.ts';
import { RETRY_MS } from '../gpu/images.ts';

// Each writer adds indices to `out`, and returns where it stopped. A base is the number of a mesh's first vertex.

/** Makes two triangles of each four vertices from `start` up to `end`. */
export function writePairIndices(out: Uint32Array, at: number, start: number, end: number): number {
  for (let vertex = start; vertex < end; vertex += 4, at += 6) {
    out[at] = vertex;
    out[at + 1] = out[at + 4] = vertex + 1;
    out[at + 2] = out[at + 3] = vertex + 2;
    out[at + 5] = vertex + 3;
  }
  return at;
}

/** With a `turn` of 1, the triangles are wound the other way. */
export function writeIndices(out: Uint32Array, at: number, indices: Uint32Array, base: number, turn: number): number {
  const count = indices.length;
  for (let i = 0; i < count; i += 3) {
    out[at + i] = base + indices[i];
    out[at + i + 1 + turn] = base + indices[i + 1];
    out[at + i + 2 - turn] = base + indices[i + 2];
  }
  return at + count;
}

/** Each triangle and then its other side, which keeps the mesh's own order while back faces are culled. */
export function writeBothSides(
  out: Uint32Array,
  at: number,
  indices: Uint32Array,
  forward: number,
  reversed: number,
): number {
  for (let i = 0; i < indices.length; i += 3, at += 6) {
    for (let corner = 0; corner < 3; corner++) {
      out[at + corner] = forward + indices[i + corner];
      out[at + 5 - corner] = reversed + indices[i + corner];
    }
  }
  return at;
}

/** Gives the index buffer that all runs of nothing but pairs share, with at least `count` indices if the GPU has room. */
export function createPairIndices(device: Device): (count: number) => { buffer: GpuBuffer; count: number } {
  const shared = device.lazy(() => ({ buffer: device.createBuffer('indices', 'static'), count: 0, retryAt: 0 }));
  return (count) => {
    const made = shared.get();
    if (made.count < count && performance.now() >= made.retryAt) {
      const pairs = 2 ** Math.ceil(Math.log2(count / 6));
      const indices = new Uint32Array(pairs * 6);
      made.count = writePairIndices(indices, 0, 0, pairs * 4);
      for (; !made.buffer.write(indices.subarray(0, made.count)); made.count /= 2)
        made.retryAt = performance.now() + RETRY_MS;
    }
    return made;
  };
}
