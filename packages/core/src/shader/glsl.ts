// Reads GLSL that comes without a declaration: a game's material, a pass, or a feature that does not say what it needs.

/** Something that GLSL declares outside any braces. */
export interface Global {
  /** The words before its type, such as 'uniform' or 'flat'. */
  qualifiers: string[];
  type: string;
  name: string;
  /** Of an array; otherwise 1. */
  length: number;
}

const COMMENT = /\/\/.*|\/\*[^]*?\*\//g;
const DIRECTIVE = /^[ \t]*#(?:.*\\\r?\n)*.*/gm;
const TOKEN = /\.?\d[\w.]*|\w+|[-+*/<>!=]=|\S/g;

export const isName = (token: string): boolean => /^[a-z_]/i.test(token);

export const tokensOf = (code: string): string[] => code.replace(COMMENT, ' ').match(TOKEN) ?? [];

export function macrosIn(code: string): string[] {
  const tokens = tokensOf(code);
  return tokens.filter((_, i) => tokens[i - 2] === '#' && tokens[i - 1] === 'define');
}

/** Each statement outside any braces, with nothing of what brackets hold but the length of an array. */
function statementsIn(code: string): string[][] {
  const statements: string[][] = [[]];
  const open: string[] = [];
  for (const token of tokensOf(code.replace(COMMENT, ' ').replace(DIRECTIVE, ''))) {
    const statement = statements.at(-1)!;
    if ('([{'.includes(token)) open.push(token);
    else if (')]}'.includes(token)) open.pop();
    else if (open.length === 0 ? token !== ';' : open.join() === '[' && Number(token) > 0) statement.push(token);
    const endsFunction = token === '}' && !statement.includes('struct');
    if (open.length === 0 && (token === ';' || endsFunction)) statements.push([]);
  }
  return statements;
}

export function globalsIn(code: string): Global[] {
  return statementsIn(code).flatMap((statement) => {
    const declarators = statement
      .join(' ')
      .split(',')
      .map((part) => part.split('=')[0].trim().split(' '));
    const words = declarators[0].filter(isName);
    if (words.length < 2 || words[0] === 'precision') return [];
    const [qualifiers, type] = [words.slice(0, -2), words.at(-2)!];
    const globals = declarators.map((tokens) => ({
      qualifiers,
      type,
      name: tokens.findLast(isName) ?? '',
      length: Number(tokens.find((token) => !isName(token))) || 1,
    }));
    // A struct may be followed by variables of its type.
    return qualifiers.includes('struct')
      ? [{ qualifiers: [], type: 'struct', name: type, length: 1 }, ...globals]
      : globals;
  });
}
