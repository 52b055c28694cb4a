import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as esbuild from 'esbuild';
import * as vite from 'vite';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { WEBGPU_FLAGS, launchChromium } from '../../../scripts/chromium.js';
import { ROOT, sourceAliases } from '../../../scripts/paths.js';
import { samplesIn } from '../../../test-kit/markdown.ts';

/** The manual's own lines for falling back, and then a red pane over white. */
const GAME =
  `${samplesIn('docs/webgpu.md')[0].replace(/declare const canvas.*/, 'const canvas = new OffscreenCanvas(8, 8);')}
import { quad } from 'pellucid/core';

engine.clearColor = [1, 1, 1, 1];
engine.spawn({ Transform: { position: [0, 0, 1] }, Camera: {} });
const Mesh = { geometry: engine.createGeometry(quad()), color: [1, 0, 0], unlit: true };
engine.spawn({ Mesh, Transparency: { opacity: 0.6 } });
engine.step();
const pen = new OffscreenCanvas(8, 8).getContext('2d');
pen.drawImage(canvas, 0, 0);
export const result = { color: [...pen.getImageData(4, 4, 1, 1).data], isWebGl: !!canvas.getContext('webgl2') };
`.replaceAll("'pellucid/", "'@pellucid/");

const FILES = {
  'game.ts': GAME,
  'worker.js': "import { result } from './game.ts'; postMessage(result);",
  'main.js': "import { result } from './game.ts'; window.result = result;",
  'index.html': '<!doctype html><script type="module" src="./main.js"></script>',
};
const PINK = [255, 102, 102, 255];

const root = realpathSync(mkdtempSync(join(tmpdir(), 'pellucid-webgpu-')));
const config = { root, configFile: false, logLevel: 'error', resolve: { alias: sourceAliases } };
const ESBUILD = { tsconfig: join(ROOT, 'tsconfig.json'), bundle: true, format: 'esm' };
let browser;

beforeAll(async () => {
  browser = await launchChromium(WEBGPU_FLAGS);
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(root, name), text);
  await vite.build({ ...config, build: { outDir: 'vite' } });
  const outdir = join(root, 'esbuild');
  mkdirSync(outdir);
  const entryPoints = ['main.js', 'worker.js'].map((name) => join(root, name));
  await esbuild.build({ ...ESBUILD, entryPoints, outdir, splitting: true });
  writeFileSync(join(outdir, 'index.html'), FILES['index.html']);
});

afterAll(async () => {
  await browser?.close();
  rmSync(root, { recursive: true, force: true });
});

async function play(outDir, beforeLoad) {
  const server = await vite.preview({ ...config, build: { outDir }, preview: { host: '127.0.0.1', port: 0 } });
  const page = await browser.newPage();
  onTestFinished(() => page.close().then(() => server.close()));
  const [requests, warnings] = [[], []];
  page.on('request', (request) => requests.push(request.url()));
  page.on('console', (message) => /pellucid/i.test(message.text()) && warnings.push(message.text()));
  if (beforeLoad) await page.addInitScript(beforeLoad);
  await page.goto(server.resolvedUrls.local[0]);
  const result = await (await page.waitForFunction('window.result')).jsonValue();
  return { page, seen: { ...result, warnings, hasCompiler: requests.some((url) => url.includes('naga')) } };
}

test('bundled by Vite, a game draws with WebGPU', async () => {
  expect((await play('vite')).seen).toEqual({ color: PINK, isWebGl: false, hasCompiler: true, warnings: [] });
});

test('bundled by esbuild it does too, in a worker as well', async () => {
  const { page, seen } = await play('esbuild');
  expect(seen).toEqual({ color: PINK, isWebGl: false, hasCompiler: true, warnings: [] });
  const inWorker = () =>
    new Promise((resolve) => (new Worker('worker.js', { type: 'module' }).onmessage = ({ data }) => resolve(data)));
  expect(await page.evaluate(inWorker)).toEqual({ color: PINK, isWebGl: false });
});

test.each([
  ['no WebGPU', 'delete Navigator.prototype.gpu'],
  ['no adapter', 'GPU.prototype.requestAdapter = async () => null'],
  ['no device', 'GPUAdapter.prototype.requestDevice = () => Promise.reject(new Error("busy"))'],
])('with %s it falls back on the same canvas, and never fetches the compiler', async (_, beforeLoad) => {
  expect((await play('vite', beforeLoad)).seen).toEqual({
    color: PINK,
    isWebGl: true,
    hasCompiler: false,
    warnings: [expect.stringContaining("'linked-list' needs WebGPU, so 'exact' stands in")],
  });
});

test('a game that does not import the package carries none of it', async () => {
  const entryPoints = [join(ROOT, 'examples/src/first-program.ts')];
  const { metafile, outputFiles } = await esbuild.build({ ...ESBUILD, entryPoints, write: false, metafile: true });
  expect(Object.keys(metafile.inputs).filter((path) => path.includes('packages/webgpu'))).toEqual([]);
  expect(outputFiles[0].text).toContain('webgl2');
  expect(outputFiles[0].text).not.toMatch(/requestAdapter|@fragment/);
});
