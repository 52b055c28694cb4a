import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { findChromium } from './chromium.js';
import { ROOT } from './paths.js';

/** Longer than any test may take. A page that is blocked cannot time its own test out. */
const STALL_MS = 200_000;
const MAX_ATTEMPTS = 2;
const VITEST = `${ROOT}node_modules/vitest/vitest.mjs`;

// Found once, so that two processes do not both set out to install it.
const CHROME_BIN = findChromium();

/** Gives 'passed', 'failed', or 'stalled' if Vitest fell silent and was stopped. */
async function attempt(args, env) {
  const child = spawn(process.execPath, [VITEST, 'run', '--reporter=dot', ...args], {
    cwd: ROOT,
    env: { ...process.env, CHROME_BIN, ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const watchdog = setTimeout(() => child.kill('SIGKILL'), STALL_MS);
  child.stdout.on('data', () => watchdog.refresh()).pipe(process.stdout);
  const [code] = await once(child, 'exit');
  clearTimeout(watchdog);
  if (child.killed) return 'stalled';
  return code === 0 ? 'passed' : 'failed';
}

/** Runs Vitest on some projects. A run in which the browser hangs is started again. One that fails is not. */
export async function passes(projects, args = [], env = {}) {
  const all = [...projects.map((name) => `--project=${name}`), ...args];
  for (let count = 1; count <= MAX_ATTEMPTS; count++) {
    const outcome = await attempt(all, env);
    if (outcome !== 'stalled') return outcome === 'passed';
    console.warn(`\nNo word for ${STALL_MS / 1000} s from "vitest ${all.join(' ')}", in attempt ${count}.`);
  }
  return false;
}
