import { type Shape, VERTEX_WORDS } from '@pellucid/core/plugin';
import { heightOver, planeOfTriangle, rangeOver } from './triangles.ts';

/** 'outward' and 'inward' are convex, with their front faces turned that way. */
export type Form = 'outward' | 'inward' | 'concave';

/** An open surface has every vertex set against every face. One that would take more tests counts as concave. */
const MAX_TESTS = 1e6;
/** A larger geometry counts as concave, since finding out would hold up its first frame. */
const MAX_TRIANGLES = 40_000;

const plane = new Float64Array(4);

function formByAllPairs(shape: Shape, size: number): Form {
  let [isOutward, isInward] = [true, true];
  for (let triangle = 0; triangle * 3 < shape.indices.length; triangle++) {
    // A sliver's normal is only noise.
    if (planeOfTriangle(plane, shape, triangle) <= size * size * 5e-9) continue;
    const [low, high] = rangeOver(plane, shape);
    isOutward &&= high <= size * 1e-4;
    isInward &&= low >= -size * 1e-4;
    if (!isOutward && !isInward) return 'concave';
  }
  return isOutward ? 'outward' : 'inward';
}

/** The indices, with the vertices that share a place, as along a seam, made one. */
function weld({ vertices, vertexCount, indices }: Shape, size: number): Uint32Array {
  const perUnit = 2 ** 19 / size;
  const cellOf = (vertex: number, axis: number): number => Math.round(vertices[vertex * VERTEX_WORDS + axis] * perUnit);
  const mask = 2 ** Math.ceil(Math.log2(vertexCount * 2 + 1)) - 1;
  const table = new Int32Array(mask + 1).fill(-1);
  const firstAt = new Uint32Array(vertexCount);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const x = cellOf(vertex, 0);
    const y = cellOf(vertex, 1);
    const z = cellOf(vertex, 2);
    let slot = ((Math.imul(x, 0x9e3779b1) ^ Math.imul(y, 0x85ebca77) ^ Math.imul(z, 0xc2b2ae3d)) >>> 11) & mask;
    for (let other; (other = table[slot]) >= 0; slot = (slot + 1) & mask) {
      if (cellOf(other, 0) === x && cellOf(other, 1) === y && cellOf(other, 2) === z) break;
    }
    firstAt[vertex] = table[slot] < 0 ? (table[slot] = vertex) : table[slot];
  }
  return indices.map((vertex) => firstAt[vertex]);
}

const following = (corner: number): number => (corner % 3 === 2 ? corner - 2 : corner + 1);

const isPinched = (corners: Uint32Array, at: number): boolean =>
  corners[at] === corners[at + 1] || corners[at + 1] === corners[at + 2] || corners[at + 2] === corners[at];

/** For each corner, the one whose edge runs the other way; −1 in a pinched triangle. Undefined unless it is closed. */
function pairEdges(corners: Uint32Array, vertexCount: number): Int32Array | undefined {
  const firstEdges = new Int32Array(vertexCount).fill(-1);
  const nextEdges = new Int32Array(corners.length);
  const twins = new Int32Array(corners.length).fill(-1);
  let unpaired = 0;
  for (let corner = 0; corner < corners.length; corner++) {
    if (isPinched(corners, corner - (corner % 3))) continue;
    const from = corners[corner];
    let twin = firstEdges[corners[following(corner)]];
    while (twin >= 0 && (twins[twin] >= 0 || corners[following(twin)] !== from)) twin = nextEdges[twin];
    unpaired += twin < 0 ? 1 : -1;
    if (twin >= 0) twins[(twins[corner] = twin)] = corner;
    else {
      nextEdges[corner] = firstEdges[from];
      firstEdges[from] = corner;
    }
  }
  return unpaired === 0 ? twins : undefined;
}

/**
 * A closed surface is convex if it bends the same way at every edge, turns the same side to a point within, and wraps
 * that point only once (Mehlhorn and others, 1999). That takes one look at each triangle.
 */
function formOfClosed(shape: Shape, twins: Int32Array, size: number): Form {
  const { indices, vertices, vertexCount } = shape;
  const count = indices.length / 3;
  const [planes, areas] = [new Float64Array(count * 4), new Float64Array(count)];
  const middle = [0, 0, 0];
  for (let i = 0; i < vertexCount * 3; i++)
    middle[i % 3] += vertices[Math.floor(i / 3) * VERTEX_WORDS + (i % 3)] / vertexCount;
  for (let triangle = 0; triangle < count; triangle++) {
    areas[triangle] = planeOfTriangle(plane, shape, triangle);
    planes.set(plane, triangle * 4);
  }

  let outward = 0;
  let surface = 0;
  for (let triangle = 0; triangle < count; triangle++) {
    if (twins[triangle * 3] < 0 || areas[triangle] === 0) continue;
    for (let k = 0; k < 4; k++) plane[k] = planes[triangle * 4 + k];
    const depth = -(plane[0] * middle[0] + plane[1] * middle[1] + plane[2] * middle[2] + plane[3]);
    outward ||= Math.sign(depth);
    if (!(depth * outward > 0)) return 'concave';
    for (let corner = triangle * 3; corner < triangle * 3 + 3; corner++) {
      const rise = heightOver(plane, shape, indices[following(following(twins[corner]))]) * outward;
      if (rise > size * 1e-6 * (1 + areas[Math.floor(twins[corner] / 3)] / areas[triangle])) return 'concave';
    }
    surface += solidAngle(shape, triangle, middle, areas[triangle] * depth * outward);
  }
  return surface > 6 * Math.PI ? 'concave' : outward < 0 ? 'inward' : 'outward';
}

const rays = new Float64Array(9);
const dotRays = (a: number, b: number): number =>
  rays[a] * rays[b] + rays[a + 1] * rays[b + 1] + rays[a + 2] * rays[b + 2];

/** Of a triangle seen from a point, given its area times its distance (Van Oosterom and Strackee, 1983). */
function solidAngle({ vertices, indices }: Shape, triangle: number, from: number[], areaTimesDepth: number): number {
  for (let i = 0; i < 9; i++) {
    rays[i] = vertices[indices[triangle * 3 + Math.floor(i / 3)] * VERTEX_WORDS + (i % 3)] - from[i % 3];
  }
  const a = Math.sqrt(dotRays(0, 0));
  const b = Math.sqrt(dotRays(3, 3));
  const c = Math.sqrt(dotRays(6, 6));
  return 2 * Math.atan2(2 * areaTimesDepth, a * b * c + dotRays(0, 3) * c + dotRays(0, 6) * b + dotRays(3, 6) * a);
}

/** `size` is about the geometry's radius. */
export function formOf(shape: Shape, size: number): Form {
  const triangles = shape.indices.length / 3;
  if (triangles * shape.vertexCount <= MAX_TESTS / 16) return formByAllPairs(shape, size);
  const twins = triangles <= MAX_TRIANGLES ? pairEdges(weld(shape, size), shape.vertexCount) : undefined;
  if (twins) return formOfClosed(shape, twins, size);
  return triangles * shape.vertexCount <= MAX_TESTS ? formByAllPairs(shape, size) : 'concave';
}
