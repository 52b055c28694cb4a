import type { Column } from '../support/arrays.ts';
import { COLOR_FORMS, type Color, parseColor } from '../support/color.ts';
import { fail, isList, show, suggest } from '../support/errors.ts';
import type { Registry, Resource } from '../support/registry.ts';

/** One option of a component: how it is checked, and how it is kept as numbers. */
export interface Field<Input, Storage> {
  type: new (length: number) => Column;
  /** The names of its columns, if it has several. */
  axes?: readonly string[];
  initial: number | readonly number[];
  /** Whether the number is an entity id, which a restored snapshot must translate. */
  isEntity?: boolean;
  /** @internal Whether its other columns mean nothing while its first is 0. */
  isGated?: boolean;
  /** Gives the number or numbers to store, or throws the reason why not. */
  encode(value: Input): number | ArrayLike<number>;
  /** Only carries the type of the store. */
  readonly storage?: Storage;
}

export type Numbers = ArrayLike<number>;

export interface Range {
  min?: number;
  max?: number;
}

const FLOAT32_MAX = 3.4e38;

export const refuse = (value: unknown, expected: string, remedy?: string): never =>
  fail(`Give ${expected}, not ${show(value)}.${remedy ? ` ${remedy}` : ''}`);

const inRange = (value: unknown, min: number, max: number): boolean =>
  typeof value === 'number' && value >= min && value <= max;

function describeRange(min: number, max: number): string {
  if (min === -FLOAT32_MAX) return '';
  return max >= FLOAT32_MAX ? ` of ${min} or more` : ` from ${min} to ${max}`;
}

/** Returns `value` if it is a list of `length` numbers within the range. */
export function checkNumbers(
  value: unknown,
  length: number,
  min = -FLOAT32_MAX,
  max = FLOAT32_MAX,
  remedy?: string,
): Numbers {
  let valid = isList(value) && value.length === length;
  for (let i = 0; valid && i < length; i++) valid = inRange((value as Numbers)[i], min, max);
  if (valid) return value as Numbers;
  const expected = `${length} finite numbers${describeRange(min, max)}`;
  return refuse(value, expected, remedy ?? (isList(value) ? '' : 'Put them in an array.'));
}

/** Returns RGB or RGBA, as `length` asks. */
export function checkColor(value: unknown, length: 3 | 4, max = 1): Numbers {
  let parts = isList(value) ? value : (parseColor(value) ?? refuse(value, COLOR_FORMS));
  if (parts.length === 3 && length === 4) parts = [...Array.from(parts), 1];
  const remedy =
    parts.length === 4 && length === 3
      ? 'Give alpha as Transparency.opacity.'
      : 'Orange is [1, 0.5, 0]: divide bytes by 255.';
  return checkNumbers(parts, length, 0, max, remedy);
}

export const number = (
  initial: number,
  { min = -FLOAT32_MAX, max = FLOAT32_MAX }: Range = {},
): Field<number, Float32Array> => ({
  type: Float32Array,
  initial,
  encode: (value) => (inRange(value, min, max) ? value : refuse(value, `a finite number${describeRange(min, max)}`)),
});

export const integer = (
  initial: number,
  { min = -(2 ** 31), max = 2 ** 31 - 1 }: Range = {},
): Field<number, Int32Array> => ({
  type: Int32Array,
  initial,
  encode: (value) =>
    Number.isInteger(value) && inRange(value, min, max)
      ? value
      : refuse(value, `a whole number${describeRange(min, max)}`),
});

export const flag = (initial: boolean): Field<boolean, Uint8Array> => ({
  type: Uint8Array,
  initial: Number(initial),
  encode: (value) => (typeof value === 'boolean' ? Number(value) : refuse(value, 'true or false')),
});

/** Stored as the index of the name. The first name is the default. */
export const choice = <const Name extends string>(names: readonly Name[]): Field<Name, Uint8Array> => ({
  type: Uint8Array,
  initial: 0,
  encode(value) {
    const index = names.indexOf(value);
    return index >= 0 ? index : fail(`It cannot be ${show(value)}. ${suggest(value, names)}`);
  },
});

export type Group<Axis extends string> = Record<Axis, Float32Array>;

export const vector = <const Axis extends string>(
  axes: readonly Axis[],
  initial: readonly number[],
  { min, max }: Range = {},
): Field<Numbers, Group<Axis>> => ({
  type: Float32Array,
  axes,
  initial,
  encode: (value) => checkNumbers(value, axes.length, min, max),
});

/** `max` is what a channel may reach in a list of numbers. */
export const color = (
  initial: readonly number[],
  { max = 1 }: Pick<Range, 'max'> = {},
): Field<Color, Group<'r' | 'g' | 'b'>> => ({
  ...vector(['r', 'g', 'b'], initial),
  encode: (value) => checkColor(value, 3, Math.min(max, FLOAT32_MAX)),
});

/** A colour without an alpha gets 1. */
export const colorWithAlpha = (initial: readonly number[]): Field<Color, Group<'r' | 'g' | 'b' | 'a'>> => ({
  ...vector(['r', 'g', 'b', 'a'], initial),
  encode: (value) => checkColor(value, 4),
});

const MAKERS: Record<string, string> = {
  geometry: 'engine.createGeometry(), as in engine.createGeometry(box())',
  texture: 'engine.createTexture(image), await engine.loadTexture(url) or engine.createRenderTarget()',
  material: 'engine.createMaterial()',
};

/** A geometry, a texture or the like, stored as its id; `null` is none. `maker` tells in an error where to get one. */
export const resource = <Handle extends Resource, Storage extends Uint16Array | Uint32Array>(
  registry: Registry<unknown>,
  type: new (length: number) => Storage,
  maker = MAKERS[registry.kind],
): Field<Handle | null, Storage> => ({
  type,
  initial: 0,
  encode: (value) =>
    value === null
      ? 0
      : (registry.idOf(value) ??
        refuse(value, `a ${registry.kind} that this engine has created`, `One comes from ${maker}.`)),
});
