import type { GeometryData } from '@pellucid/core';
import { vec3 } from 'gl-matrix';

export interface Patch {
  columns: number;
  rows: number;
  /** Both run from 0 to 1. Seen from the front, u goes right and v goes up. */
  place(u: number, v: number): number[];
  /** RGB or RGBA. */
  color?(u: number, v: number, place: number[]): number[];
  uv?(u: number, v: number, place: number[]): number[];
}

const NUDGE = 1e-3;

function normalOf({ place }: Patch, u: number, v: number): vec3 {
  // A little way in, since a patch may be pinched to a point at its edge.
  const [a, b] = [u, v].map((share) => Math.min(Math.max(share, 2 * NUDGE), 1 - 2 * NUDGE));
  const [here, right, above] = [place(a, b), place(a + NUDGE, b), place(a, b + NUDGE)] as vec3[];
  const normal = vec3.cross([0, 0, 0], vec3.subtract(right, right, here), vec3.subtract(above, above, here));
  return vec3.normalize(normal, normal);
}

/** One smooth geometry from bent grids. */
export function sew(patches: Patch[]): GeometryData {
  const [positions, normals, colors, uvs, indices]: number[][] = [[], [], [], [], []];
  for (const patch of patches) {
    const { columns, rows } = patch;
    for (let row = 0; row <= rows; row++) {
      for (let column = 0; column <= columns; column++) {
        const [u, v, corner] = [column / columns, row / rows, positions.length / 3];
        const place = patch.place(u, v);
        const [red, green, blue, alpha = 1] = patch.color?.(u, v, place) ?? [1, 1, 1];
        positions.push(...place);
        normals.push(...normalOf(patch, u, v));
        colors.push(red, green, blue, alpha);
        uvs.push(...(patch.uv?.(u, v, place) ?? [u, v]));
        const below = corner - columns - 1;
        if (row > 0 && column > 0) indices.push(below - 1, below, corner, below - 1, corner, corner - 1);
      }
    }
  }
  return { positions, normals, colors, uvs, indices };
}
