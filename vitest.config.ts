import { defineConfig } from 'vitest/config';
import { sourceAliases } from './scripts/paths.js';
import projects from './vitest.workspace.ts';

// Listed so that Vite does not discover them in mid-run and reload the page.
const BROWSER_DEPENDENCIES = ['bitecs', 'bitecs/serialization', 'gl-matrix', 'three', 'regl', 'regl/dist/regl.min.js'];

export const sharedConfig = (testProjects) =>
  defineConfig({
    resolve: { alias: sourceAliases },
    optimizeDeps: { include: BROWSER_DEPENDENCIES },
    test: { restoreMocks: true, projects: testProjects },
  });

export default () => sharedConfig(projects());
