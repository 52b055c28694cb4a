import { playwright } from '@vitest/browser-playwright';
import { CHROMIUM_FLAGS, findChromium } from './scripts/chromium.js';

const PIXEL_TESTS = '**/*.browser.test.ts';
const END_TO_END_TESTS = '**/*.e2e.test.ts';
const NOT_TESTS = ['**/node_modules/**', '**/dist/**'];

/** A browser compiles shaders on one core, so two share the files. */
const HALVES = [
  { browser: 'chromium', name: 'pixels of packages', include: [`packages/${PIXEL_TESTS}`] },
  { browser: 'chromium', name: 'pixels of the whole', exclude: [...NOT_TESTS, 'packages/**'] },
];

export const pixelProject = (name, provider, instances) => ({
  extends: true,
  test: {
    name,
    include: [PIXEL_TESTS],
    exclude: NOT_TESTS,
    testTimeout: 120_000,
    // A browser keeps only a few WebGL contexts alive, and a software rasteriser uses every core already.
    fileParallelism: false,
    // Loading the engine anew costs a second for each file.
    isolate: false,
    unstubGlobals: true,
    browser: { enabled: true, headless: true, screenshotFailures: false, provider, instances },
  },
});

export default () => [
  { extends: true, test: { name: 'node', exclude: [...NOT_TESTS, PIXEL_TESTS, END_TO_END_TESTS] } },
  pixelProject(
    'pixels',
    playwright({ launchOptions: { executablePath: findChromium(), args: CHROMIUM_FLAGS } }),
    HALVES,
  ),
  {
    extends: true,
    test: {
      name: 'e2e',
      include: [END_TO_END_TESTS],
      exclude: NOT_TESTS,
      testTimeout: 180_000,
      hookTimeout: 180_000,
    },
  },
];
