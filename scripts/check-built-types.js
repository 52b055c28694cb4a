// A declaration that is marked internal is left out of the build, which breaks any other that names it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './paths.js';
import { run } from './run.js';

const { exports } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const AS_IN_A_GAME = ['--ignoreConfig', '--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2022'];

run('npx', ['tsc', ...AS_IN_A_GAME, ...Object.values(exports).map(({ types }) => types)]);
