import type { ProgramSource } from '@pellucid/core/backend';
import { loadCompiler } from './compiler.ts';
import { type Translation, translate } from './translate.ts';

export type Translator = (source: ProgramSource) => Translation;

/** The latest are kept for a page's other engines, and for the device that follows a lost one. */
const MAX_KEPT = 64;

const kept = new Map<string, Translation>();

export async function loadTranslator(): Promise<Translator> {
  const compile = await loadCompiler();
  return (source) => {
    const key = source.vertex + source.fragment;
    const translation = kept.get(key) ?? translate(source, compile);
    kept.delete(key);
    kept.set(key, translation);
    if (kept.size > MAX_KEPT) kept.delete(kept.keys().next().value!);
    return translation;
  };
}
