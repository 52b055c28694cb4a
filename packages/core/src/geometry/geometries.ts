import type { Device, Lazy } from '../gpu/device.ts';
import type { GpuBuffer } from '../gpu/gpu.ts';
import { type Registry, type Resource, createRegistry } from '../support/registry.ts';
import { type GeometryData, VERTEX_WORDS, checkGeometryData, interleave } from './geometry-data.ts';
import { type VertexPool, createVertexPool } from './vertex-pool.ts';

export interface Geometry extends Resource {
  readonly vertexCount: number;
  readonly triangleCount: number;
}

/** A geometry as the engine keeps it. */
export interface Shape {
  /** `VERTEX_WORDS` words a vertex, of which the first three are its position. */
  readonly vertices: Float32Array;
  readonly indices: Uint32Array;
  readonly vertexCount: number;
  /** The centre of the bounding box, then its half-sizes. */
  readonly box: Float32Array;
  /** @internal */
  readonly hasNormals: boolean;
  /** @internal */
  readonly hasColors: boolean;
  /** @internal Whether it is small enough for merged draws. */
  readonly isSmall: boolean;
  /** @internal Its place in the vertex pool, or −1. */
  address: number;
  /** @internal */
  readonly buffers: Lazy<{ vertices: GpuBuffer; indices: GpuBuffer }>;
}

export interface Geometries {
  readonly registry: Registry<Shape>;
  readonly pool: VertexPool;
  /** How many bits can number the vertices of any small geometry. */
  readonly vertexBits: number;
  create(data: GeometryData): Geometry;
}

/** Writing and uploading this many indices every frame costs about as much as a draw call of their own. */
const MAX_SMALL_INDICES = 3072;
const MAX_SMALL_VERTICES = 1024;

function boxOf(positions: ArrayLike<number>): Float32Array {
  const box = new Float32Array(6);
  for (let axis = 0; positions.length && axis < 3; axis++) {
    let [low, high] = [Infinity, -Infinity];
    for (let i = axis; i < positions.length; i += 3) {
      low = Math.min(low, positions[i]);
      high = Math.max(high, positions[i]);
    }
    box[axis] = (low + high) / 2;
    box[axis + 3] = (high - low) / 2;
  }
  return box;
}

function ownBuffers(device: Device, vertices: Float32Array, indices: Uint32Array): Shape['buffers'] {
  return device.lazy(
    (gpu) => {
      const buffers = {
        vertices: gpu.createBuffer('vertices', 'static'),
        indices: gpu.createBuffer('indices', 'static'),
      };
      buffers.vertices.write(vertices);
      buffers.indices.write(indices);
      return buffers;
    },
    (buffers) => Object.values(buffers).forEach((buffer) => buffer.destroy()),
  );
}

export function createGeometries(device: Device): Geometries {
  const registry = createRegistry<Shape>('geometry', 2 ** 20);
  const pool = createVertexPool(device);

  function create(data: GeometryData): Geometry {
    checkGeometryData(data);
    const vertices = interleave(data);
    const vertexCount = vertices.length / VERTEX_WORDS;
    const indices = data.indices ? Uint32Array.from(data.indices) : new Uint32Array(vertexCount).map((_, i) => i);
    const shape: Shape = {
      vertices,
      indices,
      vertexCount,
      box: boxOf(data.positions),
      hasNormals: data.normals !== undefined,
      hasColors: data.colors !== undefined,
      isSmall: indices.length <= MAX_SMALL_INDICES && vertexCount <= MAX_SMALL_VERTICES,
      address: -1,
      buffers: ownBuffers(device, vertices, indices),
    };
    const geometry = registry.add(shape, { vertexCount, triangleCount: indices.length / 3 }, () => {
      if (shape.address >= 0) pool.remove(shape.address, vertexCount);
      shape.buffers.release();
    });
    if (shape.isSmall) {
      shape.address = pool.add(vertices);
      geometries.vertexBits = Math.max(geometries.vertexBits, Math.ceil(Math.log2(vertexCount)));
    }
    return geometry;
  }

  const geometries = { registry, pool, vertexBits: 2, create };
  return geometries;
}
