import { type Token, nestingOf, tokenize } from './tokens.ts';
import type { Statement } from './unit.ts';

const ASSIGNMENT = /^([-+*/%&|^]|<<|>>)?=$/;
const SEPARATORS = [',', ';', '?', ':', 'return', 'else', '{', '}'];

/** The index just past an operand, going in `direction` from its operator. */
function edgeOf(tokens: Token[], operator: number, direction: 1 | -1): number {
  const isAnd = tokens[operator].text === '&&';
  const ends = [...SEPARATORS, ...(isAnd ? ['||', '^^'] : []), ...(direction > 0 ? [tokens[operator].text] : [])];
  for (let i = operator + direction, depth = 0; ; i += direction) {
    const { text } = tokens[i];
    if (depth === 0 && (ends.includes(text) || ASSIGNMENT.test(text))) return i;
    depth += nestingOf(text) * direction;
    if (depth < 0) return i;
  }
}

/**
 * naga works out both sides of `&&` and `||`. Where the right one calls a function of the shader's or changes a
 * variable, the operator becomes a `?:`, which naga turns into a branch.
 */
export function keepShortCircuits(statements: Statement[]): void {
  const functions = new Set(statements.map(({ name }) => name));
  const hasEffect = ({ text }: Token): boolean =>
    functions.has(text) || text === '++' || text === '--' || ASSIGNMENT.test(text);

  for (const { name, tokens } of statements) {
    for (let i = 0; name && i < tokens.length; i++) {
      const operator = tokens[i];
      if (operator.text !== '&&' && operator.text !== '||') continue;
      const [before, after] = [edgeOf(tokens, i, -1), edgeOf(tokens, i, 1)];
      if (!tokens.slice(i + 1, after).some(hasEffect)) continue;
      const [middle, end] = operator.text === '&&' ? [') ? (', ') : false)'] : [') ? true : (', '))'];
      tokens.splice(after, 0, ...tokenize(end, tokens[after - 1]));
      tokens.splice(i, 1, ...tokenize(middle, operator));
      tokens.splice(before + 1, 0, ...tokenize('((', tokens[before + 1]));
    }
  }
}
