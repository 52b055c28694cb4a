import { type Shape, VERTEX_WORDS } from '@pellucid/core/plugin';

/** Writes a triangle's unit normal and its plane's offset into `plane`, and returns its area. */
export function planeOfTriangle(plane: Float64Array, { vertices: v, indices }: Shape, triangle: number): number {
  const a = indices[triangle * 3] * VERTEX_WORDS;
  const b = indices[triangle * 3 + 1] * VERTEX_WORDS;
  const c = indices[triangle * 3 + 2] * VERTEX_WORDS;
  // prettier-ignore
  const
    px = v[b] - v[a], py = v[b + 1] - v[a + 1], pz = v[b + 2] - v[a + 2],
    qx = v[c] - v[a], qy = v[c + 1] - v[a + 1], qz = v[c + 2] - v[a + 2],
    x = py * qz - pz * qy, y = pz * qx - px * qz, z = px * qy - py * qx;
  const length = Math.sqrt(x * x + y * y + z * z);
  const scale = length > 0 ? 1 / length : 0;
  plane[0] = x * scale;
  plane[1] = y * scale;
  plane[2] = z * scale;
  plane[3] = -(plane[0] * v[a] + plane[1] * v[a + 1] + plane[2] * v[a + 2]);
  return length / 2;
}

export function heightOver(plane: Float64Array, { vertices }: Shape, vertex: number): number {
  const at = vertex * VERTEX_WORDS;
  return plane[0] * vertices[at] + plane[1] * vertices[at + 1] + plane[2] * vertices[at + 2] + plane[3];
}

/** The lowest and the highest of the vertices over a plane. */
export function rangeOver(plane: Float64Array, shape: Shape): [number, number] {
  let low = shape.vertexCount ? Infinity : 0;
  let high = -low;
  for (let vertex = 0; vertex < shape.vertexCount; vertex++) {
    const height = heightOver(plane, shape, vertex);
    if (height < low) low = height;
    if (height > high) high = height;
  }
  return [low, high];
}
