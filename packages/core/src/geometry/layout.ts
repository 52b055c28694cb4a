/**
 * The most that one draw may hold. Mali keeps memory for every vertex from a draw's least index to its greatest, in
 * every instance, and can lose the device past about two million. Firefox drops a draw of over 30 million indices.
 */
export const MAX_DRAW_VERTICES = 2 ** 20;
export const MAX_DRAW_INDICES = 3 * 2 ** 20;

/** Triangles whose vertices are numbered without gaps. */
export interface Dense {
  /** For each of its vertices, the geometry's own number. */
  readonly vertices: Uint32Array;
  readonly indices: Uint32Array;
}

/** How a small geometry is written into a merged draw. */
export interface Layout extends Dense {
  /**
   * The geometry's vertices for each two triangles, a b c d for a b c and c b d, so that no indices need be written.
   * Undefined where that would shade many vertices twice.
   */
  readonly pairs: Uint32Array | undefined;
}

/** Pairs may have this many times the vertices that indices would need. */
const MAX_PAIR_GROWTH = 1.5;

/** Cuts triangles, in their order, into as few parts as each fit in a draw, and leaves out unused vertices. */
export function denseParts(indices: Uint32Array, vertexCount: number): Dense[] {
  const parts: Dense[] = [];
  const numbers = new Int32Array(vertexCount);
  const vertices = new Uint32Array(Math.min(vertexCount, MAX_DRAW_VERTICES));
  const renumbered = new Uint32Array(indices.length);
  for (let start = 0, end = 0; start < indices.length; start = end) {
    const stop = Math.min(indices.length, start + MAX_DRAW_INDICES);
    let count = 0;
    numbers.fill(-1);
    for (; end < stop && (end % 3 > 0 || count + 3 <= MAX_DRAW_VERTICES); end++) {
      const vertex = indices[end];
      if (numbers[vertex] < 0) vertices[(numbers[vertex] = count++)] = vertex;
      renumbered[end] = numbers[vertex];
    }
    parts.push({ vertices: vertices.slice(0, count), indices: renumbered.subarray(start, end) });
  }
  return parts;
}

/** The four corners of the triangle at `at` and the next, if they share an edge and wind the same way. */
function pairAt(indices: Uint32Array, at: number): number[] | undefined {
  const corner = (k: number): number => indices[at + (k % 3)];
  const nextCorner = (k: number): number => indices[at + 3 + (k % 3)];
  for (let turns = 0; turns < 9; turns++) {
    const [i, j] = [turns % 3, Math.floor(turns / 3)];
    if (corner(i + 1) === nextCorner(j + 1) && corner(i + 2) === nextCorner(j))
      return [corner(i), corner(i + 1), corner(i + 2), nextCorner(j + 2)];
  }
  return undefined;
}

export function layoutOf(ownIndices: Uint32Array, vertexCount: number): Layout {
  const [{ vertices, indices } = { vertices: ownIndices, indices: ownIndices }] = denseParts(ownIndices, vertexCount);
  const corners: number[] = [];
  // Triangles start at the same corner with indices as in pairs, so that both give the same depths.
  const turned = indices.slice();
  for (let at = 0; at < indices.length; at += 3) {
    // A triangle that has no partner gets one without area.
    const pair = pairAt(indices, at);
    const [a, b, c, d] = pair ?? [indices[at], indices[at + 1], indices[at + 2], indices[at + 2]];
    if (corners.push(a, b, c, d) > vertices.length * MAX_PAIR_GROWTH) return { vertices, indices, pairs: undefined };
    if (!pair) continue;
    turned.set([a, b, c, c, b, d], at);
    at += 3;
  }
  return { vertices, indices: turned, pairs: Uint32Array.from(corners, (corner) => vertices[corner]) };
}
