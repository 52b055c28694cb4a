// Wraps naga and its WebAssembly in one ES module. As published, it looks for a .wasm file beside itself, which
// esbuild does not copy, and its package asks for a newer Node than a game may have.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';

const wasm = new URL(import.meta.resolve('naga-wasm/naga_bg.wasm'));
const read = (file) => readFileSync(new URL(file, wasm), 'utf8');
const { version } = JSON.parse(read('../../package.json'));
const target = new URL('../src/naga.generated.ts', import.meta.url);

const glue = read('naga.js')
  .replace(/new URL\('naga_bg.wasm', import.meta.url\)/, 'undefined')
  .replace(/^export \{.*\n?/m, '')
  .replace(/^export /gm, '');

// Gzipped first, since base64 hides the repeats from the server's own compression.
const source = `// @ts-nocheck
/* oxlint-disable */
/*! naga-wasm ${version}: naga, by the gfx-rs developers, under the MIT License or the Apache License 2.0
${read('../../LICENSE-MIT')}*/
${glue}
const WASM = '${gzipSync(readFileSync(wasm), { level: 9 }).toString('base64')}';

export async function createNaga(): Promise<unknown> {
  const packed = Uint8Array.from(atob(WASM), (character) => character.charCodeAt(0));
  const bytes = new Blob([packed]).stream().pipeThrough(new DecompressionStream('gzip'));
  await __wbg_init({ module_or_path: await new Response(bytes).arrayBuffer() });
  return { parseGlsl, validate, writeWgsl };
}
`;
// An untouched file does not make a running dev server reload.
if (!existsSync(target) || readFileSync(target, 'utf8') !== source) writeFileSync(target, source);
