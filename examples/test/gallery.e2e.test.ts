import { readFileSync, readdirSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { runLength } from '../../test-kit/length.ts';
import { exercise, makeDrawsOptional } from './exercise.js';
import { serveGallery } from './serve-gallery.js';

const SCENES = new URL('../src/scenes/', import.meta.url);
const names = readdirSync(SCENES).map((file) => file.replace(/\.ts$/, ''));
/** Set by `npm run test:gallery`. */
const DRAWS_ALL = process.env.GALLERY_DRAWS === 'all';
/** Set by `npm run test:gallery -- --webgpu`. */
const backEnd = process.env.GALLERY_BACK_END ?? 'webgl2';
const REAL_IMPORTS = {
  webgl2: "{ createEngine } from 'pellucid/core'",
  webgpu: "{ createWebGpuEngine as createEngine } from 'pellucid/webgpu'",
};
/** Their first picture costs a software rasteriser ten seconds or more, so only `npm run test:gallery` draws it. */
const SLOW_TO_DRAW = ['still-life', 'aquarium', 'pool', 'bubbles', 'machine'];
/** A minute of these is slow even undrawn, so `npm run test:slow` leaves it to the longer commands. */
const SLOW_TO_RUN = ['debug-views', 'game', 'squall', 'still-life', 'techniques', 'viewer'];
const quickNames = names.filter((name) => DRAWS_ALL || !SLOW_TO_RUN.includes(name));
const PHONE = { viewport: { width: 320, height: 400 } };
const CANVASES_ALONE = `
  body * { visibility: hidden !important; background: none !important }
  #stage canvas { visibility: visible !important }`;

let gallery;
beforeAll(async () => void (gallery = await serveGallery()));
afterAll(() => gallery?.close());

/** For each canvas on the stage, the share of its pixels that are not of its commonest colour. Blank is 0. */
async function paintedShares(page) {
  const png = await page.screenshot({ style: CANVASES_ALONE });
  return page.evaluate(async (base64) => {
    const image = await createImageBitmap(await (await fetch(`data:image/png;base64,${base64}`)).blob());
    const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
    context.drawImage(image, 0, 0);
    return Array.from(document.querySelectorAll('#stage canvas'), (canvas) => {
      const { x, y, width, height } = canvas.getBoundingClientRect();
      const pixels = new Uint32Array(context.getImageData(x + 2, y + 2, width - 4, height - 4).data.buffer);
      const counts = new Map();
      for (const pixel of pixels) counts.set(pixel, (counts.get(pixel) ?? 0) + 1);
      return 1 - [...counts.values()].reduce((a, b) => Math.max(a, b)) / pixels.length;
    });
  }, png.toString('base64'));
}

function drop(page, name, text) {
  return page.evaluate(
    (file) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([file.text], file.name));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
    },
    { name, text },
  );
}

test.each(runLength(quickNames, names))(
  '%s draws at phone width, lasts a minute of use, and shows its source',
  { timeout: DRAWS_ALL ? 3_600_000 : 180_000 },
  async (name) => {
    const isDrawn = DRAWS_ALL || !SLOW_TO_DRAW.includes(name);
    const scene = await (isDrawn
      ? gallery.open(name, { ...PHONE, backEnd, prelude: makeDrawsOptional })
      : openUndrawn(name));
    const { page, step, errors, warnings } = scene;
    async function expectPicture() {
      const shares = await paintedShares(page);
      expect(shares).not.toEqual([]);
      expect(Math.min(...shares)).toBeGreaterThan(0.05);
    }
    expect(await page.inputValue('#back-end')).toBe(name.startsWith('host-') ? 'webgl2' : backEnd);
    if (isDrawn) await expectPicture();
    // A minute of the whole crowd is slow even undrawn. Its slider still goes to both ends.
    if (name === 'crowd' && !DRAWS_ALL) await scene.control('entities', 10_000);
    // So is a minute of peeling the machine. Its menu still goes through every technique.
    if (name === 'machine' && !DRAWS_ALL) await scene.control('technique', 'sorted');
    await exercise(scene, DRAWS_ALL);
    if (isDrawn) await step().then(expectPicture);
    expect(await page.locator('#message.error').allTextContents()).toEqual([]);
    expect(await page.evaluate(() => document.body.scrollWidth)).toBe(PHONE.viewport.width);
    await page.dispatchEvent('#source-button', 'click');
    const source = readFileSync(new URL(`${name}.ts`, SCENES), 'utf8')
      .replaceAll('@pellucid/', 'pellucid/')
      .replace("{ createEngine } from '../kit/back-end.ts'", REAL_IMPORTS[backEnd]);
    expect((await page.textContent('#source:not(:empty)')).slice(0, source.length)).toBe(source);
    expect([...errors, ...warnings]).toEqual([]);
    await page.close();
  },
);

