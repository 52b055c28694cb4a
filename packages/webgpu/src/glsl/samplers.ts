import { type Token, argumentsAt, tokenize } from './tokens.ts';
import type { Statement, Variable } from './unit.ts';

export const isSampler = (type: string): boolean => /^[iu]?sampler(2D|3D|Cube)/.test(type);

const textureOf = (type: string): string => type.replace('sampler', 'texture').replace('Shadow', '');
const filterOf = (type: string): string => (type.endsWith('Shadow') ? 'samplerShadow' : 'sampler');

const FILTERING_CALL = /^texture(Proj)?(Lod|Grad)?(Offset)?$/;

/** The declarations of a sampler uniform's texture and, if it `isFiltered`, of its sampler at the next binding. */
export const declareSampler = ({ type, name }: Variable, binding: number, isFiltered: boolean): string =>
  `layout(binding = ${binding}) uniform ${textureOf(type)} ${name};` +
  (isFiltered ? `layout(binding = ${binding + 1}) uniform ${filterOf(type)} ${name}_sampler;` : '');

/**
 * WebGPU keeps a texture and its sampler apart. Each name stays the texture's, and a `_sampler` goes with it into the
 * functions that filter it. Changes the statements, and returns the names of the uniforms that are filtered.
 */
export function splitSamplers(statements: Statement[], uniforms: Variable[]): Set<string> {
  const filteredUniforms = new Set<string>();
  /** By function: the places of the parameters that it filters. */
  const filteredPlaces = new Map<string, Set<number>>();
  const functions = statements.filter(({ name }) => name);
  const parametersOf = ({ tokens }: Statement): Token[][] => argumentsAt(tokens, 2).parts;
  const typeIn = (parameter: Token[]): Token | undefined => parameter.find(({ text }) => isSampler(text));

  /** Calls `visit` for each sampler that a function hands to a call that filters it. */
  function eachFiltered(statement: Statement, visit: (token: Token, type: string, isBuiltIn: boolean) => void): void {
    const { tokens } = statement;
    const types = new Map(uniforms.map(({ name, type }) => [name, type]));
    for (const parameter of parametersOf(statement))
      if (typeIn(parameter)) types.set(parameter.at(-1)!.text, typeIn(parameter)!.text);
    for (let i = 3; i < tokens.length - 1; i++) {
      if (tokens[i + 1].text !== '(') continue;
      const isBuiltIn = FILTERING_CALL.test(tokens[i].text);
      for (const place of isBuiltIn ? [0] : (filteredPlaces.get(tokens[i].text) ?? [])) {
        const [token] = argumentsAt(tokens, i + 1).parts[place] ?? [];
        if (types.has(token?.text)) visit(token, types.get(token.text)!, isBuiltIn);
      }
    }
  }

  // A prototype lets a call come before the body, so this goes on until nothing more is learnt.
  for (let isLearning = true; isLearning;) {
    isLearning = false;
    for (const statement of functions) {
      const own = filteredPlaces.get(statement.name!) ?? new Set();
      const known = own.size;
      eachFiltered(statement, ({ text }) => {
        const place = parametersOf(statement).findIndex((parameter) => parameter.at(-1)!.text === text);
        if (place < 0) filteredUniforms.add(text);
        else filteredPlaces.set(statement.name!, own.add(place));
      });
      isLearning ||= own.size > known;
    }
  }

  for (const statement of functions) {
    const changes = new Map<Token, string>();
    eachFiltered(statement, (token, type, isBuiltIn) => {
      const pair = `${token.text}, ${token.text}_sampler`;
      changes.set(token, isBuiltIn ? `${type}(${pair})` : pair);
    });
    parametersOf(statement).forEach((parameter, place) => {
      const [type, name] = [typeIn(parameter), parameter.at(-1)!];
      if (type) changes.set(type, textureOf(type.text));
      if (type && filteredPlaces.get(statement.name!)?.has(place))
        changes.set(name, `${name.text}, ${filterOf(type.text)} ${name.text}_sampler`);
    });
    if (changes.size === 0) continue;
    statement.tokens = statement.tokens.flatMap((it) => (changes.has(it) ? tokenize(changes.get(it)!, it) : it));
  }
  return filteredUniforms;
}
