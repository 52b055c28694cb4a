import { playwright } from '@vitest/browser-playwright';
import { CHROMIUM_FLAGS, WEBGPU_FLAGS, findChromium } from './scripts/chromium.js';
import { ROOT } from './scripts/paths.js';
import { SLOW_PIXEL_TESTS } from './scripts/slow-tests.js';

const PIXEL_TESTS = '**/*.browser.test.ts';
const END_TO_END_TESTS = '**/*.e2e.test.ts';
const ONLY_ON_WEBGPU = 'packages/webgpu/**';
const NOT_TESTS = ['**/node_modules/**', '**/dist/**', ...(process.env.SKIP_SLOW_TESTS ? SLOW_PIXEL_TESTS : [])];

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
    exclude: [...NOT_TESTS, ONLY_ON_WEBGPU],
    testTimeout: 120_000,
    // A browser keeps only a few WebGL contexts alive, and a software rasteriser uses every core already.
    fileParallelism: false,
    // Loading the engine anew costs a second for each file.
    isolate: false,
    unstubGlobals: true,
    setupFiles: ['test-kit/browser-setup.ts'],
    browser: { enabled: true, headless: true, screenshotFailures: false, provider, instances },
  },
});

const chromiumWith = (args) => playwright({ launchOptions: { executablePath: findChromium(), args } });

/** The same files, with an engine on WebGPU in the place of `createEngine`'s. */
function webGpuProject(name, instances) {
  const project = pixelProject(name, chromiumWith([...CHROMIUM_FLAGS, ...WEBGPU_FLAGS]), instances);
  return {
    ...project,
    resolve: { alias: [{ find: /^@pellucid\/core$/, replacement: `${ROOT}test-kit/core-on-webgpu.ts` }] },
    test: {
      ...project.test,
      exclude: NOT_TESTS,
      env: { VITE_BACKEND: 'webgpu' },
      setupFiles: ['test-kit/webgpu-setup.ts'],
    },
  };
}

export default () => [
  { extends: true, test: { name: 'node', exclude: [...NOT_TESTS, PIXEL_TESTS, END_TO_END_TESTS] } },
  pixelProject('pixels', chromiumWith(CHROMIUM_FLAGS), HALVES),
  webGpuProject(
    'webgpu',
    HALVES.map((half) => ({ ...half, name: `${half.name}, on WebGPU` })),
  ),
  {
    extends: true,
    test: {
      name: 'e2e',
      include: [END_TO_END_TESTS],
      // Installing and bundling build the packages again, which takes minutes.
      exclude: process.env.VITE_LONG_RUNS ? NOT_TESTS : [...NOT_TESTS, '**/{install,bundlers}.e2e.test.ts'],
      testTimeout: 180_000,
      hookTimeout: 180_000,
    },
  },
];
