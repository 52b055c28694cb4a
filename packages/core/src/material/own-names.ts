import { OWN } from '../gpu/compile-error.ts';

/** A type and a name at the start of a statement. */
const DECLARATION = /(?:^|;)\s*(?:(?:const|highp|mediump|lowp)\s+)*\w+\s+(\w+)/g;

const RENAMED_MEMBER = new RegExp(`\\b${OWN}(?=\\w+\\s*(\\[\\w*\\]\\s*)?[,;])`, 'g');

/** The functions, constants and structs that GLSL declares outside any braces. */
function globalNamesIn(code: string): string[] {
  let outside = code.replace(/\/\/.*|\/\*[^]*?\*\/|#.*/g, '');
  while (/\{[^{}]*\}/.test(outside)) outside = outside.replace(/\{[^{}]*\}/g, ';');
  return Array.from(outside.matchAll(DECLARATION), ([, name]) => name);
}

/** Renames a material's uniforms and globals in its code. A member, as in `s.color`, keeps its name. */
export function withOwnNames(code: string, uniforms: string[]): string {
  const names = [...uniforms, ...globalNamesIn(code)];
  const renamed = code.replace(/\.?\w+/g, (word) => (names.includes(word) ? OWN + word : word));
  return renamed.replace(/struct[\w\s]*\{[^}]*/g, (struct) => struct.replace(RENAMED_MEMBER, ''));
}
