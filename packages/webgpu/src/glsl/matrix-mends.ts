import { SIZES, forEach } from './dialect.ts';
import { type Token, argumentsAt, edgeOf, textOf, tokenize } from './tokens.ts';
import { SCALARS, vectorOf } from './types.ts';

const upTo = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

const columnCalls = (n: number): string => `
  mat${n}x2 from_columns(vec4 c[${n}]) { return mat${n}x2(${upTo(n).map((i) => `c[${i}].xy`)}); }
  vec4[${n}] to_columns(mat${n}x2 m) { return vec4[${n}](${upTo(n).map((i) => `m[${i}].xyxy`)}); }`;

const withParts = (scalar: (typeof SCALARS)[number], n: number): string =>
  forEach(
    upTo(n).map((i) => i + 1),
    (k) => {
      const writes = upTo(k).map((i) => (k > 1 ? `whole[at[${i}]] = part[${i}];` : 'whole[at] = part;'));
      const [whole, at, part] = [vectorOf(scalar, n), vectorOf('int', k), vectorOf(scalar, k)];
      return `${whole} with_parts(${whole} whole, ${at} at, ${part} part) { ${writes.join(' ')} return whole; }`;
    },
  );

/** The functions that these mends call. */
export const MATRIX_GLSL = `
  ${forEach(SIZES, columnCalls)}
  ${forEach(SCALARS, (scalar) => forEach(SIZES, (n) => withParts(scalar, n)))}`;

const ASSIGNS = /^[-+*/]?=$/;

/** Rewrites an assignment to what ends at `last`, whose sign is at `sign`. `write` is given the target and its new value. */
function rewrite(
  tokens: Token[],
  last: number,
  sign: number,
  write: (target: string, value: string, op: string) => string,
): void {
  const [before, after] = [edgeOf(tokens, last + 1, -1, /^(?!else$)[\w.]+$/), edgeOf(tokens, sign, 1, /^[^;,]/)];
  const [target, value] = [tokens.slice(before + 1, last + 1), tokens.slice(sign + 1, after)].map(textOf);
  const code = write(target, `(${value})`, tokens[sign].text.slice(0, -1));
  tokens.splice(before + 1, after - before - 1, ...tokenize(code, tokens[sign]));
}

/** `matrix[i].xy = …`, from the bracket before the dot. */
export function assignToColumn(tokens: Token[], at: number): void {
  const [dot, letters, sign] = tokens.slice(at + 1, at + 4).map(({ text }) => text);
  if (dot !== '.' || !/^([xyzw]{1,4}|[rgba]{1,4}|[stpq]{1,4})$/.test(letters) || !ASSIGNS.test(sign)) return;
  const places = Array.from(letters, (letter) => 'xyzwrgbastpq'.indexOf(letter) % 4);
  rewrite(tokens, at, at + 3, (column, value, op) => {
    const part = op ? `(${column} * 1).${letters} ${op} ${value}` : value;
    return `${column} = with_parts(${column}, ${vectorOf('int', places.length)}(${places}), ${part})`;
  });
}

/** The matrices of two rows among a struct's members become arrays of columns, each padded to four numbers. Gives their names, by place. */
function splitMembers(tokens: Token[], open: number): (string | undefined)[] {
  const names: (string | undefined)[] = [];
  for (let at = open + 1, columns: string | undefined, isFirst = true; tokens[at].text !== '}'; at++) {
    const { text } = tokens[at];
    if (isFirst && /^(high|medium|low)p$/.test(text)) continue;
    if (isFirst) columns = text === 'mat2' ? '2' : /^mat(\d)x2$/.exec(text)?.[1];
    if (isFirst && columns) tokens[at] = { ...tokens[at], text: 'vec4' };
    isFirst = text === ';';
    if (!',;'.includes(text)) continue;
    names.push(columns && tokens[at - 1].text);
    if (columns) tokens.splice((at += 3) - 3, 0, ...tokenize(`[${columns}]`, tokens[at - 4]));
  }
  return names;
}

/** naga lays out every struct as if for a uniform block, where it refuses a matrix of two rows. */
export function mendStructs(tokens: Token[]): void {
  const structs = new Map<string, (string | undefined)[]>();
  for (let at = 0; at < tokens.length; at++) {
    if (tokens[at].text === 'struct') structs.set(tokens[at + 1].text, splitMembers(tokens, at + 2));
  }
  const members = new Set([...structs.values()].flat());
  // Backwards, so that what is put in is not met again.
  for (let at = tokens.length - 2; at > 0; at--) {
    const [{ text }, next] = [tokens[at], tokens[at + 1].text];
    if (next === '(' && structs.get(text)?.some(Boolean)) {
      const { parts, close } = argumentsAt(tokens, at + 1);
      const given = parts.map((part, i) => (structs.get(text)![i] ? `to_columns(${textOf(part)})` : textOf(part)));
      tokens.splice(at + 2, close - at - 2, ...tokenize(given.join(), tokens[at]));
    } else if (tokens[at - 1].text !== '.' || !members.has(text)) continue;
    else if (next === '[') tokens.splice(argumentsAt(tokens, at + 1).close + 1, 0, ...tokenize('.xy', tokens[at]));
    else if (ASSIGNS.test(next)) {
      rewrite(
        tokens,
        at,
        at + 1,
        (member, value, op) => `${member} = to_columns(${op && `from_columns(${member}) ${op}`} ${value})`,
      );
    } else {
      const first = edgeOf(tokens, at, -1, /^(?!else$)[\w.]+$/) + 1;
      tokens.splice(at + 1, 0, { ...tokens[at], text: ')' });
      tokens.splice(first, 0, ...tokenize('from_columns(', tokens[at]));
    }
  }
}
