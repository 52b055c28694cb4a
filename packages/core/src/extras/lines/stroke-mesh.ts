import { VERTEX_WORDS } from '../../geometry/geometry-data.ts';
import { grown, withLength } from '../../support/arrays.ts';
import type { Stroke } from './stroke-data.ts';

/**
 * A segment is a strip of three quads, for its two caps and its body, and a point is one quad. Their vertices lie on the
 * line itself until the shader spreads them. It does so from knots, which are kept in the vertex pool:
 *
 *     x | y | z | radius, negative in world units     distance along the line | | | RGBA (unorm8)
 *
 * A point has one knot. A segment has four: the point before it, its two ends, and the point after it. Where it has no
 * neighbour, its own end stands in.
 */
export interface StrokeMesh {
  knots: Float32Array;
  vertices: Float32Array;
  indices: Uint32Array;
}

export const createStrokeMesh = (): StrokeMesh => ({
  knots: new Float32Array(0),
  vertices: new Float32Array(0),
  indices: new Uint32Array(0),
});

/**
 * A vertex's normal is one that no surface has: its z is −1, and its x and −y are this plus 14 bits each of
 *
 *     is a point (1 bit) | station along the strip (2) | side (1) | address of the first knot (24)
 */
export const CODE_BASE = 1 << 14;

/** Two point numbers for each segment. */
let ends: Uint32Array = new Uint32Array(0);

const coincide = (positions: Float32Array, a: number, b: number): boolean =>
  positions[a * 3] === positions[b * 3] &&
  positions[a * 3 + 1] === positions[b * 3 + 1] &&
  positions[a * 3 + 2] === positions[b * 3 + 2];

/** Fills `ends`, and returns how many segments there are. One without length would part its neighbours. */
function listSegments({ positions, mode }: Stroke): number {
  const points = positions.length / 3;
  let count = 0;
  ends = grown(ends, points * 2);
  for (
    let from = 0;
    from < (mode === 'loop' && points > 2 ? points : points - 1);
    from += mode === 'segments' ? 2 : 1
  ) {
    ends[count * 2] = from;
    ends[count * 2 + 1] = (from + 1) % points;
    if (!coincide(positions, from, (from + 1) % points)) count++;
  }
  return count;
}

export function writeKnots(mesh: StrokeMesh, stroke: Stroke): void {
  const { positions, colors, width, units, mode } = stroke;
  const count = mode === 'points' ? positions.length / 3 : listSegments(stroke);
  const knots = (mesh.knots = withLength(mesh.knots, count * (mode === 'points' ? 1 : 4) * VERTEX_WORDS));
  const bytes = new Uint8ClampedArray(knots.buffer);

  function write(knot: number, point: number): void {
    const at = knot * VERTEX_WORDS;
    for (let k = 0; k < 3; k++) knots[at + k] = positions[point * 3 + k];
    knots[at + 3] = (typeof width === 'number' ? width : width[point]) / (units === 'world' ? -2 : 2);
    for (let k = 0; k < 4; k++) bytes[(at + 7) * 4 + k] = colors ? colors[point * 4 + k] * 255 : 255;
  }

  if (mode === 'points') {
    for (let point = 0; point < count; point++) write(point, point);
    return;
  }
  // Of two segments that each followed the other, neither would draw what they share.
  const joins = (first: number, second: number): boolean =>
    (second > first || count > 2) && coincide(positions, ends[first * 2 + 1], ends[second * 2]);
  for (let segment = 0, distance = 0; segment < count; segment++) {
    const before = (segment + count - 1) % count;
    const after = (segment + 1) % count;
    write(segment * 4, ends[(joins(before, segment) ? before : segment) * 2]);
    write(segment * 4 + 1, ends[segment * 2]);
    write(segment * 4 + 2, ends[segment * 2 + 1]);
    write(segment * 4 + 3, ends[(joins(segment, after) ? after : segment) * 2 + 1]);
    const from = (segment * 4 + 1) * VERTEX_WORDS;
    const to = from + VERTEX_WORDS;
    knots[from + 4] = distance;
    knots[to + 4] = distance += Math.sqrt(
      (knots[to] - knots[from]) ** 2 + (knots[to + 1] - knots[from + 1]) ** 2 + (knots[to + 2] - knots[from + 2]) ** 2,
    );
  }
}

/** Of a line whose knots are written. Two segments that meet share out their pixels by themselves. */
export function mayOverlapItself({ knots }: StrokeMesh): boolean {
  const segments = knots.length / VERTEX_WORDS / 4;
  const meets = (k: number): boolean => knots[2 * VERTEX_WORDS + k] === knots[5 * VERTEX_WORDS + k];
  return segments > 2 || (segments === 2 && ![0, 1, 2].every(meets));
}

/** `address` is that of the knots in the pool. */
export function writeStrips(mesh: StrokeMesh, isPoints: boolean, address: number): void {
  const [knotsEach, verticesEach] = isPoints ? [1, 4] : [4, 8];
  const count = mesh.knots.length / VERTEX_WORDS / knotsEach;
  const vertices = (mesh.vertices = withLength(mesh.vertices, (count && count * verticesEach + 1) * VERTEX_WORDS));
  const indices = (mesh.indices = withLength(mesh.indices, count * (verticesEach - 2) * 3));
  const [words, shorts] = [new Uint32Array(vertices.buffer), new Int16Array(vertices.buffer)];
  const knotWords = new Uint32Array(mesh.knots.buffer);
  let index = 0;
  for (let vertex = 0; vertex < count * verticesEach; vertex++) {
    const first = Math.floor(vertex / verticesEach) * knotsEach;
    const side = vertex & 1;
    const station = ((vertex % verticesEach) >> 1) * (isPoints ? 3 : 1);
    const from = (isPoints ? first : first + 1 + (station >> 1)) * VERTEX_WORDS;
    const at = vertex * VERTEX_WORDS;
    const code = (Number(isPoints) << 27) | (station << 25) | (side << 24) | (address + first);
    for (let k = 0; k < 3; k++) words[at + k] = knotWords[from + k];
    vertices[at + 3] = isPoints ? station >> 1 : mesh.knots[from + 4];
    vertices[at + 4] = side;
    shorts[(at + 5) * 2] = CODE_BASE + (code % CODE_BASE);
    shorts[(at + 5) * 2 + 1] = -CODE_BASE - (code >> 14);
    shorts[(at + 5) * 2 + 2] = -32767;
    words[at + 7] = knotWords[from + 7];
    if (side || station === 3) continue;
    indices[index] = vertex;
    indices[index + 1] = indices[index + 4] = vertex + 1;
    indices[index + 2] = indices[index + 3] = vertex + 2;
    indices[index + 5] = vertex + 3;
    index += 6;
  }
  // An unused, clear vertex tells those who judge a mesh by its least alpha that the edges hide nothing.
  words.copyWithin(count * verticesEach * VERTEX_WORDS, 0, VERTEX_WORDS);
  if (count) words[vertices.length - 1] = 0;
}
