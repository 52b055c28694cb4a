// Runs the pixel tests beside the others. Vitest would run them in turn, and compiling shaders keeps only one core busy.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { findChromium } from './chromium.js';
import { ROOT } from './paths.js';

/** Its own tests, and the quick ones that reach most of it. `npm run test:webgpu` runs all the files. */
const ON_WEBGPU = ['packages/webgpu', 'glsl-idioms', 'picking', 'sampling'];

// Found once, so that two processes do not both set out to install it.
const env = { ...process.env, CHROME_BIN: findChromium() };

async function passes(projects, files = []) {
  const args = ['vitest', 'run', '--reporter=dot', ...projects.map((name) => `--project=${name}`), ...files];
  const child = spawn('npx', args, { cwd: ROOT, env, stdio: 'inherit', shell: process.platform === 'win32' });
  return (await once(child, 'exit'))[0] === 0;
}

const theRest = async () => [await passes(['node', 'e2e']), await passes(['webgpu'], ON_WEBGPU)];

const results = await Promise.all([passes(['pixels']), theRest()]);
process.exitCode = results.flat().every(Boolean) ? 0 : 1;
