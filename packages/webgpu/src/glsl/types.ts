import { GlslError } from './tokens.ts';
import type { Variable } from './unit.ts';

export type Scalar = 'float' | 'int' | 'uint' | 'bool';

/** A number, a vector or a matrix. */
export interface Shape {
  scalar: Scalar;
  columns: number;
  rows: number;
}

const PREFIXES: Record<Scalar, string> = { float: '', int: 'i', uint: 'u', bool: 'b' };
export const SCALARS = Object.keys(PREFIXES) as Scalar[];

export const vectorOf = (scalar: Scalar, rows: number): string => (rows > 1 ? `${PREFIXES[scalar]}vec${rows}` : scalar);

export function shapeOf({ type, name }: Variable): Shape {
  if (SCALARS.includes(type as Scalar)) return { scalar: type as Scalar, columns: 1, rows: 1 };
  const [, prefix, kind, first, second = first] = /^([iub]?)(vec|mat)([2-4])(?:x([2-4]))?$/.exec(type) ?? [];
  if (!kind) throw new GlslError(`on WebGPU, '${name}' must be a number, a vector or a matrix, or an array of them`);
  const scalar = SCALARS.find((each) => PREFIXES[each] === prefix)!;
  return { scalar, columns: kind === 'mat' ? Number(first) : 1, rows: Number(second) };
}

export const declarationOf = ({ type, name, length }: Variable): string =>
  `${type} ${name}${length ? `[${length}]` : ''};`;

/** The expressions for each of a variable's numbers or vectors, such as `name[1][0]`. */
export function piecesOf(variable: Variable): string[] {
  const indexed = (name: string, count: number): string[] => Array.from({ length: count }, (_, i) => `${name}[${i}]`);
  const { columns } = shapeOf(variable);
  const elements = variable.length ? indexed(variable.name, variable.length) : [variable.name];
  return columns > 1 ? elements.flatMap((element) => indexed(element, columns)) : elements;
}

export const swizzleOf = (start: number, count: number): string => `.${'xyzw'.slice(start, start + count)}`;
