import type { GLTF } from '@gltf-transform/core';

/** Says what the value should have been, unless it is right. */
export type Rule = (value: unknown, json: GLTF.IGLTF) => string | false;

const isCount = (value: unknown): value is number => Number.isInteger(value) && (value as number) >= 0;
// The engine keeps numbers as 32-bit floats.
const isNumber = (value: unknown): boolean => typeof value === 'number' && Number.isFinite(Math.fround(value));

export const count: Rule = (value) => !isCount(value) && 'a whole number, 0 or more';
export const number: Rule = (value) => !isNumber(value) && 'a finite number';
/** Exporters write the largest double for a distance without end. */
export const distance: Rule = (value) => typeof value !== 'number' && 'a number';
export const text: Rule = (value) => typeof value !== 'string' && 'a string';
export const list: Rule = (value) => !Array.isArray(value) && 'a list';
export const object: Rule = (value) => (typeof value !== 'object' || value === null) && 'an object';
export const numbers =
  (length: number): Rule =>
  (value) =>
    !(Array.isArray(value) && value.length === length && value.every(isNumber)) && `${length} finite numbers`;
export const oneOf =
  (...choices: unknown[]): Rule =>
  (value) =>
    !choices.includes(value) && `one of ${choices.join(', ')}`;
export const indexInto =
  (name: string, listOf = (json: GLTF.IGLTF): unknown => json[name as keyof GLTF.IGLTF]): Rule =>
  (value, json) => {
    const length = (listOf(json) as unknown[] | undefined)?.length ?? 0;
    return !(isCount(value) && value < length) && `an index into the ${length} ${name}`;
  };
