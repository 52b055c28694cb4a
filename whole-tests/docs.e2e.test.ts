import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { ROOT } from '../scripts/paths.js';
import { samplesIn } from '../test-kit/markdown.ts';

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

/** The manual imports from the single package that its install line gives. */
const inWorkspace = (code) => code.replaceAll("from 'pellucid/", "from '@pellucid/");

it.each(PAGES)('the samples of %s import what the install line gives', (page) => {
  expect(samplesIn(page).join()).not.toContain('@pellucid/');
});

it("the docs' samples type-check", () => {
  // Inside the checkout, so that the samples find the dependencies.
  const folder = mkdtempSync(join(ROOT, 'samples-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const samples = PAGES.flatMap((page) =>
    samplesIn(page).map((code, i, [setUp]) => ({
      name: `${page.replace('/', '-')}-${i + 1}.ts`,
      code: page === 'docs/recipes.md' && i > 0 ? setUp + code : code,
    })),
  );
  for (const { name, code } of samples) writeFileSync(join(folder, name), `${inWorkspace(code)}\nexport {};\n`);
  const config = {
    extends: '../tsconfig.json',
    compilerOptions: { noUnusedLocals: false, noUnusedParameters: false },
    include: ['.'],
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config));

  const { status, stdout } = spawnSync('npx', ['tsc', '-p', folder], { cwd: ROOT, encoding: 'utf8' });
  expect(samples.length).toBeGreaterThan(10);
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
});

it("the README's program is the one whose size the benchmark measures", () => {
  expect(inWorkspace(samplesIn('README.md')[0])).toBe(
    readFileSync(join(ROOT, 'examples/src/first-program.ts'), 'utf8'),
  );
});

it.each(PAGES)('the links of %s lead to files', (page) => {
  const links = Array.from(
    readFileSync(join(ROOT, page), 'utf8').matchAll(/\]\((?!https?:|#)([^)#]+)/g),
    ([, path]) => path,
  );
  expect(links.filter((path) => !existsSync(join(ROOT, dirname(page), path)))).toEqual([]);
});
