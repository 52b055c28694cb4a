import { evaluate } from './constant.ts';
import { type Token, argumentsAt, followBrackets, neverClosed, textOf } from './tokens.ts';

/** A uniform, an input or an output. */
export interface Variable {
  storage: 'uniform' | 'in' | 'out';
  type: string;
  name: string;
  /** 0 if it is no array. */
  length: number;
  interpolation: string;
  location: number;
}

export interface Statement {
  tokens: Token[];
  /** Set for a function and for its prototype. */
  name?: string;
}

/** One shader, without what its `main` cannot reach. */
export interface Unit {
  variables: Variable[];
  statements: Statement[];
}

const PRECISIONS = new Set(['highp', 'mediump', 'lowp']);
const INTERFACE =
  /^(?:layout \( location = (\d+) \) )?(?:invariant )?(?:smooth |(flat |centroid ))*(uniform|in|out) (\w+) (.*) ;$/;

/** A statement outside any braces ends at a semicolon, or with the body of a function. */
function split(tokens: Token[]): Statement[] {
  const statements: Statement[] = [];
  const open: Token[] = [];
  let start = 0;
  tokens.forEach(({ text }, i) => {
    followBrackets(open, tokens[i]);
    // A function may return an array.
    const nameAt = start + (tokens[start + 1]?.text === '[' ? 4 : 1);
    const isFunction = tokens[nameAt + 1]?.text === '(';
    if (i < tokens.length - 1 && (open.length > 0 || !(text === ';' || (text === '}' && isFunction)))) return;
    if (open.length > 0) throw neverClosed(open.at(-1)!);
    statements.push({ tokens: tokens.slice(start, i + 1), name: isFunction ? tokens[nameAt].text : undefined });
    start = i + 1;
  });
  return statements;
}

function variablesIn({ tokens }: Statement, constants: Map<string, Token[]>): Variable[] | undefined {
  const [, location = 0, interpolation = '', storage, type, list] = INTERFACE.exec(textOf(tokens)) ?? [];
  if (!list) return undefined;
  const valueOf = (name: string): number => (constants.has(name) ? evaluate(constants.get(name)!, valueOf) : NaN);
  const declarators = tokens.slice(-list.split(' ').length - 2, -1).concat({ ...tokens[0], text: ')' });
  return argumentsAt(declarators, 0).parts.map(([{ text: name }, , ...size]) => ({
    storage: storage as Variable['storage'],
    type,
    name,
    length: size.length > 0 ? evaluate(size.slice(0, -1), valueOf) : 0,
    interpolation,
    location: Number(location),
  }));
}

/** Every name in the roots, and in the functions that they call. */
function namesReachedFrom(roots: Statement[], all: Statement[]): Set<string> {
  const names = new Set<string>();
  const add = ({ tokens }: Statement): void => tokens.forEach(({ text }) => names.add(text));
  roots.forEach(add);
  // A Set goes on to what is added while it is walked.
  const functions = new Set(all.map(({ name }) => name));
  for (const name of names) if (functions.has(name)) all.filter((other) => other.name === name).forEach(add);
  return names;
}

/** naga numbers a function at its prototype, and refuses a call to a higher number. So what its body needs goes first. */
function withCalleesFirst(statements: Statement[]): Statement[] {
  let ordered = statements;
  for (const prototype of statements.filter(({ name, tokens }) => name && tokens.at(-1)!.text === ';')) {
    const later = ordered.slice(ordered.indexOf(prototype));
    const needed = namesReachedFrom(
      later.filter(({ name }) => name === prototype.name),
      later,
    );
    const goesFirst = ({ name }: Statement): boolean => !name || (name !== prototype.name && needed.has(name));
    ordered = [...ordered.slice(0, -later.length), ...later.filter(goesFirst), ...later.filter((it) => !goesFirst(it))];
  }
  return ordered;
}

/** The game's own functions stay even if nothing calls them, so that a mistake in one is told at once. */
export function parseUnit(tokens: Token[], isGames: (token: Token) => boolean): Unit {
  const constants = new Map<string, Token[]>();
  const variables: Variable[] = [];
  const isIdle = ({ text }: Token, i: number): boolean =>
    PRECISIONS.has(text) || (text === 'in' && tokens[i - 1]?.text === 'const');
  const statements = split(tokens.filter((token, i) => !isIdle(token, i))).filter((statement) => {
    const [first, , name, equals, ...value] = statement.tokens;
    if (first.text === 'const' && equals?.text === '=') constants.set(name.text, value.slice(0, -1));
    const declared = statement.name ? undefined : variablesIn(statement, constants);
    variables.push(...(declared ?? []));
    return !declared && first.text !== 'precision' && first.text !== ';';
  });
  const roots = statements.filter(({ name, tokens: [first] }) => !name || name === 'shader_main' || isGames(first));
  const reached = namesReachedFrom(roots, statements);
  return {
    variables: variables.filter(({ name, storage }) => storage === 'out' || reached.has(name)),
    statements: withCalleesFirst(statements.filter(({ name }) => !name || reached.has(name))),
  };
}
