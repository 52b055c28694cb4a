import type { Geometries, Shape } from '../../geometry/geometries.ts';
import { VERTEX_WORDS } from '../../geometry/geometry-data.ts';
import { grown } from '../../support/arrays.ts';

/**
 * A vertex's extras are one texel, so two vertices take the room of one in the pool:
 *
 *     tangent x, y (snorm16) | tangent z, handedness (snorm16) | second u | second v
 *
 * Without a second set of coordinates, it holds the first.
 */
function pack(floats: Float32Array, { vertices, vertexCount, tangents, secondUvs }: Shape): Float32Array {
  const shorts = new Int16Array(floats.buffer);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const at = vertex * 4;
    for (let k = 0; k < 2; k++)
      floats[at + 2 + k] = secondUvs?.[vertex * 2 + k] ?? vertices[vertex * VERTEX_WORDS + 3 + k];
    const length = tangents ? Math.sqrt(tangents[at] ** 2 + tangents[at + 1] ** 2 + tangents[at + 2] ** 2) : 0;
    if (!tangents || !length) continue;
    for (let k = 0; k < 3; k++) shorts[at * 2 + k] = Math.round((tangents[at + k] / length) * 32767);
    shorts[at * 2 + 3] = tangents[at + 3] < 0 ? -32767 : 32767;
  }
  return floats;
}

/** Gives the address of a geometry's extras in the pool, or −1. They go there when they are first asked for. */
export function createVertexExtras({ registry, pool }: Geometries): (geometry: number) => number {
  const packed = new Map<number, { shape: Shape; address: number }>();
  /** For geometries that are packed again and again. */
  let scratch: Float32Array = new Float32Array(0);

  function forget(id: number): void {
    const old = packed.get(id);
    if (old) pool.remove(old.address, Math.ceil(old.shape.vertexCount / 2));
    packed.delete(id);
  }

  function roomFor({ vertexCount, isChanging }: Shape): Float32Array {
    const length = Math.ceil(vertexCount / 2) * VERTEX_WORDS;
    return isChanging ? (scratch = grown(scratch, length)).subarray(0, length).fill(0) : new Float32Array(length);
  }

  registry.onDispose.push(forget);

  return (id) => {
    const shape = registry.items[id]!;
    if (!shape.tangents && !shape.secondUvs) return -1;
    if (packed.get(id)?.shape !== shape) {
      forget(id);
      packed.set(id, { shape, address: pool.add(pack(roomFor(shape), shape)) });
    }
    return packed.get(id)!.address;
  };
}
