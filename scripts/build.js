// Builds each package, then gathers them in dist/ as the single package `pellucid`, which a git install gives.
import { cpSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { Visitor, parseSync } from 'vite';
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

/** No minifier looks inside strings, so the indentation and comments of GLSL would weigh on every game's bundle. */
function squeezeShaders(file) {
  let source = readFileSync(file, 'utf8');
  const texts = [];
  new Visitor({ TemplateElement: (text) => texts.push(text) }).visit(parseSync(file, source).program);
  for (const { start, end } of texts.sort((a, b) => b.start - a.start)) {
    const text = source
      .slice(start, end)
      .replace(/\n *\/\/ .*/g, '')
      .replace(/\n\s+/g, '\n');
    source = source.slice(0, start) + text + source.slice(end);
  }
  writeFileSync(file, source);
}

const filesIn = (folder, pattern) =>
  readdirSync(folder, { recursive: true }).flatMap((file) => (pattern.test(file) ? [join(folder, file)] : []));

rmSync(GATHERED, { recursive: true, force: true });
for (const name of PACKAGES) {
  const built = join(ROOT, 'packages', name, 'dist');
  rmSync(built, { recursive: true, force: true });
  run('npx', ['tsc', '-p', `packages/${name}/tsconfig.build.json`]);
  filesIn(built, /\.js$/).forEach(squeezeShaders);
  cpSync(built, join(GATHERED, name), { recursive: true });
}
filesIn(GATHERED, /\.[jt]s$/).forEach(importByPath);
