import type { Device, Lazy } from '../gpu/device.ts';
import type { GpuBuffer } from '../gpu/gpu.ts';
import { RETRY_MS } from '../gpu/images.ts';
import { VERTEX_WORDS } from './geometry-data.ts';
import { type Dense, denseParts } from './layout.ts';

/** As much of a geometry as one draw can hold, in buffers of its own. */
export interface Part {
  readonly vertices: GpuBuffer;
  /** Each vertex's number in the geometry, by which maps and skins fetch more about it. */
  readonly numbers: GpuBuffer;
  readonly indices: GpuBuffer;
  readonly vertexCount: number;
  readonly indexCount: number;
}

export function destroy({ vertices, numbers, indices }: Part): void {
  for (const buffer of [vertices, numbers, indices]) buffer.destroy();
}

/** Gives undefined if the GPU has no room. */
function upload(device: Device, words: Uint32Array, { vertices: used, indices }: Dense): Part | undefined {
  const gathered = new Uint32Array(used.length * VERTEX_WORDS);
  for (let vertex = 0, at = 0; vertex < used.length; vertex++) {
    for (let word = 0; word < VERTEX_WORDS; word++) gathered[at++] = words[used[vertex] * VERTEX_WORDS + word];
  }
  const part = {
    vertices: device.createBuffer('vertices', 'static'),
    numbers: device.createBuffer('vertices', 'static'),
    indices: device.createBuffer('indices', 'static'),
    vertexCount: used.length,
    indexCount: indices.length,
  };
  const fits = part.vertices.write(gathered) && part.numbers.write(used) && part.indices.write(indices);
  return fits ? part : void destroy(part);
}

/** What a geometry is instanced from. All but huge ones have one part. A part that the GPU refuses is left out for a while. */
export function ownBuffers(device: Device, vertices: Float32Array, indices: Uint32Array): Lazy<Part[]> {
  let retryAt = Infinity;
  const parts = device.lazy(
    () => {
      const dense = denseParts(indices, vertices.length / VERTEX_WORDS);
      const made = dense.flatMap((part) => upload(device, new Uint32Array(vertices.buffer), part) ?? []);
      retryAt = made.length < dense.length ? performance.now() + RETRY_MS : Infinity;
      return made;
    },
    (made) => made.forEach(destroy),
  );
  return {
    get() {
      if (retryAt < Infinity && performance.now() >= retryAt) parts.release();
      return parts.get();
    },
    release: parts.release,
  };
}
