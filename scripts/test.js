// Runs the pixel tests beside the others. Vitest would run them in turn, and compiling shaders keeps only one core busy.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { findChromium } from './chromium.js';
import { ROOT } from './paths.js';

// Found once, so that two processes do not both set out to install it.
const env = { ...process.env, CHROME_BIN: findChromium() };

async function runProjects(projects) {
  const args = ['vitest', 'run', '--reporter=dot', ...projects.map((name) => `--project=${name}`)];
  const child = spawn('npx', args, { cwd: ROOT, env, stdio: 'inherit', shell: process.platform === 'win32' });
  return (await once(child, 'exit'))[0];
}

const codes = await Promise.all([['pixels'], ['node', 'e2e']].map(runProjects));
process.exitCode = codes.every((code) => code === 0) ? 0 : 1;
