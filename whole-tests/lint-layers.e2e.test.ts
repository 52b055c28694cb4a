import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../scripts/paths.js';

/** A file of core, what it holds, and the linter's complaint. */
const FILES = [
  ['draw/down.ts', "export * from '../scene/scene.ts';", undefined],
  ['draw/up.ts', "export type { Engine } from '../engine/engine.ts';", 'draw stands below engine'],
  ['draw/private.ts', "export * from '../webgl/gpu.ts';", 'Only engine may import webgl'],
  ['draw/plugin.ts', "export * from '@pellucid/gltf';", 'Core imports no plugin'],
  ['draw/raw.ts', 'export type Raw = WebGLTexture;', "belong in core's webgl folder"],
  ['stray/file.ts', 'export const one = 1;', 'Say what stray is for'],
];

test('the linter keeps the layers', () => {
  const root = mkdtempSync(join(tmpdir(), 'pellucid-lint-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const file of ['.oxlintrc.json', 'scripts/lint-layers.js', 'packages/core/README.md'])
    cpSync(join(ROOT, file), join(root, file));
  writeFileSync(join(root, 'package.json'), '{ "type": "module" }');
  for (const [file, code] of FILES) {
    const path = join(root, 'packages/core/src', file);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, code);
  }
  const oxlint = join(ROOT, 'node_modules/oxlint/bin/oxlint');
  const { diagnostics } = JSON.parse(spawnSync('node', [oxlint, '--format=json'], { cwd: root }).stdout);
  for (const [file, , complaint] of FILES) {
    const found = diagnostics.filter(({ filename }) => filename.endsWith(file)).map(({ message }) => message);
    expect(found, file).toEqual(complaint ? [expect.stringContaining(complaint)] : []);
  }
});
