import { build } from 'vite';
import { sourceAliases } from '../scripts/paths.js';

/** One script, from the sources, for a page to run. */
export async function bundle(entry) {
  const [{ output }] = await build({
    configFile: false,
    logLevel: 'error',
    resolve: { alias: sourceAliases },
    build: { write: false, minify: false, lib: { entry, formats: ['iife'], name: 'page' } },
  });
  return output[0].code;
}
