import { damaged } from '../support/errors.ts';

export const TRIANGLES = 4;
const TRIANGLE_STRIP = 5;

/** A triangle list from a list, strip or fan of `corners`, which are the vertices in order if none are given. */
export function listTriangles(
  mode: number,
  corners: ArrayLike<number> | undefined,
  vertexCount: number,
  label: string,
): Uint32Array {
  const cornerCount = corners?.length ?? vertexCount;
  const triangleCount = mode === TRIANGLES ? Math.floor(cornerCount / 3) : Math.max(cornerCount - 2, 0);
  const indices = new Uint32Array(triangleCount * 3);
  let written = 0;
  function write(corner: number): void {
    const vertex = corners ? corners[corner] : corner;
    if (!(vertex >= 0 && vertex < vertexCount)) throw damaged(`${label} uses vertex ${vertex}, and has ${vertexCount}`);
    indices[written++] = vertex;
  }

  for (let i = 0; i < triangleCount; i++) {
    if (mode === TRIANGLES) {
      write(3 * i);
      write(3 * i + 1);
      write(3 * i + 2);
    } else if (mode === TRIANGLE_STRIP) {
      // Every second triangle of a strip is wound the other way.
      write(i);
      write(i + 1 + (i % 2));
      write(i + 2 - (i % 2));
    } else {
      write(i + 1);
      write(i + 2);
      write(0);
    }
  }
  return indices;
}
