import { vec3 } from 'gl-matrix';
import { checkInteger, checkOptions, fail, show } from '../support/errors.ts';

/** Plain arrays, free to be changed before they go to `createGeometry`. */
export interface ShapeData {
  positions: number[];
  normals: number[];
  uvs: number[];
  indices: number[];
}

export type Point = readonly number[];

const COUNTS = ['columns', 'rows', 'segments', 'sides', 'p', 'q'];

/** Lays a shape's options over its defaults, and checks them. */
export function withDefaults<Options extends Record<string, number>>(
  shape: string,
  defaults: Options,
  given: { [Key in keyof Options]?: number | undefined },
): Options {
  checkOptions(`${shape}()`, given, Object.keys(defaults));
  const entries = Object.entries(defaults).map(([key, fallback]) => {
    const value = given[key] ?? fallback;
    if (COUNTS.includes(key)) checkInteger(`The ${key} of ${shape}()`, value, 1, 2048);
    else if (!(Number.isFinite(value) && value >= 0)) {
      fail(`The ${key} of ${shape}() must be a finite number of 0 or more, not ${show(value)}.`);
    }
    return [key, value];
  });
  return Object.fromEntries(entries);
}

/** A grid bent by `at`, which gives a position and a normal. Seen from the front, u runs right and v runs down. */
export function sheet(columns: number, rows: number, at: (u: number, v: number) => [Point, Point]): ShapeData {
  const data: ShapeData = { positions: [], normals: [], uvs: [], indices: [] };
  const pointAt = (vertex: number): vec3 => data.positions.slice(vertex * 3, vertex * 3 + 3) as vec3;
  const touch = (a: number, b: number): boolean => vec3.distance(pointAt(a), pointAt(b)) < 1e-12;

  function addTriangle(a: number, b: number, c: number): void {
    // A grid that is pinched to a point, as at a sphere's poles, would leave triangles without area.
    if (!touch(a, b) && !touch(b, c) && !touch(c, a)) data.indices.push(a, b, c);
  }

  for (let row = 0; row <= rows; row++) {
    for (let column = 0; column <= columns; column++) {
      const [position, normal] = at(column / columns, row / rows);
      data.positions.push(...position);
      data.normals.push(...vec3.normalize([0, 0, 0], normal as vec3));
      data.uvs.push(column / columns, row / rows);
      if (row === 0 || column === 0) continue;
      const corner = row * (columns + 1) + column;
      const above = corner - columns - 1;
      addTriangle(above - 1, corner - 1, corner);
      addTriangle(above - 1, corner, above);
    }
  }
  return data;
}

export const join = (parts: ShapeData[]): ShapeData =>
  parts.reduce((all, part) => ({
    positions: all.positions.concat(part.positions),
    normals: all.normals.concat(part.normals),
    uvs: all.uvs.concat(part.uvs),
    indices: all.indices.concat(part.indices.map((index) => index + all.positions.length / 3)),
  }));
