import { SIZES, forEach } from './dialect.ts';
import { MATRIX_GLSL, assignToColumn, mendStructs } from './matrix-mends.ts';
import { type Token, argumentsAt, edgeOf, isName, nestingOf, textOf, tokenize } from './tokens.ts';
import { SCALARS, vectorOf } from './types.ts';

// Valid GLSL that naga refuses is said in another way. Tokens have no types, so overloads choose what each case needs.

const WIDTHS = [1, ...SIZES];

const conversionsTo = (scalar: (typeof SCALARS)[number], n: number): string =>
  forEach(SCALARS, (from) =>
    forEach(
      WIDTHS.filter((width) => width === 1 || width >= n),
      (width) => {
        const parts = Array.from({ length: n }, (_, i) => `${scalar}(x${width > 1 ? `[${i}]` : ''})`);
        return `${vectorOf(scalar, n)} to_${vectorOf(scalar, n)}(${vectorOf(from, width)} x) { return ${vectorOf(scalar, n)}(${parts}); }`;
      },
    ),
  );

const remaindersOf = (scalar: 'int' | 'uint', n: number): string => {
  const type = vectorOf(scalar, n);
  const pairs =
    n > 1
      ? [
          [type, type],
          [type, scalar],
          [scalar, type],
        ]
      : [[type, type]];
  return forEach(pairs, ([a, b]) => `${type} remainder_of(${a} a, ${b} b) { return ${type}(a) % ${type}(b); }`);
};

/** The functions that mended code calls. */
export const MENDING_GLSL = `${MATRIX_GLSL}
  ${forEach(SCALARS, (scalar) => forEach(SIZES, (n) => conversionsTo(scalar, n)))}
  ${forEach(['float', 'int', 'mat2', 'mat3', 'mat4'], (type) => `mat2 to_mat2(${type} x) { return mat2(x); }`)}
  mat2 to_mat2(vec4 x) { return mat2(x.xy, x.zw); }
  vec4 to_vec4(mat2 x) { return vec4(x); }
  ${forEach(['int', 'uint'] as const, (scalar) => forEach(WIDTHS, (n) => remaindersOf(scalar, n)))}`;

/** It returns the place to go on from, if that is not where it was called. */
type Mend = (tokens: Token[], at: number) => number | void;

/** `vec3(true)`, `mat2(vector)`. A number that is written out may be part of a constant, and needs no help. */
const convert: Mend = (tokens, at) => {
  const { parts } = argumentsAt(tokens, at + 1);
  if (parts.length === 1 && parts[0].some(({ text }) => isName(text)))
    tokens[at] = { ...tokens[at], text: `to_${tokens[at].text}` };
};

/** A vector modulo a number. */
const remainder: Mend = (tokens, at) => {
  const operator = tokens[at];
  const isInPlace = operator.text === '%=';
  const before = edgeOf(tokens, at, -1, /^([\w.]+|[*/~])$/);
  const after = edgeOf(tokens, at, 1, isInPlace ? /^[^;,]/ : /^([\w.]+|\+\+|--)$/);
  const [left, right] = [textOf(tokens.slice(before + 1, at)), textOf(tokens.slice(at + 1, after))];
  if (!tokens.slice(before + 1, after).some(({ text }) => isName(text))) return;
  const call = `${isInPlace ? `${left} = ` : ''}remainder_of(${left}, ${right})`;
  tokens.splice(before + 1, after - before - 1, ...tokenize(call, operator));
  return before;
};

const SWIZZLE = /^([xyzw]{1,4}|[rgba]{1,4}|[stpq]{1,4})$/;

/** A swizzle of a swizzle, as the target of an assignment. */
const foldSwizzles: Mend = (tokens, at) => {
  const [outer, dot, inner, sign] = tokens.slice(at + 1, at + 5).map(({ text }) => text);
  if (dot !== '.' || !SWIZZLE.test(outer) || outer.length < 2 || !SWIZZLE.test(inner) || !/^[-+*/]?=$/.test(sign))
    return;
  const text = Array.from(inner, (letter) => outer['xyzwrgbastpq'.indexOf(letter) % 4]).join('');
  tokens.splice(at + 1, 3, { ...tokens[at], text });
};

/** In WGSL no case runs on into the next, so each is given a copy of those that it could reach. */
const closeCases: Mend = (tokens, at) => {
  const open = argumentsAt(tokens, at + 1).close + 1;
  const { close } = argumentsAt(tokens, open);
  const cases: { label: Token[]; body: Token[] }[] = [];
  for (let i = open + 1, depth = 0; i < close; depth += nestingOf(tokens[i++].text)) {
    if (depth === 0 && /^(case|default)$/.test(tokens[i].text)) cases.push({ label: [], body: [] });
    const { label, body } = cases.at(-1) ?? { label: [], body: [] };
    (label.at(-1)?.text === ':' ? body : label).push(tokens[i]);
  }
  const closed = cases.flatMap(({ label }, i) => {
    const reached = cases.slice(i);
    const last = reached.findIndex(({ body }) => /(^|[;}] )break ;$/.test(textOf(body)));
    const bodies = reached.slice(0, last < 0 ? undefined : last + 1).flatMap(({ body }) => body);
    return [...label, ...tokenize('if (true) {', label[0]), ...bodies, ...tokenize('} break;', label[0])];
  });
  tokens.splice(open + 1, close - open - 1, ...closed);
};

const BY_TOKEN = new Map([
  ['%', remainder],
  ['%=', remainder],
  ['.', foldSwizzles],
  [']', assignToColumn],
  ['switch', closeCases],
]);

function mendFor(tokens: Token[], at: number): Mend | undefined {
  const { text } = tokens[at];
  if (/^([iub]?vec[2-4]|mat2)$/.test(text) && tokens[at + 1]?.text === '(') return convert;
  return BY_TOKEN.get(text);
}

/** Mends the bodies of functions, but for their constants, which cannot call any. */
export function mend(given: Token[]): Token[] {
  const tokens = [...given];
  mendStructs(tokens);
  for (let at = 0, depth = 0, isConstant = false; at < tokens.length; at++) {
    const { text } = tokens[at];
    depth += text === '{' ? 1 : text === '}' ? -1 : 0;
    isConstant = text === 'const' || (isConstant && text !== ';' && text !== '{');
    if (depth > 0 && !isConstant) at = mendFor(tokens, at)?.(tokens, at) ?? at;
  }
  return tokens;
}
