import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { ROOT } from '../scripts/paths.js';

/** Compiles sources, given by their paths, against the packages' types. */
export function expectToCompile(sources, compilerOptions = {}) {
  // Inside the checkout, so that they find the dependencies.
  const folder = mkdtempSync(join(ROOT, 'samples-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const config = JSON.stringify({ extends: '../tsconfig.json', compilerOptions, include: ['.'] });
  for (const [path, text] of Object.entries({ ...sources, 'tsconfig.json': config })) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  const { status, stdout } = spawnSync('npx', ['tsc', '-p', folder], { cwd: ROOT, encoding: 'utf8' });
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
}
