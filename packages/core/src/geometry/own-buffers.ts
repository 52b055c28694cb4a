import type { Device, Lazy } from '../gpu/device.ts';
import type { Gpu, GpuBuffer } from '../gpu/gpu.ts';
import { VERTEX_WORDS } from './geometry-data.ts';
import { type Dense, denseParts } from './layout.ts';

/** As much of a geometry as one draw can hold, in buffers of its own. */
export interface Part {
  readonly vertices: GpuBuffer;
  /** Each vertex's number in the geometry, if that has attributes which are fetched by it. */
  readonly numbers: GpuBuffer | undefined;
  readonly indices: GpuBuffer;
  readonly vertexCount: number;
  readonly indexCount: number;
}

function upload(gpu: Gpu, words: Uint32Array, { vertices: used, indices }: Dense, isNumbered: boolean): Part {
  const gathered = new Uint32Array(used.length * VERTEX_WORDS);
  for (let vertex = 0, at = 0; vertex < used.length; vertex++) {
    for (let word = 0; word < VERTEX_WORDS; word++) gathered[at++] = words[used[vertex] * VERTEX_WORDS + word];
  }
  const part = {
    vertices: gpu.createBuffer('vertices', 'static'),
    numbers: isNumbered ? gpu.createBuffer('vertices', 'static') : undefined,
    indices: gpu.createBuffer('indices', 'static'),
    vertexCount: used.length,
    indexCount: indices.length,
  };
  part.vertices.write(gathered);
  part.numbers?.write(used);
  part.indices.write(indices);
  return part;
}

/** What a geometry is instanced from. All but huge ones have one part. */
export const ownBuffers = (
  device: Device,
  vertices: Float32Array,
  indices: Uint32Array,
  isNumbered: boolean,
): Lazy<Part[]> =>
  device.lazy(
    (gpu) =>
      denseParts(indices, vertices.length / VERTEX_WORDS).map((dense) =>
        upload(gpu, new Uint32Array(vertices.buffer), dense, isNumbered),
      ),
    (parts) =>
      parts.flatMap((part) => [part.vertices, part.numbers, part.indices]).forEach((buffer) => buffer?.destroy()),
  );
