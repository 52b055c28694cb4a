import { GlslError } from './tokens.ts';
import { type Scalar, piecesOf, shapeOf, swizzleOf, vectorOf } from './types.ts';
import type { Variable } from './unit.ts';

interface Slot {
  interpolation: string;
  scalar: Scalar;
  rows: number;
  pieces: { name: string; start: number; rows: number }[];
}

/** GLSL: the slots as inputs or outputs, and the statements that copy between them and the varyings. */
export type VaryingCode = (direction: 'in' | 'out') => { head: string; copies: string };

/** WebGPU counts varyings, where WebGL counts the numbers in them. So small ones are packed into vectors, as WebGL does. */
export function packVaryings(read: Variable[], written: Variable[]): VaryingCode {
  const slots: Slot[] = [];
  for (const variable of [...read].sort((a, b) => shapeOf(b).rows - shapeOf(a).rows)) {
    if (!written.some(({ name }) => name === variable.name))
      throw new GlslError(`the vertex shader does not declare the varying '${variable.name}'`);
    const { interpolation } = variable;
    const { scalar, rows } = shapeOf(variable);
    for (const name of piecesOf(variable)) {
      let slot = slots.find((it) => it.interpolation === interpolation && it.scalar === scalar && it.rows + rows <= 4);
      if (!slot) slots.push((slot = { interpolation, scalar, rows: 0, pieces: [] }));
      slot.pieces.push({ name, start: slot.rows, rows });
      slot.rows += rows;
    }
  }

  return (direction) => {
    // naga drops `centroid` unless the interpolation is spelt out too.
    const declare = ({ interpolation, scalar, rows }: Slot, i: number): string =>
      `layout(location = ${i}) ${interpolation.replace('centroid', 'smooth $&')}${direction} ${vectorOf(scalar, rows)} varyings_${i};`;
    const copy = (slot: Slot, i: number): string[] =>
      slot.pieces.map(({ name, start, rows }) => {
        const part = `varyings_${i}${rows < slot.rows ? swizzleOf(start, rows) : ''}`;
        return direction === 'in' ? `${name} = ${part};` : `${part} = ${name};`;
      });
    return { head: slots.map(declare).join(' '), copies: slots.flatMap(copy).join(' ') };
  };
}
