import { expect, test, vi } from 'vitest';
import { createRandom } from '../../../test-kit/random.ts';
import { createKtx2Reader } from '../src/images/ktx2.ts';
import { createGltf, createSquareGltf, textured } from './fixtures/gltf.ts';
import { encodeKtx2, texelsOf } from './fixtures/ktx2.ts';
import { read } from './fixtures/read.ts';

// Each damaged file costs a new transcoder, which a busy machine is slow to start.
vi.setConfig({ testTimeout: 60_000 });

const { signal } = new AbortController();
const QUARTERS = [
  [200, 40, 40, 255],
  [40, 200, 40, 128],
  [40, 40, 200, 0],
  [220, 220, 220, 255],
];
// Neither square nor made of whole blocks.
const [WIDTH, HEIGHT] = [18, 7];
const colorAt = (x, y) => QUARTERS[(x < 8 ? 0 : 1) + (y < 4 ? 0 : 2)];
const encode = (options) => encodeKtx2(WIDTH, HEIGHT, colorAt, options);
const FILES = {
  ETC1S: await encode({ isUASTC: false }),
  UASTC: await encode({ isUASTC: true, needSupercompression: false }),
  'UASTC with Zstandard': await encode({ isUASTC: true, needSupercompression: true }),
};
const ZSTANDARD = FILES['UASTC with Zstandard'];
const named = (bytes) => ({ label: '"bark.ktx2"', bytes });

function withWord(at, value, file = ZSTANDARD) {
  const bytes = Uint8Array.from(file);
  new DataView(bytes.buffer).setUint32(at, value, true);
  return bytes;
}

test.each([
  ['ETC1S', 1, 8],
  ['UASTC', 0, 0],
  ['UASTC with Zstandard', 2, 0],
])('%s gives its texels, upright and with their alpha', async (name, scheme, tolerance) => {
  expect(FILES[name][44]).toBe(scheme);
  const { data, ...rest } = await createKtx2Reader()(named(FILES[name]), signal);
  expect(rest).toEqual({ width: WIDTH, height: HEIGHT, premultiplied: false });
  const errors = Array.from(texelsOf(WIDTH, HEIGHT, colorAt), (byte, i) => Math.abs(byte - data[i]));
  expect(Math.max(...errors)).toBeLessThanOrEqual(tolerance);
});

test.each([
  ['is cut short at 50 bytes', ZSTANDARD.slice(0, 50)],
  [`should have ${ZSTANDARD.length} bytes`, ZSTANDARD.slice(0, -3)],
  ['holds Vulkan format 37', withWord(12, 37)],
  ['is not one flat picture', withWord(36, 6)],
  ['is packed by scheme 3', withWord(44, 3)],
  ['declares 2000000000 bytes of texels, and its size needs 160', withWord(96, 2e9)],
  ['is damaged', Uint8Array.from(ZSTANDARD).fill(7, -30)],
])('a file that %s is named, with a remedy', async (fault, bytes) => {
  await expect(createKtx2Reader()(named(bytes), signal)).rejects.toThrow(
    new RegExp(`^"bark.ktx2" is a KTX2 image that ${fault}.*Encode it again`),
  );
});

test.each([
  ['ETC1S', [3, 4], 8],
  ['UASTC', [5], 0],
])('%s with red and green in two slices gives both, and a normal map its blue', async (name, channels, tolerance) => {
  const bytes = await encodeKtx2(4, 4, () => [204, 204, 204, 128], { isUASTC: name === 'UASTC' });
  const descriptor = new DataView(bytes.buffer, bytes.byteOffset).getUint32(48, true);
  channels.forEach((channel, sample) => (bytes[descriptor + 31 + sample * 16] = channel));
  for (const [isNormalMap, blue] of [
    [false, 0],
    [true, 229],
  ]) {
    const { data } = await createKtx2Reader()(named(bytes), signal, isNormalMap);
    const errors = [204, 128, blue, 255].map((byte, k) => Math.abs(byte - data[k]));
    expect(Math.max(...errors)).toBeLessThanOrEqual(tolerance);
  }
});

test('no spoilt file harms the next one', async () => {
  const random = createRandom(5);
  const readKtx2 = createKtx2Reader();
  const failures = [];
  for (const file of Object.values(FILES)) {
    const sound = await readKtx2(named(file), signal);
    for (let i = 0; i < 12; i++) {
      const spoilt = withWord(28 + random.integer(file.length - 32), random.integer(2 ** 32), file);
      const [first, second] = await Promise.allSettled([spoilt, file].map((bytes) => readKtx2(named(bytes), signal)));
      if (first.reason) failures.push(first.reason.message);
      expect(second.value).toEqual(sound);
    }
  }
  expect(failures.length).toBeGreaterThan(5);
  for (const message of failures) expect(message).toContain('"bark.ktx2" is a KTX2 image that');
});

test('an abort ends the images that are still waiting', async () => {
  const controller = new AbortController();
  const readKtx2 = createKtx2Reader();
  const [first, second] = [0, 1].map(() => readKtx2(named(ZSTANDARD), controller.signal));
  await first;
  controller.abort();
  await expect(second).rejects.toBe(controller.signal.reason);
});

test('a size beyond the limit is refused before anything is transcoded', async () => {
  const file = createSquareGltf((inner) => textured(inner.texture(withWord(20, 20_000))));
  await expect(read(file.glb())).rejects.toThrow('20,000 pixels along a side of an image, and the limit is 16,384');
});

test('KHR_texture_basisu gives the image, unless the texture has one that needs no transcoder', async () => {
  const file = createGltf();
  file.json.extensionsRequired = ['KHR_texture_basisu'];
  const extensions = { KHR_texture_basisu: { source: file.add('images', { bufferView: file.view(ZSTANDARD) }) } };
  const source = file.add('images', { bufferView: file.view(Uint8Array.of(1)) });
  for (const texture of [{ extensions }, { source, extensions }]) {
    file.show(file.square(textured(file.add('textures', texture))));
  }
  const { textures, warnings } = await read(file.glb());
  expect([...textures.values()].map(({ bytes }) => bytes.length)).toEqual([ZSTANDARD.length, 1]);
  expect(warnings).toEqual([]);
});
