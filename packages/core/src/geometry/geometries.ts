import type { Device, Lazy } from '../gpu/device.ts';
import { FLAT_SHADED, VERTEX_COLORS } from '../shader/feature.ts';
import { type Registry, type Resource, createRegistry } from '../support/registry.ts';
import { type GeometryData, VERTEX_WORDS, checkGeometryData, interleave } from './geometry-data.ts';
import { type Layout, layoutOf } from './layout.ts';
import { type Part, ownBuffers } from './own-buffers.ts';
import { type VertexPool, createVertexPool } from './vertex-pool.ts';

export interface Geometry extends Resource {
  readonly vertexCount: number;
  readonly triangleCount: number;
}

type Box = Record<`${'centre' | 'half'}${'X' | 'Y' | 'Z'}`, number>;

/** A geometry as the engine keeps it. */
export interface Shape {
  /** `VERTEX_WORDS` words a vertex, of which the first three are its position. */
  readonly vertices: Float32Array;
  readonly indices: Uint32Array;
  readonly vertexCount: number;
  readonly box: Box;
  /** @internal What only maps need. */
  readonly tangents: Float32Array | undefined;
  /** @internal */
  readonly secondUvs: Float32Array | undefined;
  /** @internal The shader features that it needs. */
  readonly features: number;
  /** @internal Undefined if it is too large for merged draws. */
  readonly layout: Layout | undefined;
  /** @internal Its place in the vertex pool, or −1. */
  address: number;
  /** @internal */
  readonly parts: Lazy<Part[]>;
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

function boxOf(positions: ArrayLike<number>): Box {
  const [[centreX, halfX], [centreY, halfY], [centreZ, halfZ]] = [0, 1, 2].map((axis) => {
    let [low, high] = positions.length ? [Infinity, -Infinity] : [0, 0];
    for (let i = axis; i < positions.length; i += 3) {
      low = Math.min(low, Math.fround(positions[i]));
      high = Math.max(high, Math.fround(positions[i]));
    }
    return [(low + high) / 2, (high - low) / 2];
  });
  return { centreX, centreY, centreZ, halfX, halfY, halfZ };
}

export function createGeometries(device: Device): Geometries {
  const registry = createRegistry<Shape>('geometry', 2 ** 20);
  const pool = createVertexPool(device);

  function create(data: GeometryData): Geometry {
    checkGeometryData(data);
    const vertices = interleave(data);
    const vertexCount = vertices.length / VERTEX_WORDS;
    const indices = data.indices ? Uint32Array.from(data.indices) : new Uint32Array(vertexCount).map((_, i) => i);
    const isSmall = indices.length <= MAX_SMALL_INDICES && vertexCount <= MAX_SMALL_VERTICES;
    const [tangents, secondUvs] = [data.tangents, data.secondUvs].map((list) => list && Float32Array.from(list));
    const shape: Shape = {
      vertices,
      indices,
      vertexCount,
      box: boxOf(data.positions),
      tangents,
      secondUvs,
      features: (data.colors ? VERTEX_COLORS : 0) | (data.normals ? 0 : FLAT_SHADED),
      layout: isSmall ? layoutOf(indices, vertexCount) : undefined,
      address: -1,
      parts: ownBuffers(device, vertices, indices, Boolean(tangents ?? secondUvs)),
    };
    const geometry = registry.add(shape, { vertexCount, triangleCount: indices.length / 3 }, () => {
      if (shape.address >= 0) pool.remove(shape.address, vertexCount);
      shape.parts.release();
    });
    if (isSmall) {
      shape.address = pool.add(vertices);
      geometries.vertexBits = Math.max(geometries.vertexBits, Math.ceil(Math.log2(vertexCount)));
    }
    return geometry;
  }

  const geometries = { registry, pool, vertexBits: 2, create };
  return geometries;
}
