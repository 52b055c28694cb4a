// Runs every scene of the gallery for a simulated minute and draws every frame. `-t name` chooses scenes, and
// `--webgpu` the other back end.
import { run } from './run.js';

const given = process.argv.slice(2);
const GALLERY_BACK_END = given.includes('--webgpu') ? 'webgpu' : 'webgl2';
const filters = given.filter((argument) => argument !== '--webgpu');
const args = ['vitest', 'run', '--project=e2e', '--reporter=verbose', 'gallery.e2e', ...filters];
run('npx', args, { env: { ...process.env, GALLERY_DRAWS: 'all', GALLERY_BACK_END } });
