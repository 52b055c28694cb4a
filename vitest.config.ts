import { defineConfig } from 'vitest/config';
import { sourceAliases } from './scripts/paths.js';
import projects from './vitest.workspace.ts';

export default defineConfig({
  resolve: { alias: sourceAliases },
  // Listed so that Vite does not discover them in mid-run and reload the page.
  optimizeDeps: {
    include: ['bitecs', 'bitecs/serialization', 'gl-matrix', 'three', 'regl', 'regl/dist/regl.unchecked.js'],
  },
  test: { restoreMocks: true, projects: projects() },
});
