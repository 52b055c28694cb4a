// Writes the README's pictures to docs/pictures, from the gallery. Name some to redo only those.
import { join } from 'node:path';
import { serveGallery } from '../examples/test/serve-gallery.js';
import { ROOT } from './paths.js';

const SIZES = {
  'still-life': [1280, 640],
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

const gallery = await serveGallery();
try {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SIZES)) {
    const [width, height] = SIZES[name] ?? SIZES.campfire;
    const { page, step, picture, errors } = await gallery.open(name, { viewport: { width, height } });
    await page.addStyleTag({ content: BARE });
    await step();
    // A time from one run on a software rasteriser would mislead.
    await page.$$eval('figcaption', (captions) => {
      for (const caption of captions) caption.textContent = caption.textContent.replace(/: [\d.]+ ms[^]*/, '');
    });
    if (errors.length > 0) throw new Error(`The scene '${name}' failed: ${errors.join('\n')}`);
    await picture({ path: join(ROOT, 'docs/pictures', `${name}.jpg`), quality: 86 });
    await page.close();
    console.log(`docs/pictures/${name}.jpg`);
  }
} finally {
  await gallery.close();
}
