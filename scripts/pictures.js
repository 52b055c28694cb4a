// Writes the README's pictures to docs/pictures, from the gallery, or with --thumbnails those of the gallery's menu.
// Name some scenes to redo only those.
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { serveGallery } from '../examples/test/serve-gallery.js';
import { ROOT } from './paths.js';

const SIZES = {
  'still-life': [1280, 640],
  aquarium: [1280, 640],
  machine: [1280, 640],
  pool: [800, 500],
  bubbles: [800, 500],
  'stained-glass': [1280, 640],
  particles: [800, 500],
  campfire: [800, 500],
  squall: [800, 500],
  meadow: [800, 500],
  game: [800, 500],
  techniques: [1280, 560],
};

/** Leaves the picture alone on the page. */
const BARE = 'body { display: block } body > main { height: 100vh } #menu, body > header, #controls { display: none }';

const CANVASES_ALONE = '#stage :not(canvas, figure), footer { visibility: hidden }';
/** Drawn at three times the size at which it is kept, which smooths it. */
const THUMBNAIL_VIEW = [384, 240];

/** The pool of linked lists grows by counts that come back from the GPU some frames late. */
async function letListsGrow({ page, step, picture }) {
  if ((await page.inputValue('#back-end')) !== 'webgpu') return;
  for (let frame = 0; frame < 3; frame++) await picture().then(() => step(1, 0));
}

async function writePicture(name, { page, picture }) {
  // A time from one run on a software rasteriser would mislead.
  await page.$$eval('figcaption', (captions) => {
    for (const caption of captions) caption.textContent = caption.textContent.replace(/: [\d.]+ ms[^]*/, '');
  });
  const path = `docs/pictures/${name}.jpg`;
  await picture({ path: join(ROOT, path), quality: 86 });
  return path;
}

async function writeThumbnail(name, { page, picture }) {
  const png = await picture({ style: CANVASES_ALONE });
  const webp = await page.evaluate(async (base64) => {
    const blob = await (await fetch(`data:image/png;base64,${base64}`)).blob();
    const image = await createImageBitmap(blob, { resizeWidth: 128, resizeHeight: 80, resizeQuality: 'high' });
    const canvas = Object.assign(document.createElement('canvas'), { width: image.width, height: image.height });
    canvas.getContext('2d').drawImage(image, 0, 0);
    return canvas.toDataURL('image/webp', 0.8).split(',')[1];
  }, png.toString('base64'));
  const path = `examples/src/gallery/thumbnails/${name}.webp`;
  writeFileSync(join(ROOT, path), webp, 'base64');
  return path;
}

const { values, positionals } = parseArgs({ options: { thumbnails: { type: 'boolean' } }, allowPositionals: true });
const scenes = readdirSync(join(ROOT, 'examples/src/scenes')).map((file) => file.replace(/\.ts$/, ''));
const all = values.thumbnails ? scenes : Object.keys(SIZES);

const gallery = await serveGallery();
try {
  for (const name of positionals.length > 0 ? positionals : all) {
    const [width, height] = values.thumbnails ? THUMBNAIL_VIEW : (SIZES[name] ?? SIZES.campfire);
    const scene = await gallery.open(name, { backEnd: null, viewport: { width, height } });
    await scene.page.addStyleTag({ content: BARE });
    await scene.step();
    await letListsGrow(scene);
    if (scene.errors.length > 0) throw new Error(`The scene '${name}' failed: ${scene.errors.join('\n')}`);
    console.log(await (values.thumbnails ? writeThumbnail : writePicture)(name, scene));
    await scene.page.close();
  }
} finally {
  await gallery.close();
}
