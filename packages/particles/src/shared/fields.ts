import type { Color } from '@pellucid/core';
import { type Field, type Group, type Numbers, fail, fields } from '@pellucid/core/plugin';

type Limits = Parameters<typeof fields.number>[1];

export const KEYS = ['key0', 'key1', 'key2', 'key3', 'key4', 'key5', 'key6', 'key7'] as const;

/** The first `count` keys are spread evenly from birth to death. */
export type CurveColumns = Group<'count' | (typeof KEYS)[number]>;

const isList = (value: unknown): value is ArrayLike<unknown> => Array.isArray(value) || ArrayBuffer.isView(value);

/** One number, or the two between which each particle draws its own. */
export function range(initial: number, limits?: Limits): Field<number | Numbers, Group<'min' | 'max'>> {
  const [single, pair] = [fields.number(initial, limits), fields.vector(['min', 'max'], [initial, initial], limits)];
  return {
    ...pair,
    encode(value) {
      if (!isList(value)) return [single.encode(value as number) as number, value as number];
      const [min, max] = Array.from(pair.encode(value as Numbers) as Numbers);
      return min <= max ? [min, max] : fail(`Give the smaller number first, as in [${max}, ${min}].`);
    },
  };
}

function toColumns(keys: readonly number[]): number[] {
  if (keys.length === 0 || keys.length > KEYS.length)
    fail(`Give from 1 to ${KEYS.length} values, evenly spaced from birth to death, not ${keys.length}.`);
  return [keys.length, ...KEYS.map((_, i) => keys[i] ?? 0)];
}

/** One number, or a list of them from birth to death. */
export function curve(initial: readonly number[], limits?: Limits): Field<number | Numbers, CurveColumns> {
  const { encode } = fields.number(0, limits);
  return {
    ...fields.vector(['count', ...KEYS], toColumns(initial)),
    encode: (value) => toColumns(Array.from(isList(value) ? value : [value], (key) => encode(key as number) as number)),
  };
}

/** One colour, or a list of them from birth to death. Each key is stored as 0xRRGGBB. */
export function colorCurve(): Field<Color | readonly Color[], CurveColumns> {
  const { encode } = fields.color([1, 1, 1]);
  const pack = (color: Color): number =>
    Array.from(encode(color) as Numbers).reduce((packed, channel) => packed * 256 + Math.round(channel * 255), 0);
  return {
    ...fields.vector(['count', ...KEYS], toColumns([0xffffff])),
    encode: (value) =>
      toColumns(Array.isArray(value) && typeof value[0] !== 'number' ? value.map(pack) : [pack(value as Color)]),
  };
}

/** Three numbers, or one for all three. */
export function extent(initial: number): Field<number | Numbers, Group<'x' | 'y' | 'z'>> {
  const field = fields.vector(['x', 'y', 'z'], [initial, initial, initial], { min: 0 });
  return { ...field, encode: (value) => field.encode(typeof value === 'number' ? [value, value, value] : value) };
}

const HOMES: Record<string, string> = {
  geometry: 'Mesh.geometry',
  texture: 'Mesh.texture',
  material: 'Mesh.material',
  unlit: 'Mesh.unlit',
  blend: 'Transparency.blend',
  softEdges: 'SoftEdges.distance',
};

/** Other engines have these among an emitter's options. */
export function refuseLooks(options: object): void {
  for (const name in options) {
    if (Object.hasOwn(HOMES, name) && options[name as keyof object] !== undefined)
      fail(`There is no option '${name}'. Give it as ${HOMES[name]}, on the same entity.`);
  }
}
