import { GlslError, type Token, textOf } from './tokens.ts';

type Operators = Record<string, (a: number, b: number) => number | boolean>;

/** From the loosest to the tightest. */
const BINARY: Operators[] = [
  { '||': (a, b) => !!(a || b) },
  { '&&': (a, b) => !!(a && b) },
  { '|': (a, b) => a | b },
  { '^': (a, b) => a ^ b },
  { '&': (a, b) => a & b },
  { '==': (a, b) => a === b, '!=': (a, b) => a !== b },
  { '<': (a, b) => a < b, '>': (a, b) => a > b, '<=': (a, b) => a <= b, '>=': (a, b) => a >= b },
  { '<<': (a, b) => a << b, '>>': (a, b) => a >> b },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  { '*': (a, b) => a * b, '/': (a, b) => Math.trunc(a / b), '%': (a, b) => a % b },
];

const UNARY: Record<string, (a: number) => number> = { '!': (a) => +!a, '-': (a) => -a, '+': (a) => a, '~': (a) => ~a };

/** Works out a whole number, as for `#if` or the size of an array. `valueOf` gives that of a name. */
export function evaluate(tokens: Token[], valueOf: (name: string) => number): number {
  let at = 0;

  function operand(): number {
    const text = tokens[at++]?.text ?? '';
    if (Object.hasOwn(UNARY, text)) return UNARY[text](operand());
    if (text !== '(') return /^\d/.test(text) ? Number(text.replace(/u$/i, '')) : text ? valueOf(text) : NaN;
    const inner = expression(0);
    at++;
    return inner;
  }

  function expression(level: number): number {
    if (level === BINARY.length) return operand();
    let value = expression(level + 1);
    while (Object.hasOwn(BINARY[level], tokens[at]?.text))
      value = Number(BINARY[level][tokens[at++].text](value, expression(level + 1)));
    return value;
  }

  const value = expression(0);
  if (at !== tokens.length || !Number.isInteger(value))
    throw new GlslError(`'${textOf(tokens)}' is no constant whole number`, tokens[0]);
  return value;
}
