import { expect, it, onTestFinished, vi } from 'vitest';
import { GREEN, RED, WHITE, createStage, expectColor } from '../../../test-kit/stage.ts';
import { encodePng, packBits } from './fixtures/png.ts';

const GAMMA_OF_1 = { chunks: { gAMA: packBits([100_000], 32) } };
const opaque = (color) => [...color.map((part) => part * 255), 255];
const addressOf = (png) => `data:image/png;base64,${btoa(String.fromCharCode(...png))}`;

async function decoded(attributes) {
  const image = Object.assign(new Image(), attributes);
  await image.decode();
  return image;
}

function show({ pane, draw }, texture) {
  pane(-1, WHITE, undefined, { Mesh: { texture } });
  return draw();
}

const TEXELS = [
  [
    [128, 128, 255, 255],
    [10, 200, 77, 0],
  ],
  [
    [64, 33, 7, 3],
    [250, 1, 129, 128],
  ],
];
const AS_OPAQUE = TEXELS.flat().flatMap((texel) => texel.with(3, 255));

it('an <img> keeps its texels, whatever its gamma and its alpha', async () => {
  const stage = createStage({ size: 2 });
  const image = await decoded({ src: addressOf(await encodePng(TEXELS, GAMMA_OF_1)) });
  expect([...show(stage, stage.engine.createTexture(image)).bytes]).toEqual(AS_OPAQUE);
});

it('so does a texture that WebKit loads, through an <img>', async () => {
  const stage = createStage({ size: 2 });
  vi.spyOn(navigator, 'userAgent', 'get').mockReturnValue('AppleWebKit/605.1.15 Safari/605.1.15');
  const texture = await stage.engine.loadTexture(new Blob([await encodePng(TEXELS, GAMMA_OF_1)]));
  expect([...show(stage, texture).bytes]).toEqual(AS_OPAQUE);
});

it.each([
  [2100, 2],
  [2, 2100],
])('an <img> of %i × %i arrives whole', async (width, height) => {
  const stage = createStage();
  const rows = Array.from({ length: height }, (_, y) =>
    Array.from({ length: width }, (__, x) => opaque(Math.max(x, y) < 2060 ? RED : GREEN)),
  );
  const image = await decoded({ src: addressOf(await encodePng(rows)) });
  const { at } = show(stage, stage.engine.createTexture(image, { filter: 'nearest', mipmaps: false }));
  [RED, RED, GREEN].forEach((color, i) => expectColor(at([0, 62, 63][i], [0, 62, 63][i]), color));
});

const HALVES = Array(4).fill([RED, RED, GREEN, GREEN].map(opaque));

function expectHalves(image) {
  const stage = createStage();
  const texture = stage.engine.createTexture(image);
  const { at } = show(stage, texture);
  expectColor(at(2, 60), RED);
  expectColor(at(61, 60), GREEN);
  return texture;
}

it.each(['2x', '0.5x', '4w'])('an <img> with a srcset of %s gives its whole file', async (descriptor) => {
  const image = await decoded({ sizes: '2px', srcset: `${addressOf(await encodePng(HALVES))} ${descriptor}` });
  expectHalves(image);
});

it('so does one in a <picture>, and one whose address has been revoked', async () => {
  const address = URL.createObjectURL(new Blob([await encodePng(HALVES)], { type: 'image/png' }));
  const picture = document.body.appendChild(document.createElement('picture'));
  onTestFinished(() => picture.remove());
  picture.innerHTML = `<source srcset="${address} 2x"><img>`;
  const image = picture.querySelector('img');
  await new Promise((resolve) => (image.onload = resolve));
  URL.revokeObjectURL(address);
  expectHalves(image);
});

it('a vector image is taken at its own size, whatever the page gives it', async () => {
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8" viewBox="0 0 2 2">
    <rect width="1" height="2" fill="red"/><rect x="1" width="1" height="2" fill="lime"/></svg>`;
  const image = await decoded({ src: `data:image/svg+xml,${encodeURIComponent(svg)}`, width: 20, height: 20 });
  expect(expectHalves(image).width).toBe(8);
});
