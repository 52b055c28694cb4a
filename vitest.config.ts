import { defineConfig } from 'vitest/config';
import { useLeanRegl } from './scripts/lean-regl.js';
import { sourceAliases } from './scripts/paths.js';
import projects from './vitest.workspace.ts';

// Listed so that Vite does not discover them in mid-run and reload the page.
const BROWSER_DEPENDENCIES = ['bitecs', 'bitecs/serialization', 'gl-matrix', 'three', 'regl'];

export const sharedConfig = (testProjects) =>
  defineConfig({
    plugins: [useLeanRegl],
    resolve: { alias: sourceAliases },
    optimizeDeps: { include: BROWSER_DEPENDENCIES },
    test: { restoreMocks: true, projects: testProjects },
  });

export default () => sharedConfig(projects());
