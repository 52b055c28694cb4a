// Runs every scene of the gallery for a simulated minute and draws every frame. `-t name` chooses scenes.
import { run } from './run.js';

const args = ['vitest', 'run', '--project=e2e', '--reporter=verbose', 'gallery.e2e', ...process.argv.slice(2)];
run('npx', args, { env: { ...process.env, GALLERY_DRAWS: 'all' } });
