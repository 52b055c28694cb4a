import { evaluate } from './constant.ts';
import { GlslError, type Token, argumentsAt, textOf, tokenize } from './tokens.ts';

interface Macro {
  parameters: string[] | undefined;
  body: Token[];
}

export type Macros = Map<string, Macro>;

/** One `#if` that is open. */
interface Branch {
  isOn: boolean;
  isSettled: boolean;
  opener: Token;
}

/** What a macro gives is placed where the macro is used. `open` are those being expanded, which stay as they are. */
function expand(tokens: Token[], macros: Macros, open: string[] = [], result: Token[] = []): Token[] {
  for (let i = 0; i < tokens.length; i++) {
    const token = tokens[i];
    const macro = macros.get(token.text);
    if (!macro || open.includes(token.text) || (macro.parameters && tokens[i + 1]?.text !== '(')) {
      result.push(token);
      continue;
    }
    const { parts, close } = macro.parameters ? argumentsAt(tokens, i + 1) : { parts: [], close: i };
    const given = parts.map((part) => expand(part, macros, open));
    const body = macro.body.flatMap(({ text }) => given[macro.parameters?.indexOf(text) ?? -1] ?? { ...token, text });
    expand(body, macros, [...open, token.text], result);
    i = close;
  }
  return result;
}

function define(macros: Macros, rest: string): void {
  const [, name, parameters, body] = /^(\w*)(\([^)]*\))?(.*)/.exec(rest)!;
  macros.set(name, { parameters: (parameters && (parameters.match(/\w+/g) ?? [])) || undefined, body: tokenize(body) });
}

function holds(directive: string, rest: string, macros: Macros, at: Token): boolean {
  if (directive === 'else') return true;
  if (directive.endsWith('def')) return macros.has(rest) === (directive === 'ifdef');
  const settled = rest.replace(/\bdefined\s*(?:\(\s*(\w+)\s*\)|(\w+))/g, (_, a, b) => (macros.has(a ?? b) ? '1' : '0'));
  return evaluate(expand(tokenize(settled, at), macros), () => 0) !== 0;
}

const withoutComments = (code: string): string =>
  code.replace(/\/\/.*|\/\*[^]*?\*\//g, (comment) => comment.replace(/[^\n]+/g, ' '));

/**
 * Settles directives and macros, and gives the tokens and the pragmas. naga could, but declarations have to be rewritten
 * before it sees them, and it ignores `#line`. `macros` gains those that the code defines.
 */
export function preprocess(code: string, macros: Macros): { tokens: Token[]; pragmas: string[] } {
  const lines = withoutComments(code).split(/\r?\n/);
  const [tokens, pending]: Token[][] = [[], []];
  const pragmas: string[] = [];
  const branches: Branch[] = [];
  const at: Token = { text: '', origin: 0, line: 1 };
  const isOn = (): boolean => branches.at(-1)?.isOn ?? true;

  function branch(directive: string, rest: string): void {
    if (directive.startsWith('if')) branches.push({ isOn: false, isSettled: !isOn(), opener: { ...at } });
    const open = directive === 'endif' ? branches.pop() : branches.at(-1);
    if (!open) throw new GlslError(`#${directive} has no #if`, { ...at });
    if (directive === 'endif') return;
    open.isOn = !open.isSettled && holds(directive, rest, macros, at);
    open.isSettled ||= open.isOn;
  }

  function obey(directive: string, rest: string): void {
    expand(pending.splice(0), macros, [], tokens);
    if (/^(if|ifn?def|elif|else|endif)$/.test(directive)) return branch(directive, rest);
    if (!isOn()) return;
    if (directive === 'define') define(macros, rest);
    else if (directive === 'undef') macros.delete(rest);
    else if (directive === 'pragma') pragmas.push(textOf(tokenize(rest)));
    else if (directive === 'line') {
      const [line, origin = at.origin] = rest.split(/\s+/).map(Number);
      Object.assign(at, { line: line - 1, origin });
    } else if (directive === 'error') throw new GlslError(rest, { ...at });
    else if (!/^(version|extension|)$/.test(directive)) throw new GlslError(`#${directive} is unknown`, { ...at });
  }

  for (let i = 0; i < lines.length; i++, at.line++) {
    let line = lines[i];
    for (; line.endsWith('\\'); at.line++) line = line.slice(0, -1) + (lines[++i] ?? '');
    const [, directive, rest] = /^\s*#\s*(\w*)(.*)/.exec(line) ?? [];
    if (directive !== undefined) obey(directive, rest.trim());
    else if (isOn()) pending.push(...tokenize(line, at));
  }
  if (branches.length > 0) throw new GlslError('this #if has no #endif', branches[0].opener);
  return { tokens: expand(pending, macros, [], tokens), pragmas };
}
