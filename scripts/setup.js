// Installs the dependencies unless every package in the lock file is already there, at its version.
// Then generates the source files that are made from dependencies, or by a compiler.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './paths.js';
import { run } from './run.js';

const readJson = (...path) => JSON.parse(readFileSync(join(ROOT, ...path), 'utf8'));

function isInstalled([path, { optional, link, version }]) {
  if (optional || !path.includes('node_modules')) return true;
  return existsSync(join(ROOT, path)) && (link || readJson(path, 'package.json').version === version);
}

if (!Object.entries(readJson('package-lock.json').packages).every(isInstalled)) {
  run('npm', ['ci', '--ignore-scripts', '--no-audit', '--no-fund']);
}
run('node', ['packages/core/scripts/build-kernels.js']);
run('node', ['packages/gltf/scripts/embed-decoders.js']);
run('node', ['packages/webgpu/scripts/embed-compiler.js']);
