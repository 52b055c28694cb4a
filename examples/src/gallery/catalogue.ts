import { type BackEndName, backEnd } from '../kit/back-end.ts';
import type { Scene } from './stage.ts';

interface About {
  title: string;
  summary: string;
}

export interface Example extends About {
  name: string;
  chapter: string;
  /** Its address, once `scripts/pictures.js` has drawn it. */
  thumbnail: string | undefined;
  /** It draws in another renderer's context, which is WebGL2. */
  isHosted: boolean;
  /** Its back end, until the visitor chooses one. */
  prefers: BackEndName;
  load(): Promise<Scene>;
  loadSource(): Promise<string>;
}

/** The order of the menu. A scene that is not named here goes at the end. */
const CHAPTERS: Record<string, string[]> = {
  Showcase: [
    'still-life',
    'aquarium',
    'machine',
    'pool',
    'bubbles',
    'stained-glass',
    'particles',
    'campfire',
    'squall',
    'meadow',
    'game',
    'crowd',
    'viewer',
  ],
  Basics: ['windows', 'depth-mask', 'pyramid', 'concave', 'blending'],
  'Going further': ['techniques', 'glass', 'fade', 'linear-light', 'debug-views', 'materials', 'picking'],
  Embedding: ['own-world', 'host-regl', 'host-three', 'two-engines', 'snapshot', 'plugin', 'worker'],
};

const HOSTED = ['host-regl', 'host-three'];
const BEST_ON_WEBGPU = ['machine'];

const GALLERY_IMPORT = "import { createEngine } from '../kit/back-end.ts';";
const REAL_IMPORTS: Record<BackEndName, string> = {
  webgl2: "import { createEngine } from 'pellucid/core';",
  webgpu: "import { createWebGpuEngine as createEngine } from 'pellucid/webgpu';",
};

const abouts = import.meta.glob<About>('../scenes/*.ts', { import: 'default', query: '?about', eager: true });
const scenes = import.meta.glob<Scene>('../scenes/*.ts', { import: 'default' });
const sources = import.meta.glob<string>(['../scenes/*.ts', '../{game,machine}/*.ts'], {
  import: 'default',
  query: '?raw',
});
const thumbnails = import.meta.glob<string>('./thumbnails/*.webp', {
  import: 'default',
  query: '?no-inline',
  eager: true,
});

/** The scene's file, then those in the folder of its name. Imports are shown as an installed engine takes them. */
async function loadSource(name: string): Promise<string> {
  const parts = Object.keys(sources).filter((path) => path.startsWith(`../${name}/`));
  const entry = `../${name}/${name}.ts`;
  parts.sort((a, b) => Number(b === entry) - Number(a === entry));
  const texts = await Promise.all([
    sources[`../scenes/${name}.ts`](),
    ...parts.map(async (path) => `// ───── ${path.slice('../'.length)} ─────\n\n${await sources[path]()}`),
  ]);
  return texts.join('\n').replaceAll('@pellucid/', 'pellucid/').replaceAll(GALLERY_IMPORT, REAL_IMPORTS[backEnd.name]);
}

const order = Object.values(CHAPTERS).flat();
const rankOf = ({ name }: Example): number => (order.includes(name) ? order.indexOf(name) : order.length);

export const examples: Example[] = Object.entries(abouts)
  .map(([path, about]) => {
    const name = path.slice('../scenes/'.length, -'.ts'.length);
    const chapter = Object.keys(CHAPTERS).find((title) => CHAPTERS[title].includes(name)) ?? 'More';
    const thumbnail = thumbnails[`./thumbnails/${name}.webp`];
    const isHosted = HOSTED.includes(name);
    const prefers: BackEndName = BEST_ON_WEBGPU.includes(name) ? 'webgpu' : 'webgl2';
    return {
      ...about,
      name,
      chapter,
      thumbnail,
      isHosted,
      prefers,
      load: scenes[path],
      loadSource: () => loadSource(name),
    };
  })
  .toSorted((a, b) => rankOf(a) - rankOf(b));
