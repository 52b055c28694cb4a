import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as esbuild from 'esbuild';
import * as vite from 'vite';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { launchChromium } from '../../../scripts/chromium.js';
import { ROOT, sourceAliases } from '../../../scripts/paths.js';
import { createDracoGltf, createMeshoptGltf } from './fixtures/compressed.ts';
import { UNLIT, createSquareGltf, textured } from './fixtures/gltf.ts';
import { encodeKtx2 } from './fixtures/ktx2.ts';

const PROGRAM = `
import { createEngine } from '@pellucid/core';
import { loadGltf } from '@pellucid/gltf';

const canvas = document.createElement('canvas');
const engine = createEngine({ canvas, antialias: false });
engine.spawn({ Transform: { position: [0, 0, 3] }, Camera: {} });
window.centreOf = async (url) => {
  const model = await loadGltf(engine, url);
  model.spawn();
  engine.step();
  const gl = canvas.getContext('webgl2');
  const pixel = new Uint8Array(4);
  gl.readPixels(150, 75, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
  model.dispose();
  return [...pixel];
};`;
const PAGE = '<!doctype html><script type="module" src="./main.js"></script>';

const root = realpathSync(mkdtempSync(join(tmpdir(), 'pellucid-gltf-')));
const config = {
  root,
  configFile: false,
  logLevel: 'warn',
  resolve: { alias: sourceAliases },
  server: { host: '127.0.0.1', fs: { allow: [root, ROOT] } },
};
let browser;

beforeAll(async () => {
  browser = await launchChromium();
  mkdirSync(join(root, 'public'));
  const plain = createSquareGltf({ pbrMetallicRoughness: { baseColorFactor: [0, 1, 0, 1] }, extensions: UNLIT });
  const green = await encodeKtx2(8, 8, () => [0, 255, 0, 255], { isUASTC: true, needSupercompression: true });
  const basis = createSquareGltf((file) => textured(file.texture(green)));
  const models = { plain, basis, draco: await createDracoGltf(), meshopt: await createMeshoptGltf() };
  for (const [name, file] of Object.entries(models)) writeFileSync(join(root, `public/${name}.glb`), file.glb());
  writeFileSync(join(root, 'main.js'), PROGRAM);
  writeFileSync(join(root, 'index.html'), PAGE);
});

afterAll(async () => {
  await browser?.close();
  rmSync(root, { recursive: true, force: true });
});

const preview = (outDir) => vite.preview({ ...config, build: { outDir } });

const SERVERS = {
  "Vite's dev server": async () => (await vite.createServer(config)).listen(),
  async 'a Vite build'() {
    await vite.build(config);
    return preview('dist');
  },
  async 'an esbuild bundle'() {
    const outdir = join(root, 'public');
    const tsconfig = join(ROOT, 'tsconfig.json');
    const entryPoints = [join(root, 'main.js')];
    await esbuild.build({ entryPoints, outdir, tsconfig, bundle: true, splitting: true, format: 'esm' });
    writeFileSync(join(outdir, 'index.html'), PAGE);
    return preview('public');
  },
};

test.each(Object.keys(SERVERS))('under %s, each decoder is fetched only once a model needs it', async (name) => {
  const server = await SERVERS[name]();
  const page = await browser.newPage();
  onTestFinished(() => page.close().then(() => server.close()));
  const decoders = new Set();
  page.on('request', (request) => {
    const decoder = /(draco|meshopt|basis)[^/]*\.[jt]s/.exec(request.url())?.[1];
    if (decoder) decoders.add(decoder);
  });
  await page.goto(server.resolvedUrls.local[0]);
  await page.waitForFunction('window.centreOf !== undefined');

  const fetched = [];
  for (const model of ['plain', 'meshopt', 'draco', 'basis']) {
    if (model !== 'plain') fetched.push(model);
    expect(await page.evaluate(`centreOf('${model}.glb')`), model).toEqual([0, 255, 0, 255]);
    expect([...decoders]).toEqual(fetched);
  }
});

test('a game that only loads models gets no plugin in its bundle', async () => {
  const options = { entryPoints: [join(root, 'main.js')], tsconfig: join(ROOT, 'tsconfig.json') };
  const { metafile } = await esbuild.build({ ...options, bundle: true, write: false, metafile: true });
  const packages = Object.keys(metafile.inputs).flatMap((path) => /packages\/([\w-]+)\/src/.exec(path)?.[1] ?? []);
  expect(new Set(packages)).toEqual(new Set(['core', 'gltf']));
});
