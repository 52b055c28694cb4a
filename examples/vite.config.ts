import { readFileSync } from 'node:fs';
import { type Plugin, defineConfig } from 'vite';
import { sourceAliases } from '../scripts/paths.js';

/** `scene.ts?about` is the scene's opening comment, so that the menu can list scenes without loading them. */
const sceneComments: Plugin = {
  name: 'scene-comments',
  enforce: 'pre',
  load(id) {
    const [file, query] = id.split('?');
    if (!new URLSearchParams(query).has('about')) return;
    const comment = /^\/\*\*([^]*?)\*\//.exec(readFileSync(file, 'utf8'));
    if (!comment) this.error(`${file} must open with a /** comment */: its title, then what it shows.`);
    const [title, ...rest] = comment[1]
      .replace(/^ *\* ?/gm, '')
      .trim()
      .split('\n');
    return `export default ${JSON.stringify({ title, summary: rest.join(' ').trim() })};`;
  },
};

export default defineConfig({
  base: './',
  plugins: [sceneComments],
  resolve: { alias: sourceAliases },
  worker: { format: 'es' },
  build: { chunkSizeWarningLimit: 1000 },
});
