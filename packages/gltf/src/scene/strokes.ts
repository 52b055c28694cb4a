import type { GLTF, Primitive } from '@gltf-transform/core';
import { clamp01, toColor } from '../materials/color.ts';
import type { Look } from '../materials/draft.ts';
import { readTransparency } from '../materials/look.ts';
import { damaged } from '../support/errors.ts';
import { checkFinite, readFloats } from './accessors.ts';
import { type Shape, toSrgbColors } from './geometry.ts';

export type StrokeKind = 'points' | 'segments' | 'strip';

/** By glTF's mode. A loop is read as a strip that ends where it starts. */
export const STROKE_KINDS: readonly StrokeKind[] = ['points', 'segments', 'strip', 'strip'];

const [POINTS, LINES, LINE_LOOP] = [0, 1, 2];
/** A point cloud may hold more than one geometry can. */
const MAX_POINTS = 2 ** 19;

function gather(values: Float32Array, size: number, vertices: Uint32Array): Float32Array {
  const gathered = new Float32Array(vertices.length * size);
  for (let i = 0; i < gathered.length; i++) gathered[i] = values[vertices[Math.floor(i / size)] * size + (i % size)];
  return gathered;
}

function listVertices(primitive: Primitive, count: number, label: string): Uint32Array {
  const mode = primitive.getMode();
  const corners = primitive.getIndices()?.getArray();
  const given = corners?.length ?? count;
  const length = mode === LINES ? given - (given % 2) : given + Number(mode === LINE_LOOP && given > 2);
  return new Uint32Array(length).map((_, i) => {
    const vertex = corners ? corners[i % given] : i % given;
    if (!(vertex >= 0 && vertex < count)) throw damaged(`${label} uses vertex ${vertex}, and has ${count}`);
    return vertex;
  });
}

/** The points of a primitive in the order in which they are drawn, in as many pieces as it takes. */
export function readStrokes(primitive: Primitive, label: string): Shape[] {
  const mode = primitive.getMode();
  const [position, color] = ['POSITION', 'COLOR_0'].map((name) => primitive.getAttribute(name));
  const count = position!.getCount();
  const positions = checkFinite(readFloats(position!, `POSITION of ${label}`, [3], count), `POSITION of ${label}`);
  const linear = color && readFloats(color, `COLOR_0 of ${label}`, [3, 4], count);
  const colors = linear && toSrgbColors(linear, linear.length / count);
  const vertices = listVertices(primitive, count, label);
  const shared = Number(mode !== POINTS && mode !== LINES);
  const pieces: Shape[] = [];
  for (let start = 0; start + shared < vertices.length; start += MAX_POINTS) {
    const piece = vertices.subarray(start, start + MAX_POINTS + shared);
    pieces.push({
      positions: gather(positions, 3, piece),
      colors: colors ? gather(colors, 4, piece) : undefined,
      indices: piece.map((_, i) => i),
    });
  }
  return pieces;
}

/** Unlit, in the base colour plus the emission. */
export function strokeLookOf(material: GLTF.IMaterial = {}): Look {
  const base = material.pbrMetallicRoughness?.baseColorFactor ?? [1, 1, 1, 1];
  const color = toColor([0, 1, 2].map((k) => base[k] + (material.emissiveFactor?.[k] ?? 0)));
  return { components: { Mesh: { color, unlit: true }, ...readTransparency(material, clamp01(base[3])) }, maps: [] };
}
