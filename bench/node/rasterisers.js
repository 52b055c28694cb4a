import { chromium } from 'playwright-core';
import { QUIET_FLAGS, findChromium, launchChromium } from '../../scripts/chromium.js';

/** How to start Chromium on each, by the name that WebGL gives it. Through EGL, Mesa needs no display. */
export const RASTERISERS = {
  swiftshader: () => launchChromium(),
  llvmpipe: () =>
    chromium.launch({
      executablePath: findChromium(),
      args: ['--use-angle=gl-egl', '--ignore-gpu-blocklist', '--enable-gpu', ...QUIET_FLAGS],
      env: { ...process.env, LIBGL_ALWAYS_SOFTWARE: '1', GALLIUM_DRIVER: 'llvmpipe', EGL_PLATFORM: 'surfaceless' },
    }),
};

function nameRenderer() {
  const gl = document.createElement('canvas').getContext('webgl2');
  return gl?.getParameter(gl.getExtension('WEBGL_debug_renderer_info').UNMASKED_RENDERER_WEBGL) ?? '';
}

/** Undefined if Chromium draws with something else, as it does without a word where Mesa is missing. */
export async function launchOn(name) {
  const browser = await RASTERISERS[name]();
  const page = await browser.newPage();
  const isOn = (await page.evaluate(nameRenderer)).toLowerCase().includes(name);
  await (isOn ? page : browser).close();
  return isOn ? browser : undefined;
}
