// Runs the pixel tests in one of the browsers of browsers.js. Further arguments, such as a file filter, go to Vitest.
import { run } from './run.js';

const [name, ...args] = process.argv.slice(2);
run('npx', ['vitest', 'run', '--config=vitest.browsers.ts', ...args], { env: { ...process.env, TEST_BROWSER: name } });
