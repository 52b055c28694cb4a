import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from '../scripts/paths.js';
import { samplesIn } from '../test-kit/markdown.ts';
import { expectToCompile } from '../test-kit/type-check.ts';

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
  const samples = PAGES.flatMap((page) =>
    samplesIn(page).map((code, i, [setUp]) => ({
      name: `${page.replace('/', '-')}-${i + 1}.ts`,
      code: page === 'docs/recipes.md' && i > 0 ? setUp + code : code,
    })),
  );
  expect(samples.length).toBeGreaterThan(10);
  const sources = Object.fromEntries(samples.map(({ name, code }) => [name, `${inWorkspace(code)}\nexport {};\n`]));
  expectToCompile(sources, { noUnusedLocals: false, noUnusedParameters: false });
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
