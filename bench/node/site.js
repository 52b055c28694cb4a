import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build, mergeConfig, preview } from 'vite';
import { sourceAliases } from '../../scripts/paths.js';
import { BENCH } from './install.js';

const PEER_IMPORTS = { three: /^three\b/, babylon: /^@babylonjs\//, playcanvas: /^playcanvas$/ };

/** A page isolated like this gets a clock that counts in 5 µs, not 100. */
const ISOLATION = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };

export const usesEngine = (engines, name) => engines?.some((choice) => choice.split(':')[0] === name) ?? true;

/** Makes a production build in a temporary folder, and serves it on a free port. */
export async function buildAndServe(overrides) {
  const folder = mkdtempSync(join(tmpdir(), 'pellucid-bench-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  // Ctrl+C would otherwise skip that clean-up.
  process.once('SIGINT', () => process.exit(130));
  const config = {
    root: BENCH,
    appType: 'mpa',
    configFile: false,
    logLevel: 'error',
    build: { outDir: folder, target: 'es2022', reportCompressedSize: false, modulePreload: false },
    preview: { host: '127.0.0.1', port: 0, headers: ISOLATION },
  };
  await build(mergeConfig(config, overrides));
  const server = await preview(config);
  return { url: server.resolvedUrls.local[0], close: () => server.close() };
}

/** Not minified, so that profiles name their functions. Peers that will not run are left out, to build sooner. */
export function serveBenchmark(engines, sourcemap) {
  const unused = Object.keys(PEER_IMPORTS).filter((name) => !usesEngine(engines, name));
  const input = ['index.html', 'trial.html'].map((page) => join(BENCH, page));
  const external = unused.map((name) => PEER_IMPORTS[name]);
  return buildAndServe({
    resolve: { alias: sourceAliases },
    build: { minify: false, sourcemap, rolldownOptions: { input, external } },
  });
}
