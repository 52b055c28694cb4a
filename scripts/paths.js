import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** In build order: each package needs the types of those before it. */
export const PACKAGES = ['core', 'render-transparency', 'render-physical', 'animation', 'particles', 'gltf', 'webgpu'];

/** Vite aliases from package names to their sources, so that tests and examples need no build. */
export const sourceAliases = [
  { find: /^@pellucid\/([\w-]+)$/, replacement: join(ROOT, 'packages/$1/src/index.ts') },
  { find: /^@pellucid\/([\w-]+)\/([\w-]+)$/, replacement: join(ROOT, 'packages/$1/src/$2.ts') },
];
