import { fail } from '../support/errors.ts';
import type { ProgramSource } from './program.ts';

/** Put before each global name of a material, so that it can clash with no name of the engine, a pass or a feature. */
export const OWN = 'own_';

/** A compiler's complaint. `origin` and `line` follow the `#line` directives of `code`, the shader that it is about. */
export interface Problem {
  text: string;
  code: string;
  origin: number;
  line: number;
}

/** Throws an error that gives each problem in the game's own file, with its line number and text. */
export function failToCompile({ name, quotable }: ProgramSource, problems: (Problem | string)[]): never {
  const details = problems.map((problem) => {
    if (typeof problem === 'string') return problem;
    const { text, code, origin, line } = problem;
    const source = quotable?.[origin] ?? { name: 'generated code', code };
    return `${source.name}, line ${line}: ${text}\n  ${line} | ${(source.code.split('\n')[line - 1] ?? '').trim()}`;
  });
  return fail(
    `The shader of ${name} does not compile. Correct the GLSL:\n${details.join('\n').replace(new RegExp(`${OWN}0?`, 'g'), '')}`,
  );
}
