import { checkOptions, fail, isList, show } from '../support/errors.ts';

export interface GeometryData {
  /** Three numbers a vertex. Front faces wind counter-clockwise. */
  positions: ArrayLike<number>;
  /** Three vertex numbers a triangle. Without them, each three vertices are one. */
  indices?: ArrayLike<number> | undefined;
  /** Without them, each triangle is shaded flat. */
  normals?: ArrayLike<number> | undefined;
  /** (0, 0) is the top left of a texture. */
  uvs?: ArrayLike<number> | undefined;
  /** RGBA, from 0 to 1. */
  colors?: ArrayLike<number> | undefined;
  /** For normal maps, as in glTF: where u grows, then 1 or −1 for the handedness. Without them they are derived. */
  tangents?: ArrayLike<number> | undefined;
  /** For maps with `uvSet: 1`. */
  secondUvs?: ArrayLike<number> | undefined;
}

export type GeometryChanges = { [Name in keyof GeometryData]?: GeometryData[Name] | undefined };

export const MAX_VERTICES = 2 ** 23;
const MAX_INDICES = 3 * 2 ** 24;

/**
 * A vertex is eight 32-bit words, as two texels of a table or as interleaved attributes:
 *
 *     x | y | z | u     v | normal x, y (snorm16) | normal z (snorm16) | RGBA (unorm8)
 */
export const VERTEX_WORDS = 8;

const ATTRIBUTE_SIZES = { positions: 3, normals: 3, uvs: 2, colors: 4, tangents: 4, secondUvs: 2 } as const;

export function checkList(name: string, list: unknown): asserts list is ArrayLike<number> {
  if (!isList(list)) fail(`Geometry ${name} must be an array or a typed array of numbers, not ${show(list)}.`);
}

export function checkAttribute(name: string, values: unknown, size: number, vertexCount: number): void {
  checkList(name, values);
  if (values.length !== size * vertexCount) {
    fail(`Geometry ${name} has ${values.length} numbers. Give ${size} for each of ${vertexCount} vertices.`);
  }
  for (let i = 0; i < values.length; i++) {
    if (typeof values[i] !== 'number' || !Number.isFinite(Math.fround(values[i]))) {
      fail(`Geometry ${name}[${i}] is ${show(values[i])}. Give a finite number.`);
    }
  }
}

function checkIndices(indices: unknown, vertexCount: number): void {
  checkList('indices', indices);
  if (indices.length > MAX_INDICES) fail(`A geometry has at most ${MAX_INDICES / 3} triangles. Split this one.`);
  if (indices.length % 3) fail(`Geometry indices has ${indices.length} numbers. Give 3 for each triangle.`);
  for (let i = 0; i < indices.length; i++) {
    if (!Number.isInteger(indices[i]) || indices[i] < 0 || indices[i] >= vertexCount) {
      fail(`Geometry indices[${i}] is ${show(indices[i])}. Give a vertex number from 0 to ${vertexCount - 1}.`);
    }
  }
}

export const GEOMETRY_OPTIONS = [...Object.keys(ATTRIBUTE_SIZES), 'indices'];

/** Checks the lists that are given. */
export function checkLists(data: GeometryChanges, vertexCount: number): void {
  if (vertexCount > MAX_VERTICES) {
    fail(`A geometry has at most ${MAX_VERTICES} vertices, and this one has ${vertexCount}. Split it.`);
  }
  for (const [name, size] of Object.entries(ATTRIBUTE_SIZES)) {
    const values = data[name as keyof GeometryData];
    if (values !== undefined) checkAttribute(name, values, size, vertexCount);
  }
  if (data.indices !== undefined) checkIndices(data.indices, vertexCount);
}

export function checkTriples(vertexCount: number): void {
  if (vertexCount % 3) fail(`Geometry positions has ${vertexCount} vertices. Give 3 a triangle, or give indices.`);
}

export function checkGeometryData(data: GeometryData): void {
  checkOptions('createGeometry()', data, GEOMETRY_OPTIONS);
  checkList('positions', data.positions);
  const vertexCount = Math.ceil(data.positions.length / 3);
  checkLists(data, vertexCount);
  if (!data.indices) checkTriples(vertexCount);
}

/** Writes the attributes that are given. Vertices without colours of their own are made white. */
export function interleave(
  floats: Float32Array,
  { positions, normals, uvs, colors }: GeometryChanges,
  keepsColors = false,
): Float32Array {
  const shorts = new Int16Array(floats.buffer);
  const bytes = new Uint8ClampedArray(floats.buffer);
  for (let vertex = 0, at = 0; at < floats.length; vertex++, at += VERTEX_WORDS) {
    const from = vertex * 3;
    const length = normals ? Math.sqrt(normals[from] ** 2 + normals[from + 1] ** 2 + normals[from + 2] ** 2) || 1 : 1;
    for (let k = 0; positions && k < 3; k++) floats[at + k] = positions[from + k];
    for (let k = 0; uvs && k < 2; k++) floats[at + 3 + k] = uvs[vertex * 2 + k];
    for (let k = 0; normals && k < 3; k++) shorts[(at + 5) * 2 + k] = Math.round((normals[from + k] / length) * 32767);
    for (let k = 0; !keepsColors && k < 4; k++) bytes[(at + 7) * 4 + k] = colors ? colors[vertex * 4 + k] * 255 : 255;
  }
  return floats;
}
