import { loadGltf } from '@pellucid/gltf';
import { expect, test } from 'vitest';
import { createRandom } from '../../../test-kit/random.ts';
import { createStage } from '../../../test-kit/stage.ts';
import { createSquareGltf, textured } from './fixtures/gltf.ts';
import { GREY, GREY_ALPHA, PALETTE, RGB, RGBA, encodePng, packBits } from './fixtures/png.ts';

/** No multiple of 8, so that packed rows and interlacing end unevenly. */
const SIZE = 13;
const CHANNELS = { [GREY]: 1, [RGB]: 3, [PALETTE]: 1, [GREY_ALPHA]: 2, [RGBA]: 4 };
const DEPTHS = {
  [GREY]: [1, 2, 4, 8, 16],
  [RGB]: [8, 16],
  [PALETTE]: [1, 2, 4, 8],
  [GREY_ALPHA]: [8, 16],
  [RGBA]: [8, 16],
};

/** A random PNG, with the RGBA bytes that it stands for. */
async function createImage(type, depth, hasTrns, interlaced) {
  const random = createRandom(type * 100 + depth);
  // The low byte of 16 bits is one for which rounding and truncating agree.
  const sample = () => (depth === 16 ? (random.integer(256) * 257) ^ random.integer(8) : random.integer(2 ** depth));
  const toByte = (value) => Math.round((value * 255) / (2 ** depth - 1));
  const pixel = () => Array.from({ length: CHANNELS[type] }, sample);
  const rows = Array.from({ length: SIZE }, () => Array.from({ length: SIZE }, pixel));
  const key = rows[0][0];
  rows[0][1] = [key[0] ^ 1, ...key.slice(1)];
  if (type === GREY_ALPHA || type === RGBA) rows[1].forEach((samples, x) => samples.splice(-1, 1, x << (depth - 8)));

  const palette = Array.from({ length: type === PALETTE ? 2 ** depth : 0 }, () =>
    [0, 0, 0].map(() => random.integer(256)),
  );
  // A tRNS chunk may be shorter than the palette.
  const alphas = hasTrns ? palette.slice(1).map((_, index) => (index * 85 + 1) % 256) : [];
  // glTF, like the engine, says to ignore a PNG's own gamma.
  const chunks = { gAMA: packBits([100_000], 32) };
  if (type === PALETTE) chunks.PLTE = palette.flat();
  if (hasTrns) chunks.tRNS = type === PALETTE ? alphas : packBits(key, 16);

  const texels = rows.flat().map((samples) => {
    if (type === PALETTE) return [...palette[samples[0]], alphas[samples[0]] ?? 255];
    const bytes = samples.map(toByte);
    const color = bytes.length < 3 ? [bytes[0], bytes[0], bytes[0]] : bytes.slice(0, 3);
    const isKey = hasTrns && samples.join() === key.join();
    return [...color, bytes.length % 2 === 0 ? bytes.at(-1) : isKey ? 0 : 255];
  });
  return { png: await encodePng(rows, { type, depth, interlaced, chunks }), texels };
}

/** Each shows a PNG over the whole canvas, and gives its entity and what to dispose. */
const ROUTES = {
  async loadTexture({ engine, pane }, png) {
    const texture = await engine.loadTexture(new Blob([png]));
    return [pane(-1, [1, 1, 1], undefined, { Mesh: { texture } }), texture];
  },
  async loadGltf({ engine }, png) {
    const model = await loadGltf(engine, createSquareGltf((file) => textured(file.texture(png))).glb());
    return [model.spawn({ Transform: { position: [0, 0, -1] } }).meshes[0], model];
  },
};

const TYPES = Object.entries({ GREY, RGB, PALETTE, GREY_ALPHA, RGBA });

test.each(Object.keys(ROUTES).flatMap((route) => TYPES.map(([name, type]) => [name, route, type])))(
  '%s PNGs keep their exact colour and alpha through %s',
  async (_, route, type) => {
    const stage = createStage({ size: SIZE, clearColor: [0, 0, 0, 0] });
    const drawTexels = () => {
      const { bytes } = stage.draw();
      return Array.from({ length: SIZE * SIZE }, (__, i) => [...bytes.subarray(i * 4, i * 4 + 4)]);
    };
    const mayHaveTrns = type !== GREY_ALPHA && type !== RGBA;

    for (const depth of DEPTHS[type]) {
      for (let variant = 0; variant < (mayHaveTrns ? 4 : 2); variant++) {
        const [hasTrns, interlaced] = [variant >= 2, variant % 2 === 1];
        const what = JSON.stringify({ depth, hasTrns, interlaced });
        const { png, texels } = await createImage(type, depth, hasTrns, interlaced);
        const [entity, resource] = await ROUTES[route](stage, png);

        // An opaque mesh shows the colour of every texel, even of a clear one.
        expect(drawTexels(), what).toEqual(texels.map((texel) => [...texel.slice(0, 3), 255]));

        stage.engine.set(entity, { Transparency: {} });
        const premultiplied = texels.map(([r, g, b, a]) => [...[r, g, b].map((c) => (c * a) / 255), a]);
        const blended = drawTexels();
        expect(
          blended.map((texel) => texel[3]),
          what,
        ).toEqual(texels.map((texel) => texel[3]));
        const errors = blended.flatMap((texel, i) => texel.map((byte, k) => Math.abs(byte - premultiplied[i][k])));
        expect(Math.max(...errors), what).toBeLessThan(1);

        stage.engine.despawn(entity);
        resource.dispose();
      }
    }
  },
);