/** Opens a scene for the sake of the page around it, and draws nothing. */
const openUndrawn = (name, viewport = PHONE.viewport) =>
  gallery.open(name, { viewport, prelude: `(${makeDrawsOptional})(); globalThis.dropsDraws = true;` });

/** The pairs of these elements that overlap. */
async function collisions(page, ...selectors) {
  const boxes = await Promise.all(selectors.map((selector) => page.locator(selector).boundingBox()));
  const isBefore = (a, b) => a.x + a.width <= b.x + 0.5 || a.y + a.height <= b.y + 0.5;
  return boxes.flatMap((a, i) =>
    boxes.slice(0, i).flatMap((b, j) => (isBefore(a, b) || isBefore(b, a) ? [] : `${selectors[j]}, ${selectors[i]}`)),
  );
}

const SMALL_SCREENS = [
  { width: 960, height: 540 },
  { width: 390, height: 844 },
];

const contextOf = (page) =>
  page.evaluate(() => ['webgl2', 'webgpu'].find((kind) => document.querySelector('#stage canvas').getContext(kind)));
const hasFetchedWebGpu = (page) =>
  page.evaluate(async () => {
    const scripts = performance.getEntriesByType('resource').filter(({ name }) => name.endsWith('.js'));
    const texts = await Promise.all(scripts.map(async ({ name }) => (await fetch(name)).text()));
    return texts.some((text) => text.includes('requestAdapter'));
  });

test('the switch changes the back end, keeps it in the address, and alone fetches WebGPU', async () => {
  const { page, step, errors, warnings } = await gallery.open('blending', { ...PHONE, backEnd: null });
  expect(await contextOf(page)).toBe('webgl2');
  expect(await hasFetchedWebGpu(page)).toBe(false);

  await page.selectOption('#back-end', 'webgpu');
  await page.waitForURL(/scene=blending.*backend=webgpu/);
  await page.evaluate(() => gallery.ready);
  await step();
  expect(await contextOf(page)).toBe('webgpu');
  expect(await hasFetchedWebGpu(page)).toBe(true);
  expect((await paintedShares(page))[0]).toBeGreaterThan(0.05);
  expect(await page.textContent('#back-end-note')).toBe('');
  await page.dispatchEvent('#source-button', 'click');
  expect(await page.textContent('#source:not(:empty)')).toContain(REAL_IMPORTS.webgpu);

  const address = await page.getAttribute('#menu a[href*=host-regl]', 'href');
  expect(address).toContain('backend=webgpu');
  await page.goto(new URL(`${address}&paused`, page.url()).href);
  await page.evaluate(() => gallery.ready);
  expect(await page.textContent('#back-end-note')).toContain('stays on WebGL2');
  expect(await page.isDisabled('#back-end')).toBe(true);
  expect([...errors, ...warnings]).toEqual([]);
  await page.close();
});

test('the machine opens on WebGPU with linked lists, and comes apart', async () => {
  const { page, step, control, picture, errors, warnings } = await gallery.open('machine', { ...PHONE, backEnd: null });
  const reading = async (name) =>
    Number((await page.textContent(`#stats div:has(dt:text-is("${name}")) dd`)).replaceAll(',', ''));
  expect(await contextOf(page)).toBe('webgpu');
  expect(await page.locator('#controls select').inputValue()).toBe('linked-list');
  const apart = await picture();
  await control('exploded view', 0);
  await step(1, 0);
  expect((await picture()).equals(apart)).toBe(false);
  expect((await paintedShares(page))[0]).toBeGreaterThan(0.05);
  await step(1, 0);
  expect(await reading('parts')).toBeGreaterThan(400);
  expect(await reading('fragments')).toBeGreaterThan(10_000);
  expect([...errors, ...warnings]).toEqual([]);
  await page.close();
});

test.each(['blending', 'worker'])('without WebGPU, %s falls back to WebGL2 and says so', async (name) => {
  const prelude = () => delete Object.getPrototypeOf(navigator).gpu;
  const { page, errors } = await gallery.open(name, { ...PHONE, backEnd: 'webgpu', prelude });
  expect(await page.innerText('#back-end-note')).toContain('WebGPU is not available');
  expect(await page.inputValue('#back-end')).toBe('webgl2');
  expect((await paintedShares(page))[0]).toBeGreaterThan(0.05);
  expect(errors).toEqual([]);
  await page.close();
});

test('the crowd opens with the number in its title', async () => {
  const { page } = await openUndrawn('crowd');
  const count = await page.evaluate(() => gallery.gui.controllers[0].getValue());
  expect(await page.textContent('#title')).toBe(`A crowd of ${count.toLocaleString('en')}`);
  await page.close();
});

