import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../scripts/paths.js';
import { run } from '../../scripts/run.js';

export const BENCH = join(ROOT, 'bench');

const readManifest = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

function isInstalled([name, version]) {
  const folder = join(BENCH, 'node_modules', name);
  return existsSync(folder) && readManifest(folder).version === version;
}

/** Installs the peers unless they are there at their pinned versions. */
export function installPeers() {
  if (Object.entries(readManifest(BENCH).dependencies).every(isInstalled)) return;
  // npm talks on stderr here, because stdout is for the results.
  run('npm', ['ci', '--ignore-scripts', '--no-audit', '--no-fund'], { cwd: BENCH, stdio: ['ignore', 2, 2] });
}
