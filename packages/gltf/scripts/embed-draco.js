// Wraps Draco's decoder and its WebAssembly in one ES module. As published, it is a CommonJS script that requires
// node:fs and looks for a .wasm file beside itself, and no bundler gets both right without configuration.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

const TARGET = new URL('../src/draco.generated.ts', import.meta.url);
const read = (file, encoding) => readFileSync(new URL(import.meta.resolve(`draco3dgltf/${file}`)), encoding);

const source = `// @ts-nocheck
/* oxlint-disable */
/*! Draco ${JSON.parse(read('package.json', 'utf8')).version}, by the Draco Authors, under the Apache License 2.0 */

// prettier-ignore
function define(module, exports, require, __filename, __dirname) {
${read('draco_decoder_gltf_nodejs.js', 'utf8')}
return module.exports;
}

// prettier-ignore
const WASM = '${read('draco_decoder_gltf.wasm', 'base64')}';

export function createDracoDecoder(): Promise<unknown> {
  const wasmBinary = Uint8Array.from(atob(WASM), (character) => character.charCodeAt(0));
  return define({}, {}, () => ({}), '', '')({ wasmBinary });
}
`;

// An untouched file does not make a running dev server reload.
if (!existsSync(TARGET) || readFileSync(TARGET, 'utf8') !== source) writeFileSync(TARGET, source);
