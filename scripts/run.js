import { spawnSync } from 'node:child_process';
import { ROOT } from './paths.js';

/** Runs a command in the repository's root, showing its output, and tells whether it succeeded. */
export function succeeds(command, args, options) {
  // On Windows, npm and npx are batch files, which only a shell can start.
  const shell = process.platform === 'win32';
  return spawnSync(command, args, { cwd: ROOT, stdio: 'inherit', shell, ...options }).status === 0;
}

/** Like `succeeds`, but a failure ends this process too. */
export function run(command, args, options) {
  if (!succeeds(command, args, options)) process.exit(1);
}
