// Wraps each decoder and its WebAssembly in one ES module. As published, they are CommonJS scripts that require
// node:fs and look for a .wasm file beside themselves, and no bundler gets both right without configuration.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

const read = (file, encoding = 'utf8') => readFileSync(new URL(import.meta.resolve(file)), encoding);

function embed(name, credit, script, wasm) {
  const target = new URL(`../src/${name}.generated.ts`, import.meta.url);
  const source = `// @ts-nocheck
/* oxlint-disable */
/*! ${credit} */

// prettier-ignore
function define(module, exports, require, __filename, __dirname) {
${read(script)}
return module.exports;
}

// prettier-ignore
const WASM = '${read(wasm, 'base64')}';

export function createDecoder(): Promise<unknown> {
  const wasmBinary = Uint8Array.from(atob(WASM), (character) => character.charCodeAt(0));
  return define({}, {}, () => ({}), '', '')({ wasmBinary });
}
`;
  // An untouched file does not make a running dev server reload.
  if (!existsSync(target) || readFileSync(target, 'utf8') !== source) writeFileSync(target, source);
}

embed(
  'draco',
  `Draco ${JSON.parse(read('draco3dgltf/package.json')).version}, by the Draco Authors, under the Apache License 2.0`,
  'draco3dgltf/draco_decoder_gltf_nodejs.js',
  'draco3dgltf/draco_decoder_gltf.wasm',
);

// three.js carries a build of Binomial's transcoder, and none of its own code is in it.
embed(
  'basis',
  'Basis Universal, copyright Binomial LLC, whose trademark it is, under the Apache License 2.0. ' +
    'It includes Zstandard, copyright Meta Platforms, Inc., under the BSD 3-Clause License',
  'three/examples/jsm/libs/basis/basis_transcoder.js',
  'three/examples/jsm/libs/basis/basis_transcoder.wasm',
);
