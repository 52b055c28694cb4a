import * as core from '@pellucid/core';
import * as particles from '@pellucid/particles';
import * as physical from '@pellucid/render-physical';
import * as transparency from '@pellucid/render-transparency';
import { expect, onTestFinished, test } from 'vitest';
import page from '../docs/recipes.md?raw';
import { radianceFile } from '../packages/render-physical/test/radiance-file.ts';
import { BLACK, BLUE, GREEN, RED, createCanvas, expectColor, readPicture } from '../test-kit/stage.ts';
import { canvasOf, paint } from '../test-kit/textures.ts';

const MODULES = { core, particles, 'render-physical': physical, 'render-transparency': transparency };
const AsyncFunction = (async () => {}).constructor;

const [setUp, ...recipes] = page
  .split(/^## /m)
  .map((section) => ({ title: section.split('\n')[0], code: section.match(/^```ts\n([^]*?)^```/m)[1] }));

const png = (picture) => canvasOf(picture).convertToBlob();
const FILES = {
  'splat.png': () => png(paint(4, 4, () => [0, 0, 255, 255])),
  'sprites.png': () => png(paint(8, 4, (x) => (x < 4 ? [255, 0, 0, 255] : [0, 0, 255, 255]))),
  'sky.hdr': () => new Blob([radianceFile(8, 4, () => BLUE)]),
};

function createVideo(color) {
  const pen = Object.assign(document.createElement('canvas'), { width: 16, height: 16 }).getContext('2d');
  const painting = setInterval(() => Object.assign(pen, { fillStyle: color }).fillRect(0, 0, 16, 16), 30);
  onTestFinished(() => clearInterval(painting));
  return Object.assign(document.createElement('video'), { muted: true, srcObject: pen.canvas.captureStream() });
}

/** Runs a recipe as it stands in the manual, but for its imports and the names of its files. */
async function cook(code, canvas = createCanvas()) {
  let source = `${setUp.code}${code}\nengine.stop();\nreturn engine;`
    .replace(/^import (\{.*\}) from 'pellucid\/(.*)';$/gm, "const $1 = modules['$2'];")
    .replaceAll(')!', ')')
    .replaceAll('import.meta.hot', 'hot');
  for (const [name, make] of Object.entries(FILES)) {
    if (source.includes(name)) source = source.replace(name, URL.createObjectURL(await make()));
  }
  const hot = { accept() {}, dispose: (callback) => (hot.reload = callback) };
  const ownPage = { querySelector: (tag) => (tag === 'canvas' ? canvas : createVideo('#00f')) };
  const engine = await new AsyncFunction('modules', 'document', 'hot', source)(MODULES, ownPage, hot);
  onTestFinished(() => engine.dispose());
  const draw = (dt = 0) => (engine.step(dt), readPicture(canvas));
  return { draw, hot, again: () => cook(code, canvas) };
}

const isNear = (color) => (pixel) => color.every((channel, k) => Math.abs(channel - pixel[k]) < 0.1);

const CHECKS = {
  'A fading character'({ draw }) {
    const [whole] = draw().centre;
    expectColor(draw(0.5).centre, [whole / 2]);
    expectColor(draw(1).centre, BLACK);
  },
  'A decal'({ draw }) {
    expect(draw().count(([r, , b]) => b > 0.5 && r < 0.2)).toBe(8 * 8);
  },
  'A murky tank'({ draw }) {
    const picture = draw();
    const [hero, murk] = [picture.centre, picture.at(50, 32)];
    expect([hero[0] > hero[1], hero[2] > 0.1, murk[1] > 0.3, murk[0] < murk[1] / 2]).toEqual([true, true, true, true]);
  },
  'A sky': ({ draw }) => expectColor(draw().at(2, 2), BLUE),
  'A HUD'({ draw }) {
    expectColor(draw().centre, GREEN);
    expect(draw().at(36, 36)[0]).toBeGreaterThan(0.5);
  },
  'A minimap'({ draw }) {
    expectColor(draw().at(56, 8), RED);
    expectColor(draw().at(50, 2), [0x20 / 255, 0x30 / 255, 0x40 / 255]);
    expectColor(draw().at(32, 16), BLACK);
  },
  'A label': ({ draw }) => expect(draw().count(([, , b], _, y) => b > 0.3 && y < 23)).toBeGreaterThan(15),
  'A health bar'({ draw }) {
    const picture = draw();
    // The edges lie at x = 18.1, 38.9 and 45.9. How much MSAA gives those three pixels depends on the rasteriser.
    for (let x = 17; x <= 46; x++) {
      const expected = x < 18 || x > 45 ? BLACK : x < 38 ? GREEN : [0.5, 0, 0];
      if (![18, 38, 45].includes(x)) expectColor(picture.at(x, 18), expected);
    }
  },
  'A trail'({ draw }) {
    for (let i = 0; i < 10; i++) draw(0.1);
    expect(draw().count(([r, , b]) => b > 0.4 && r < 0.1)).toBeGreaterThan(40);
  },
  Video: ({ draw }) => expect(draw().count(isNear(BLUE))).toBeGreaterThan(200),
  '2D sprites'({ draw }) {
    expectColor(draw().at(36, 32), RED);
    expectColor(draw().at(44, 32), BLUE);
  },
  'A post effect'({ draw }) {
    const [r, g, b] = draw().centre;
    expect([r > 0.3, g, b]).toEqual([true, r, r]);
  },
  async 'Hot reload'({ draw, hot, again }) {
    const before = draw().centre;
    hot.reload();
    expect(draw).toThrow('disposed');
    expect((await again()).draw().centre).toEqual(before);
  },
};

test.each(recipes)('the recipe works: $title', async ({ title, code }) => CHECKS[title](await cook(code)));
