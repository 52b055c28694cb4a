import { OWN } from '../gpu/compile-error.ts';
import { globalsIn, macrosIn } from '../shader/glsl.ts';

/** A number, which may have letters in it; or a name, with its dot if it is a member. */
const WORD = /\.?\d[\w.]*|(\.\s*)?(\w+)/g;
const CONDITION = /^\s*#\s*(if|elif|extension|pragma|version|line)/;
const STRUCT_BODY = /(\bstruct\b[\w\s]*)(\{[^}]*)/g;
const RENAMED_MEMBER = new RegExp(`\\b${OWN}0?(\\w+)(?=\\s*(\\[\\w*\\]\\s*)?[,;])`, 'g');

/** The names in capitals that a material can count on. */
const GIVEN = /^(PICTURE_MAX|PAGES|GL_\w+|__\w+)$/;

/** GLSL keeps names with two underscores in a row for itself. */
export const ownName = (name: string): string => (name.startsWith('_') ? `${OWN}0${name}` : OWN + name);

/**
 * Renames a material's uniforms, globals and macros, so that they clash with nothing in any feature. A member, as in
 * `s.color`, keeps its name, and so does a local, which hides ours. Nothing hides a macro, but ours are in capitals, so
 * the material's names in capitals are renamed wherever they stand.
 */
export function withOwnNames(code: string, uniforms: string[]): string {
  const macros = new Set(macrosIn(code));
  const globals = new Set([...uniforms, ...globalsIn(code).map(({ name }) => name)]);
  const isOwnEverywhere = (name: string): boolean => macros.has(name) || (!/[a-z]/.test(name) && !GIVEN.test(name));

  const renameLine = (line: string): string =>
    line.replace(WORD, (word, dot = '', name?: string) => {
      if (!name) return word;
      const isOwn = CONDITION.test(line) ? macros.has(name) : isOwnEverywhere(name) || (!dot && globals.has(name));
      return isOwn ? dot + ownName(name) : word;
    });
  const restoreMembers = (_: string, start: string, body: string): string =>
    start + body.replace(RENAMED_MEMBER, (renamed, name) => (isOwnEverywhere(name) ? renamed : name));

  return code.split('\n').map(renameLine).join('\n').replace(STRUCT_BODY, restoreMembers);
}
