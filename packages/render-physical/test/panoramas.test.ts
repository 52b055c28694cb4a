import { describe, expect, it } from 'vitest';
import { createRandom } from '../../../test-kit/random.ts';
import { layOutAtlas } from '../src/environment/atlas.ts';
import { halfOf } from '../src/environment/halves.ts';
import { takeLamps } from '../src/environment/lamps.ts';
import { evenOut, shareOf, withMipmaps } from '../src/environment/panorama.ts';
import { isRadiance, readRadiance } from '../src/environment/radiance.ts';
import { ascii, directionAt, radianceFile } from './radiance-file.ts';

const patterned = (x, y) => [x < 5 ? 1 : 1 + x / 16, (y + 1) / 4, 0];
const lightOf = (width, height, lightAt) =>
  Float32Array.from(Array.from({ length: width * height }, (_, i) => lightAt(i % width, Math.floor(i / width))).flat());
const meanRed = (panorama) =>
  panorama.light.reduce(
    (sum, light, i) => (i % 3 ? sum : sum + light * shareOf(panorama, Math.floor(i / 3 / panorama.width))),
    0,
  );

describe('a Radiance file', () => {
  it.each([true, false])('is read exactly, with runs: %s', (hasRuns) => {
    expect(readRadiance(radianceFile(12, 3, patterned, { hasRuns })).light).toEqual(lightOf(12, 3, patterned));
  });

  it('may be stored from the bottom right', () => {
    const file = radianceFile(12, 3, (x, y) => patterned(11 - x, 2 - y), { size: '+Y 3 -X 12' });
    expect(readRadiance(file).light).toEqual(lightOf(12, 3, patterned));
  });

  it('may have the older runs, and Windows line ends', () => {
    const file = Uint8Array.from([...ascii('#?RGBE\r\n\r\n-Y 1 +X 259\r\n'), 128, 64, 0, 129, 1, 1, 1, 2, 1, 1, 1, 1]);
    expect(readRadiance(file).light).toEqual(lightOf(259, 1, () => [1, 0.5, 0]));
  });

  it.each([
    ['a byte order mark', '\xef\xbb\xbf#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n'],
    ['a blank line first', '\r\n#?RADIANCE\n\n'],
    ['a blank line among the others', '#?RADIANCE\n# Made by hand\n\nFORMAT=32-bit_rle_rgbe\n\n'],
    ['two blank lines', '#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n \n'],
    ['no blank line', '#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n'],
  ])('may have %s in its header', (_, header) => {
    const file = Uint8Array.from([...ascii(`${header}-Y 1 +X 1\n`), 128, 64, 0, 129]);
    expect([isRadiance(file), ...readRadiance(file).light]).toEqual([true, 1, 0.5, 0]);
  });

  it.each([true, false])('is refused wherever it is cut short, with runs: %s', (hasRuns) => {
    const file = radianceFile(12, 3, patterned, { hasRuns });
    for (let length = 2; length < file.length; length++) {
      expect(() => readRadiance(file.subarray(0, length)), `${length} bytes`).toThrow(/Download or export it again/);
    }
  });

  it('gives finite light or a remedy, whichever byte is spoilt', () => {
    const { between } = createRandom(7);
    for (let round = 0; round < 2000; round++) {
      const file = radianceFile(12, 3, patterned, { hasRuns: round % 2 === 0 });
      file[Math.floor(between(0, file.length))] = between(0, 256);
      let outcome = 'finite';
      try {
        if (!readRadiance(file).light.every(Number.isFinite)) outcome = 'not a number';
      } catch (error) {
        outcome = error.message;
      }
      expect(outcome).toMatch(/^finite$|export it/i);
    }
  });

  it.each([
    ['-Y 100000 +X 200000', /200,000 pixels along a side, and the limit is 16,384/],
    ['-Y 0 +X 0', /does not give its size/],
    ['+X 2 -Y 2', /column by column/],
  ])('is refused with the size %s', (size, message) => {
    expect(() => readRadiance(radianceFile(2, 2, patterned, { size }))).toThrow(message);
  });

  it('is shrunk as it is read, and keeps its light', () => {
    const panorama = readRadiance(radianceFile(5000, 2, (x) => [x === 77 ? 4096 : 0, 0, 0]));
    expect(panorama.width).toBe(4096);
    expect(meanRed(panorama)).toBeCloseTo(4096 / 5000, 4);
  });
});

it('mipmaps of any size keep the light over the sphere', () => {
  const { between } = createRandom(3);
  const panorama = { width: 75, height: 37, light: lightOf(75, 37, (_, y) => [between(0, y * y), 0, 0]) };
  const mean = meanRed(panorama);
  for (const level of withMipmaps(panorama)) {
    evenOut(level);
    expect(meanRed(level) / mean).toBeCloseTo(1, 4);
  }
});

it.each([
  [300, 100],
  [0, 128],
  [40, 0],
])('a sun at %i, %i becomes a lamp, and no light is lost', (sunX, sunY) => {
  const light = lightOf(512, 256, (x, y) => Array(3).fill(x === sunX && y === sunY ? 1e6 : 1));
  const panorama = { width: 512, height: 256, light };
  const mean = meanRed(panorama);
  const [lamp, ...others] = takeLamps(panorama);
  expect(others).toEqual([]);
  expect(light.reduce((most, value) => Math.max(most, value))).toBeLessThan(300);
  expect(meanRed(panorama) + lamp.power[0]).toBeCloseTo(mean, 3);
  directionAt(512, 256, sunX, sunY).forEach((part, k) => expect(lamp.toward[k]).toBeCloseTo(part, 5));
});

it('numbers become 16-bit floats', () => {
  expect([0, 2 ** -24, 2 ** -14, 1 / 3, 1, 65504, 1e9].map(halfOf)).toEqual([
    0, 1, 0x400, 0x3555, 0x3c00, 0x7bff, 0x7bff,
  ]);
});

it.each([48, 192, 768, 1024])('the cells of an atlas of size %i lie apart, within what every device holds', (size) => {
  const { width, height, cells } = layOutAtlas(size);
  const squares = Array.from({ length: cells.length / 4 }, (_, level) => cells.subarray(level * 4));
  expect(Math.max(width, height)).toBeLessThanOrEqual(2048);
  squares.forEach(([x, y, side], i) => {
    expect(x + side <= width && y + side <= height).toBe(true);
    for (const [u, v, other] of squares.slice(0, i)) expect(x >= u + other || y >= v + other).toBe(true);
  });
});
