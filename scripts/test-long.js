// Runs the slow tests at their full length.
import { run } from './run.js';

const FILES = [
  'tangles.browser',
  'history.browser',
  'nothing-pops',
  'large-scenes',
  'host.browser',
  'soak.e2e',
  'install.e2e',
  'bundlers.e2e',
  'gallery.e2e',
];

run('npx', ['vitest', 'run', '--project=pixels', '--project=e2e', ...FILES, ...process.argv.slice(2)], {
  env: { ...process.env, VITE_LONG_RUNS: '1' },
});
