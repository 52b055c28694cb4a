import { type Scalar, declarationOf, piecesOf, shapeOf, swizzleOf, vectorOf } from './types.ts';
import type { Variable } from './unit.ts';

/** Where a uniform lies in the block: `count` vectors of `rows` numbers, four words apart. */
export interface Member {
  name: string;
  scalar: Scalar;
  word: number;
  rows: number;
  count: number;
}

export interface UniformBlock {
  members: Member[];
  words: number;
  /** GLSL for a stage that reads `own`: its declarations, and the statements with which its `main` starts. */
  glslFor(own: Variable[]): { head: string; start: string };
}

const alignedTo = (word: number, step: number): number => Math.ceil(word / step) * step;

/** WGSL has no booleans in a block, and no arrays or columns of two numbers that lie four apart. */
function isAwkward(variable: Variable): boolean {
  const { scalar, columns, rows } = shapeOf(variable);
  return scalar === 'bool' || (rows < 3 && (columns > 1 || variable.length > 0));
}

/** WebGPU has no loose uniforms, so those of both stages are laid out in one block, by the std140 rules. */
export function createUniformBlock(uniforms: Variable[]): UniformBlock {
  const distinct = [...new Map(uniforms.map((variable) => [variable.name, variable])).values()];
  let words = 0;
  const members = distinct.map((variable): Member => {
    const { scalar, rows } = shapeOf(variable);
    const count = piecesOf(variable).length;
    const isPadded = count > 1 || variable.length > 0 || isAwkward(variable);
    const word = alignedTo(words, isPadded || rows > 2 ? 4 : rows);
    words = word + (isPadded ? count * 4 : rows);
    return { name: variable.name, scalar, word, rows, count };
  });

  function declare(variable: Variable, i: number, isOwn: boolean): string {
    const { scalar, count } = members[i];
    if (isAwkward(variable))
      return `${vectorOf(scalar === 'bool' ? 'int' : scalar, 4)} packed_${variable.name}[${count}];`;
    // The other stage may use the name for something else.
    return declarationOf(isOwn ? variable : { ...variable, name: `other_${variable.name}` });
  }

  function unpack(variable: Variable): string[] {
    const { scalar, rows } = shapeOf(variable);
    const read = (i: number): string => `${vectorOf(scalar, rows)}(packed_${variable.name}[${i}]${swizzleOf(0, rows)})`;
    return piecesOf(variable).map((piece, i) => `${piece} = ${read(i)};`);
  }

  return {
    members,
    words: alignedTo(Math.max(words, 1), 4),
    glslFor(own) {
      if (own.length === 0) return { head: '', start: '' };
      const fields = distinct.map((variable, i) =>
        declare(
          variable,
          i,
          own.some(({ name }) => name === variable.name),
        ),
      );
      const awkward = own.filter(isAwkward);
      return {
        head: `layout(binding = 0) uniform Uniforms { ${fields.join(' ')} }; ${awkward.map(declarationOf).join(' ')}`,
        start: awkward.flatMap(unpack).join(' '),
      };
    },
  };
}
