import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { build, preview } from 'vite';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { createSquareGltf, dataUri, textured } from '../packages/gltf/test/fixtures/gltf.ts';
import { encodeKtx2 } from '../packages/gltf/test/fixtures/ktx2.ts';
import { launchChromium } from '../scripts/chromium.js';
import { PACKAGES, ROOT } from '../scripts/paths.js';
import { samplesIn } from '../test-kit/markdown.ts';

const scratch = mkdtempSync(join(tmpdir(), 'pellucid-install-'));
const repository = join(scratch, 'repository');
const QUIET = ['--prefer-offline', '--no-audit', '--no-fund'];

/** What `npm test` and Vitest put in the environment would change how another npm installs. */
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(npm_|NODE_ENV)/.test(name)));

async function run(cwd, command, ...args) {
  try {
    return (await promisify(execFile)(command, args, { cwd, env })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

/** A repository of the checkout as it stands, so that changes are tested before they are committed. */
async function snapshot() {
  const files = (await run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard')).split('\0');
  for (const file of files) if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(repository, file));
  await run(repository, 'git', 'init', '--quiet');
  await run(repository, 'git', 'add', '.');
  await run(
    repository,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.invalid',
    'commit',
    '-qm',
    'Snapshot',
  );
}

const INSTALLS = {
  'npm pack tarballs': {
    prefix: '@pellucid/',
    async sources() {
      await run(
        repository,
        'npm',
        'pack',
        ...PACKAGES.map((name) => `--workspace=packages/${name}`),
        '--pack-destination',
        scratch,
      );
      return readdirSync(scratch).flatMap((name) => (name.endsWith('.tgz') ? [join(scratch, name)] : []));
    },
  },
  'a git URL': { prefix: 'pellucid/', sources: () => [`git+${pathToFileURL(repository)}`] },
};

/** Runs in the page, just after the engine's own animation frame. */
const readColors = () =>
  new Promise((resolve) =>
    requestAnimationFrame(() => {
      const copy = new OffscreenCanvas(300, 150).getContext('2d');
      copy.drawImage(document.querySelector('canvas'), 0, 0);
      resolve(
        [
          [2, 2],
          [150, 75],
          [112, 75],
        ].map(([x, y]) => [...copy.getImageData(x, y, 1, 1).data]),
      );
    }),
  );

/** Type-checks and bundles a game, and gives the colours that it draws. */
async function play(game) {
  await run(ROOT, 'npx', 'tsc', '-p', game);
  const config = { root: game, configFile: false, logLevel: 'error', preview: { host: '127.0.0.1', port: 0 } };
  await build(config);
  const [server, browser] = await Promise.all([preview(config), launchChromium()]);
  onTestFinished(() => Promise.all([server.close(), browser.close()]));
  const page = await browser.newPage();
  await page.goto(server.resolvedUrls.local[0]);
  await page.waitForSelector('canvas:not(.loading)');
  return page.evaluate(readColors);
}

const modelProgram = (url) => `
import { createEngine } from '@pellucid/core';
import { loadGltf } from '@pellucid/gltf';

const canvas = document.querySelector('canvas')!;
canvas.className = 'loading';
const engine = createEngine({ canvas });
engine.spawn({ Transform: { position: [0, 0, 3] }, Camera: {} });
(await loadGltf(engine, '${url}')).spawn();
engine.start();
canvas.className = '';`;

beforeAll(async () => {
  await snapshot();
  await run(repository, 'npm', 'run', 'build');
});
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

it.each(['.', ...PACKAGES.map((name) => `packages/${name}`)])('%s passes publint', async (folder) => {
  const { publint } = await import('publint');
  const { messages } = await publint({ pkgDir: join(repository, folder), level: 'warning' });
  expect(messages).toEqual([]);
});

describe.each(Object.entries(INSTALLS))('installed from %s', (name, { prefix, sources }) => {
  const game = join(scratch, name.replaceAll(' ', '-'));
  const entries = [...PACKAGES, 'core/plugin', 'core/backend', 'render-transparency/technique'].map(
    (entry) => prefix + entry,
  );

  beforeAll(async () => {
    mkdirSync(game);
    const compilerOptions = { strict: true, noEmit: true, module: 'nodenext', target: 'es2022', types: [] };
    const files = {
      'package.json': '{ "private": true, "type": "module" }',
      'tsconfig.json': JSON.stringify({ compilerOptions }),
      'index.html': '<canvas></canvas><script type="module" src="main.ts"></script>',
      'main.ts': samplesIn('README.md')[0].replaceAll('pellucid/', prefix),
      'entries.ts': entries.map((entry, i) => `export * as entry${i} from '${entry}';`).join('\n'),
    };
    for (const [file, text] of Object.entries(files)) writeFileSync(join(game, file), text);
    await run(game, 'npm', 'install', ...QUIET, ...(await sources()));
  });

  it('every entry imports in Node, without a DOM', async () => {
    const script = `for (const entry of ${JSON.stringify(entries)}) console.log(Object.keys(await import(entry)).join(' '))`;
    expect(await run(game, 'node', '--input-type=module', '-e', script)).toMatch(
      /createEngine[^]*transparency[^]*physical[^]*loadGltf[^]*createWebGpuEngine[^]*exactTechnique/,
    );
  });

  it("the README's program type-checks, bundles and draws", async () => {
    const [background, ball, glass] = await play(game);
    expect(background).toEqual([15, 18, 36, 255]);
    expect(ball[0], 'the orange ball shows through the glass').toBeGreaterThan(glass[0] + 50);
    expect(glass[2], 'the glass is blue').toBeGreaterThan(background[2] + 40);
  });

  // The single package has all its parts.
  if (prefix !== '@pellucid/') return;
  it('a game without render-physical loads a model with a KTX2 texture', async () => {
    const green = await encodeKtx2(8, 8, () => [0, 255, 0, 255], { isUASTC: true });
    const model = createSquareGltf((file) => textured(file.texture(green)));
    for (const path of ['entries.ts', 'node_modules/@pellucid/render-physical'])
      rmSync(join(game, path), { recursive: true });
    writeFileSync(join(game, 'main.ts'), modelProgram(dataUri(model.glb())));
    expect((await play(game))[1]).toEqual([0, 255, 0, 255]);
  });
});
