import type { Geometries, Shape } from '../../geometry/geometries.ts';
import { VERTEX_WORDS } from '../../geometry/geometry-data.ts';

/**
 * A vertex's extras are one texel, so two vertices take the room of one in the pool:
 *
 *     tangent x, y (snorm16) | tangent z, handedness (snorm16) | second u | second v
 *
 * Without a second set of coordinates, it holds the first.
 */
function pack({ vertices, vertexCount, tangents, secondUvs }: Shape): Float32Array {
  const floats = new Float32Array(Math.ceil(vertexCount / 2) * VERTEX_WORDS);
  const shorts = new Int16Array(floats.buffer);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const at = vertex * 4;
    for (let k = 0; k < 2; k++)
      floats[at + 2 + k] = secondUvs?.[vertex * 2 + k] ?? vertices[vertex * VERTEX_WORDS + 3 + k];
    const length = tangents ? Math.hypot(tangents[at], tangents[at + 1], tangents[at + 2]) : 0;
    if (!tangents || !length) continue;
    for (let k = 0; k < 3; k++) shorts[at * 2 + k] = Math.round((tangents[at + k] / length) * 32767);
    shorts[at * 2 + 3] = tangents[at + 3] < 0 ? -32767 : 32767;
  }
  return floats;
}

/** Gives the address of a geometry's extras in the pool, or −1. They go there when they are first asked for. */
export function createVertexExtras({ registry, pool }: Geometries): (geometry: number) => number {
  const addresses = new Map<number, number>();

  registry.onDispose.push((id) => {
    if (addresses.has(id)) pool.remove(addresses.get(id)!, Math.ceil(registry.items[id]!.vertexCount / 2));
    addresses.delete(id);
  });

  return (id) => {
    const shape = registry.items[id]!;
    if (!shape.tangents && !shape.secondUvs) return -1;
    if (!addresses.has(id)) addresses.set(id, pool.add(pack(shape)));
    return addresses.get(id)!;
  };
}
