import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { ROOT } from '../../scripts/paths.js';
import { run } from '../../scripts/run.js';
import { BENCH } from './install.js';
import { buildAndServe, usesEngine } from './site.js';

const FIRST_PROGRAM = join(ROOT, 'examples/src/first-program.ts');

/** Each is in a new profile, which has cached neither scripts nor shaders. */
const LOADS = 5;

/** A Vite plugin that turns the first program into the smallest one, on `leanTransparency()`. */
const makeLean = {
  name: 'make-lean',
  enforce: 'pre',
  transform(code, id) {
    if (!id.endsWith('/first-program.ts')) return undefined;
    const lean = code.replace(/\btransparency(?=\(| \})/g, 'leanTransparency');
    if (lean === code) throw new Error(`${id} no longer uses transparency(). Update makeLean to match.`);
    return lean;
  },
};

const PROGRAMS = [
  { program: 'pellucid', engine: 'pellucid', input: FIRST_PROGRAM, plugins: [makeLean] },
  {
    program: 'pellucid, with every technique and effect',
    engine: 'pellucid',
    input: FIRST_PROGRAM,
  },
  ...['three', 'babylon', 'playcanvas'].map((engine) => ({
    program: engine,
    engine,
    input: join(BENCH, `src/first-programs/${engine}.ts`),
  })),
];

/** Runs in the page, before the program. */
function noteDraws() {
  const { prototype } = WebGL2RenderingContext;
  for (const name of ['drawArrays', 'drawElements', 'drawArraysInstanced', 'drawElementsInstanced']) {
    const draw = prototype[name];
    prototype[name] = function (...args) {
      draw.apply(this, args);
      window.firstPicture ??= Promise.resolve().then(() => {
        this.readPixels(0, 0, 1, 1, this.RGBA, this.UNSIGNED_BYTE, new Uint8Array(4));
        return performance.now();
      });
    };
  }
}

/** The scripts that a program fetches up to its first picture, and when that is done. Chunks that it never asks for weigh nothing. */
async function load(browser, url) {
  const page = await browser.newPage();
  try {
    const scripts = [];
    page.on('response', (response) => response.url().endsWith('.js') && scripts.push(response));
    page.on('pageerror', (error) => console.error(`  ${error.message}`));
    const body = '<!doctype html><canvas></canvas><script type="module" src="program.js"></script>';
    await page.route(url, (route) => route.fulfill({ contentType: 'text/html', body }));
    await page.addInitScript(noteDraws);
    await page.goto(url);
    await page.waitForFunction(() => 'firstPicture' in window);
    const ms = await page.evaluate(() => window.firstPicture);
    return { ms, code: Buffer.concat(await Promise.all(scripts.map((response) => response.body()))) };
  } finally {
    await page.close();
  }
}

export async function measureBundles(browser, engines) {
  // A game bundles the built packages, so those are measured, not the sources.
  run('node', ['scripts/build.js']);
  const rows = [];
  for (const { program, input, plugins } of PROGRAMS.filter(({ engine }) => usesEngine(engines, engine))) {
    console.error(`bundle, ${program}`);
    const output = { entryFileNames: 'program.js' };
    const site = await buildAndServe({ plugins, build: { rolldownOptions: { input, output } } });
    const loads = [];
    try {
      while (loads.length < LOADS) loads.push(await load(browser, site.url));
    } finally {
      await site.close();
    }
    const { code, ms: firstPictureMs } = loads.toSorted((a, b) => a.ms - b.ms)[LOADS >> 1];
    rows.push({
      program,
      minifiedBytes: code.length,
      gzippedBytes: gzipSync(code, { level: 9 }).length,
      firstPictureMs,
    });
  }
  return rows;
}
