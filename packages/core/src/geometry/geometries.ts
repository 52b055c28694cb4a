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

/** A geometry as the engine keeps it. An update puts a new one in its place, so facts can be kept by its identity. */
export interface Shape {
  /** `VERTEX_WORDS` words a vertex, of which the first three are its position. */
  readonly vertices: Float32Array;
  readonly indices: Uint32Array;
  readonly vertexCount: number;
  readonly box: Box;
  /** Whether it comes from an update. It may then last one frame, and its arrays are written again by the next. */
  readonly isChanging?: boolean;
  /** @internal What only maps need. */
  readonly tangents: Float32Array | undefined;
  /** @internal */
  readonly secondUvs: Float32Array | undefined;
  /** @internal The shader features that it needs. */
  readonly features: number;
  /** @internal Whether it is made of lines or points. */
  readonly isStroke?: boolean;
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
  /** Puts a small shape in the pool. */
  admit(shape: Shape): void;
  /** Takes any shape out of it. */
  evict(shape: Shape): void;
  /** Runs before the meshes are styled. */
  announceUpdates?: () => void;
}

/** Writing and uploading this many indices every frame costs about as much as a draw call of their own. */
const MAX_SMALL_INDICES = 3072;
const MAX_SMALL_VERTICES = 1024;

export const isSmall = (vertexCount: number, indexCount: number): boolean =>
  indexCount <= MAX_SMALL_INDICES && vertexCount <= MAX_SMALL_VERTICES;

export function boxOf(vertices: Float32Array): Box {
  const [[centreX, halfX], [centreY, halfY], [centreZ, halfZ]] = [0, 1, 2].map((axis) => {
    let low = vertices[axis] ?? 0;
    let high = low;
    for (let i = axis; i < vertices.length; i += VERTEX_WORDS) {
      low = Math.min(low, vertices[i]);
      high = Math.max(high, vertices[i]);
    }
    return [(low + high) / 2, (high - low) / 2];
  });
  return { centreX, centreY, centreZ, halfX, halfY, halfZ };
}

export function createGeometries(device: Device): Geometries {
  const registry = createRegistry<Shape>('geometry', 2 ** 20);
  const pool = createVertexPool(device);

  function admit(shape: Shape): void {
    if (!shape.layout) return;
    shape.address = pool.add(shape.vertices);
    geometries.vertexBits = Math.max(geometries.vertexBits, Math.ceil(Math.log2(shape.vertexCount)));
  }

  function evict({ address, vertexCount }: Shape): void {
    if (address >= 0) pool.remove(address, vertexCount);
  }

  function create(data: GeometryData): Geometry {
    checkGeometryData(data);
    const vertexCount = data.positions.length / 3;
    const vertices = interleave(new Float32Array(vertexCount * VERTEX_WORDS), data);
    const indices = data.indices ? Uint32Array.from(data.indices) : new Uint32Array(vertexCount).map((_, i) => i);
    const [tangents, secondUvs] = [data.tangents, data.secondUvs].map((list) => list && Float32Array.from(list));
    const shape: Shape = {
      vertices,
      indices,
      vertexCount,
      box: boxOf(vertices),
      tangents,
      secondUvs,
      features: (data.colors ? VERTEX_COLORS : 0) | (data.normals ? 0 : FLAT_SHADED),
      layout: isSmall(vertexCount, indices.length) ? layoutOf(indices, vertexCount) : undefined,
      address: -1,
      parts: ownBuffers(device, vertices, indices),
    };
    const geometry = registry.add(shape, { vertexCount, triangleCount: indices.length / 3 }, (last) => {
      evict(last);
      last.parts.release();
    });
    admit(shape);
    return geometry;
  }

  const geometries = { registry, pool, vertexBits: 2, create, admit, evict };
  return geometries;
}
