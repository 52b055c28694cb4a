/** A word, number or sign of GLSL, and where it was written, as `#line` directives tell. */
export interface Token {
  text: string;
  origin: number;
  line: number;
}

/** GLSL that cannot be translated. */
export class GlslError extends Error {
  readonly at: Token | undefined;
  constructor(message: string, at?: Token) {
    super(message);
    this.at = at;
  }
}

const TOKEN =
  /[a-z_]\w*|(?:0x[\da-f]+|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)[uf]?|<<=?|>>=?|\+\+|--|&&|\|\||\^\^|[-+*/%<>=!&|^]=|\S/gi;

/** All the tokens are given the place of `at`. */
export const tokenize = (code: string, { origin, line }: Omit<Token, 'text'> = { origin: 0, line: 0 }): Token[] =>
  (code.match(TOKEN) ?? []).map((text) => ({ text, origin, line }));

export const textOf = (tokens: Token[]): string => tokens.map(({ text }) => text).join(' ');

export const isName = (text: string): boolean => /^[a-z_]/i.test(text);

/** How a token changes the depth of brackets. */
export const nestingOf = (text: string): number => ('([{'.includes(text) ? 1 : ')]}'.includes(text) ? -1 : 0);

export const neverClosed = (bracket: Token): GlslError =>
  new GlslError(`this '${bracket.text}' is never closed`, bracket);

/** Keeps the list of the brackets that are open, and throws at one that does not match. */
export function followBrackets(open: Token[], token: Token): void {
  const nesting = nestingOf(token.text);
  if (nesting > 0) open.push(token);
  if (nesting >= 0) return;
  const opener = open.pop();
  if (!opener) throw new GlslError(`this '${token.text}' closes nothing`, token);
  if (!'()[]{}'.includes(opener.text + token.text)) throw neverClosed(opener);
}

/** The parts between the commas of the bracket that opens at `open`, and the index of its end. */
export function argumentsAt(tokens: Token[], open: number): { parts: Token[][]; close: number } {
  const parts: Token[][] = [[]];
  for (let i = open + 1, depth = 1; i < tokens.length; i++) {
    depth += nestingOf(tokens[i].text);
    if (depth === 0) return { parts: i === open + 1 ? [] : parts, close: i };
    if (depth === 1 && tokens[i].text === ',') parts.push([]);
    else parts.at(-1)!.push(tokens[i]);
  }
  throw neverClosed(tokens[open]);
}

/** The index just past an operand. `isOwn` matches what belongs to it outside brackets. */
export function edgeOf(tokens: Token[], operator: number, direction: 1 | -1, isOwn: RegExp): number {
  for (let i = operator + direction, depth = 0; ; i += direction) {
    const { text } = tokens[i];
    const isSign = i === operator + 1 && '+-~'.includes(text);
    if (depth === 0 && !isSign && !nestingOf(text) && (text === 'return' || !isOwn.test(text))) return i;
    if (direction < 0 && depth === 0 && text === ')' && /^[\w]/.test(tokens[i + 1].text)) return i;
    depth += nestingOf(text) * direction;
    if (depth < 0 || '{}'.includes(text)) return i;
  }
}
