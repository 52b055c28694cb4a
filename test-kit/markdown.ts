import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../scripts/paths.js';

/** The TypeScript samples of a Markdown file, given by its path from the repository's root. */
export const samplesIn = (path) =>
  Array.from(readFileSync(join(ROOT, path), 'utf8').matchAll(/^```ts\n([^]*?)^```/gm), ([, code]) => code);
