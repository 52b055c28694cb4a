// Builds each package, then gathers them in dist/ as the single package `pellucid`, which a git install gives.
import { cpSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { PACKAGES, ROOT } from './paths.js';
import { run } from './run.js';

const GATHERED = join(ROOT, 'dist');

/** No `@pellucid/*` package is installed beside the gathered copy, so it reaches its parts by path. */
function importByPath(file) {
  const root = relative(dirname(file), GATHERED).replaceAll(sep, '/');
  const source = readFileSync(file, 'utf8').replace(
    /(['"])@pellucid\/([\w-]+)(?:\/([\w-]+))?\1/g,
    (_, quote, name, entry = 'index') => `${quote}${root}/${name}/${entry}.js${quote}`,
  );
  writeFileSync(file, source);
}

const filesIn = (folder, pattern) =>
  readdirSync(folder, { recursive: true }).flatMap((file) => (pattern.test(file) ? [join(folder, file)] : []));

rmSync(GATHERED, { recursive: true, force: true });
for (const name of PACKAGES) {
  const built = join(ROOT, 'packages', name, 'dist');
  rmSync(built, { recursive: true, force: true });
  run('npx', ['tsc', '-p', `packages/${name}/tsconfig.build.json`]);
  cpSync(built, join(GATHERED, name), { recursive: true });
  // esbuild applies the nearest tsconfig to JavaScript too, and the root's would lead from here to a second core, in src.
  writeFileSync(join(built, 'tsconfig.json'), '{}');
}
filesIn(GATHERED, /\.[jt]s$/).forEach(importByPath);
