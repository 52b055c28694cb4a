import type { GeometryData } from '@pellucid/core';
import { mix } from '../kit/color.ts';
import { POND, groundHeight, smoothstep } from './level.ts';

type Corner = { position: number[]; color?: number[] };

/** A grid of triangles that face the viewer when columns run right and rows run down. It is shaded flat. */
function grid(columns: number, rows: number, cornerAt: (column: number, row: number) => Corner): GeometryData {
  const data = { positions: [] as number[], colors: [] as number[], uvs: [] as number[], indices: [] as number[] };
  for (let row = 0; row <= rows; row++) {
    for (let column = 0; column <= columns; column++) {
      const { position, color = [1, 1, 1] } = cornerAt(column, row);
      data.positions.push(...position);
      data.colors.push(...color, 1);
      data.uvs.push(column / columns, row / rows);
      const at = row * (columns + 1) + column;
      const below = at + columns + 1;
      if (row < rows && column < columns) data.indices.push(at, below, at + 1, at + 1, below, below + 1);
    }
  }
  return data;
}

/** The seam is at the back, so u = 0.5 faces +z. */
function around(turns: number, radius: number, y: number): number[] {
  const angle = (turns % 1) * 2 * Math.PI;
  return [-Math.sin(angle) * radius, y, -Math.cos(angle) * radius];
}

/** Radius, height and colour of each ring, from the top down. */
export type Profile = [radius: number, y: number, color?: number[]][];

export const lathe = (sides: number, profile: Profile): GeometryData =>
  grid(sides, profile.length - 1, (side, ring) => {
    const [radius, y, color] = profile[ring];
    return { position: around(side / sides, radius, y), color };
  });

/** One unit tall. */
export function pine(): GeometryData {
  const [shade, tip, bark] = [
    [0.1, 0.27, 0.3],
    [0.28, 0.62, 0.48],
    [0.36, 0.22, 0.2],
  ];
  const boughs = [0, 1, 2, 3].flatMap((tier): Profile => {
    const [radius, y] = [0.1 + tier * 0.052, 0.78 - tier * 0.18];
    return [
      [radius, y, tip],
      [radius * 0.5, y + 0.015, shade],
    ];
  });
  return lathe(7, [[0, 1, tip], ...boughs, [0.03, 0.25, bark], [0.05, -0.05, bark]]);
}

/** A dome on a flaring sheet, with smooth normals for its glowing rim. */
export function ghost(): GeometryData {
  const [sides, rings] = [36, 12];
  const normals: number[] = [];
  const data = grid(sides, rings, (side, ring) => {
    const dome = (Math.min(ring / 5, 1) * Math.PI) / 2;
    const sheet = Math.max(ring - 5, 0) / (rings - 5);
    normals.push(...around(side / sides, Math.sin(dome), Math.cos(dome)));
    return { position: around(side / sides, 0.5 * Math.sin(dome) + 0.14 * sheet ** 2, 0.5 * Math.cos(dome) - sheet) };
  });
  return { ...data, normals };
}

/** Finest in the glade, and coarser toward the horizon. */
export function ground(): GeometryData {
  const cells = 56;
  const spread = (cell: number): number => 20 * ((2 * cell) / cells - 1) + 90 * ((2 * cell) / cells - 1) ** 9;
  return grid(cells, cells, (column, row) => {
    const x = spread(column) + 0.22 * Math.sin(row * 12.9 + column * 7.1);
    const z = spread(row) + POND.z + 0.22 * Math.sin(column * 5.3 + row * 9.7);
    const y = groundHeight(x, z);
    const patch = 0.5 + 0.35 * Math.sin(x * 0.7 + 2 * Math.sin(z * 0.5)) + 0.15 * Math.sin(column * row);
    const turf = mix([0.16, 0.36, 0.33], [0.3, 0.5, 0.33], patch);
    return { position: [x, y, z], color: mix(turf, [0.3, 0.33, 0.4], smoothstep(0.02, -0.15, y)) };
  });
}
