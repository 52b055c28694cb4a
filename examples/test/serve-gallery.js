import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build, preview } from 'vite';
import { WEBGPU_FLAGS, launchChromium } from '../../scripts/chromium.js';
import { ROOT } from '../../scripts/paths.js';

/** One window serves all pages, since each is costly to open. */
async function openWindow(hasWebGpu) {
  const browser = await launchChromium(hasWebGpu ? WEBGPU_FLAGS : []);
  const context = await browser.newContext();
  await context.newPage();
  if (hasWebGpu) await context.addInitScript(logGpuErrors);
  return context;
}

/** Runs in a page. Chromium would log them as mere warnings. */
function logGpuErrors() {
  if (!globalThis.GPUAdapter) return;
  const { requestDevice } = GPUAdapter.prototype;
  GPUAdapter.prototype.requestDevice = async function (descriptor) {
    const device = await requestDevice.call(this, descriptor);
    device.addEventListener('uncapturederror', ({ error }) => console.error(error.message));
    return device;
  };
}

/** Builds the gallery, serves the static files from a subfolder, and starts a browser to look at them. */
export async function serveGallery() {
  const outDir = mkdtempSync(join(tmpdir(), 'pellucid-gallery-'));
  const config = { root: join(ROOT, 'examples'), logLevel: 'error', build: { outDir, emptyOutDir: true } };
  await build(config);
  const server = await preview({ ...config, base: '/gallery/', preview: { host: '127.0.0.1', port: 0 } });
  /** By whether the browser has WebGPU. Each is started when it is first needed. */
  const windows = new Map();

  /**
   * Opens a scene, paused after its first frame. `errors` gathers what the page throws or logs as an error, and
   * `warnings` those of the engine and of WebGL. `prelude` runs first in the page and in its workers. A `backEnd` of
   * null leaves the choice to the scene.
   */
  async function open(name, { prelude, backEnd = 'webgl2', viewport = { width: 800, height: 500 } } = {}) {
    const hasWebGpu = backEnd !== 'webgl2';
    if (!windows.has(hasWebGpu)) windows.set(hasWebGpu, await openWindow(hasWebGpu));
    const page = await windows.get(hasWebGpu).newPage();
    await page.setViewportSize(viewport);
    // A software rasteriser can take many seconds over a first frame.
    page.setDefaultTimeout(120_000);
    const [errors, warnings] = [[], []];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    page.on(
      'console',
      (message) => /Pellucid:|WebGL:|GL_INVALID/.test(message.text()) && warnings.push(message.text()),
    );
    if (prelude) {
      const script = typeof prelude === 'string' ? prelude : `(${prelude})();`;
      await page.addInitScript(script);
      await page.route('**/*-worker-*.js', async (route) =>
        route.fulfill({ contentType: 'text/javascript', body: script + (await (await route.fetch()).text()) }),
      );
    }
    await page.goto(`${server.resolvedUrls.local[0]}?scene=${name}&paused${backEnd ? `&backend=${backEnd}` : ''}`);
    await page.evaluate(() => gallery.ready.then(() => gallery.step()));
    return {
      page,
      errors,
      warnings,
      step: (frames = 1, dt = 1 / 60) => page.evaluate((args) => gallery.step(...args), [frames, dt]),
      control: (label, value) => page.evaluate((args) => gallery.control(...args), [label, value]),
      /** The picture as the user sees it, without the controls and statistics. */
      picture: (options = {}) =>
        page.locator('#stage').screenshot({ style: '#controls, footer { visibility: hidden }', ...options }),
    };
  }

  async function close() {
    for (const context of windows.values()) await context.browser().close();
    await server.close();
    rmSync(outDir, { recursive: true });
  }

  return { open, close };
}
