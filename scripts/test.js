// Runs one part of the tests. Further arguments, such as a file filter, go to Vitest.
import { SLOW_PIXEL_TESTS } from './slow-tests.js';
import { passes } from './vitest.js';

/** Its own tests, and the quick ones that reach most of it. */
const QUICK_ON_WEBGPU = ['packages/webgpu', 'glsl-idioms', 'embedding/picking', 'sampling', 'worst-shaders'];
/** Little is lost if one stalls. */
const WEBGPU_SHARDS = 6;

const [part, ...args] = process.argv.slice(2);

// Vitest would run the projects in turn, and compiling shaders keeps only one core busy.
const PARTS = {
  quick: () =>
    Promise.all([
      passes(['pixels'], [], { SKIP_SLOW_TESTS: '1' }),
      (async () => [await passes(['node']), await passes(['webgpu'], QUICK_ON_WEBGPU)])(),
    ]),
  slow: () => Promise.all([passes(['pixels'], SLOW_PIXEL_TESTS), passes(['e2e'])]),
  async webgpu() {
    if (args.length > 0) return [await passes(['webgpu'], args)];
    const results = [];
    for (let i = 1; i <= WEBGPU_SHARDS; i++) results.push(await passes(['webgpu'], [`--shard=${i}/${WEBGPU_SHARDS}`]));
    return results;
  },
};

process.exitCode = (await PARTS[part]()).flat().every(Boolean) ? 0 : 1;