test("a technique's time is its own, and open controls leave the picture free", async () => {
  const { page, step, control } = await openUndrawn('techniques');
  // A clock that moves only while the stopwatch waits for a pixel.
  const tickBy = (ms) =>
    page.evaluate((tick, now = 0) => {
      performance.now = () => now;
      WebGL2RenderingContext.prototype.readPixels = (...args) => void (now += args[6].length === 4 ? tick : 0);
    }, ms);
  await tickBy(3);
  await step(15);
  await control('first', 'weighted');
  await tickBy(7);
  await step();
  expect(await page.locator('figcaption').allTextContents()).toEqual([
    expect.stringContaining('weighted: 7.0 ms'),
    expect.stringContaining('exact: 3.0 ms'),
  ]);

  await page.evaluate(() => void gallery.gui.open());
  for (const size of SMALL_SCREENS) {
    await page.setViewportSize(size);
    expect(await collisions(page, '#stage', '#controls')).toEqual([]);
  }
  await page.close();
});

test('the game fits small screens, names no keys to a finger, and shows all its source', async () => {
  const { page } = await openUndrawn('game');
  for (const size of SMALL_SCREENS) {
    await page.setViewportSize(size);
    expect(await collisions(page, '.status', '.notice', '.shield', '#stats')).toEqual([]);
  }
  expect(await page.innerText('.notice')).toContain('Space');
  const browser = await page.context().newCDPSession(page);
  await browser.send('Emulation.setTouchEmulationEnabled', { enabled: true });
  await expect.poll(() => page.innerText('.notice')).toContain('Drag to walk');
  expect(await page.innerText('.notice')).not.toContain('Space');

  await page.dispatchEvent('#source-button', 'click');
  const source = await page.textContent('#source:not(:empty)');
  for (const part of ['function createGame', 'function advance', "from 'pellucid/core'"])
    expect(source).toContain(part);
  expect(source).not.toContain('@pellucid');
  await page.close();
});

test('the playground explains an illegal pair of factors, and recovers', async () => {
  const { page, control } = await gallery.open('blending', { ...PHONE, backEnd });
  await control('src', 'constant color');
  await control('dst', 'constant alpha');
  expect(await page.textContent('#message.error')).toContain("forbids src 'constant color' with dst 'constant alpha'");
  await control('dst', 'one');
  expect(await page.textContent('#message.note')).toContain('"dst": "one"');
  await page.close();
});

test("the viewer shows the names in a user's files as text", async () => {
  const { page, step, errors } = await gallery.open('viewer', { ...PHONE, backEnd });
  const triangle = Buffer.from(new Float32Array([0, 0, 0, 1, 0, 0, 0, 1, 0]).buffer).toString('base64');
  const modelWith = (uri) =>
    JSON.stringify({
      asset: { version: '2.0' },
      extensionsUsed: ['<u>extension</u>'],
      scenes: [{ nodes: [0] }],
      nodes: [{ name: '<b>node</b>', mesh: 0 }],
      meshes: [{ primitives: [{ attributes: { POSITION: 0 }, material: 0 }] }],
      materials: [{ alphaMode: 'BLEND', pbrMetallicRoughness: { baseColorFactor: [1, 0, 0, 0.5] } }],
      accessors: [{ bufferView: 0, componentType: 5126, count: 3, type: 'VEC3', min: [0, 0, 0], max: [1, 1, 0] }],
      bufferViews: [{ buffer: 0, byteLength: 36 }],
      buffers: [{ uri, byteLength: 36 }],
    });
  const message = () => page.textContent('#message');
  const meshes = () => step().then(() => page.textContent('#stats div:has-text("meshes") dd'));

  await drop(page, '<i>file.gltf', modelWith(`data:application/octet-stream;base64,${triangle}`));
  await expect.poll(message, { timeout: 60_000 }).toContain('<i>file.gltf: <b>node</b>');
  expect(await message()).toContain('<u>extension</u> is ignored');
  expect(await page.locator('#message *').count()).toBe(0);
  // The sky, the floor and the triangle.
  expect(await meshes()).toBe('3');

  await drop(page, 'broken.gltf', modelWith('<s>missing.bin'));
  await expect.poll(message, { timeout: 60_000 }).toContain('"<s>missing.bin" is missing');
  expect(await page.locator('#message *').count()).toBe(0);
  expect(await meshes()).toBe('3');
  expect(errors).toEqual([]);
  await page.close();
});

test("the aquarium's tour, buttons and wheel each take the camera through the glass", async () => {
  const { page, step, control, errors } = await openUndrawn('aquarium');
  const isInWater = () => page.evaluate(() => gallery.scene.isInWater());
  expect(await isInWater()).toBe(false);
  await step(17, 1);
  expect(await isInWater()).toBe(true);
  await control('tour', false);
  for (const [button, endsInWater] of Object.entries({ 'look up': true, 'swim out': false })) {
    await control(button);
    await step(5, 1);
    expect(await isInWater()).toBe(endsInWater);
  }
  await page.dispatchEvent('#stage canvas', 'wheel', { deltaY: -3000 });
  await step();
  expect(await isInWater()).toBe(true);
  expect(errors).toEqual([]);
  await page.close();
});
