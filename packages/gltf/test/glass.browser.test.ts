import { loadGltf } from '@pellucid/gltf';
import { physical } from '@pellucid/render-physical';
import { expect, test } from 'vitest';
import { BLACK, WHITE, createStage, expectColor } from '../../../test-kit/stage.ts';
import { createSquareGltf } from './fixtures/gltf.ts';
import { encodePng } from './fixtures/png.ts';

const YELLOW = [1, 1, 0];
const NEAREST = { magFilter: 9728, minFilter: 9728 };
const toSrgb = (light) => 1.055 * light ** (1 / 2.4) - 0.055;

/** Yellow glass that reflects nothing, so that it is black wherever it is solid. */
const glass = ({ pbr, transmission, volume, ...fields } = {}) => ({
  pbrMetallicRoughness: { baseColorFactor: [...YELLOW, 1], metallicFactor: 0, roughnessFactor: 0, ...pbr },
  extensions: {
    KHR_materials_transmission: { transmissionFactor: 1, ...transmission },
    KHR_materials_ior: { ior: 1 },
    KHR_materials_volume: volume,
  },
  ...fields,
});

/** A map's left and right texels, the material that uses it, and what each half shows. */
const CASES = {
  'OPAQUE ignores alpha': [
    [255, 255, 255, 0],
    [255, 255, 255, 255],
    (map) => ({ pbr: { baseColorTexture: map } }),
    YELLOW,
    YELLOW,
  ],
  'the holes of MASK stay holes': [
    [255, 255, 255, 0],
    [255, 255, 255, 255],
    (map) => ({ pbr: { baseColorTexture: map }, alphaMode: 'MASK' }),
    WHITE,
    YELLOW,
  ],
  'BLEND covers by its alpha': [
    [255, 255, 255, 51],
    [255, 255, 255, 255],
    (map) => ({ pbr: { baseColorTexture: map }, alphaMode: 'BLEND' }),
    [1, 1, toSrgb(0.8)],
    YELLOW,
  ],
  'a transmission map makes it solid': [
    [0, 255, 255, 255],
    [128, 0, 0, 255],
    (map) => ({ transmission: { transmissionTexture: map } }),
    BLACK,
    [toSrgb(128 / 255), toSrgb(128 / 255), 0],
  ],
  'a metalness map makes it solid': [
    [0, 0, 255, 255],
    [255, 0, 0, 255],
    (map) => ({ pbr: { metallicFactor: 1, metallicRoughnessTexture: map } }),
    BLACK,
    YELLOW,
  ],
  'a volume absorbs by its thickness map': [
    [255, 0, 255, 255],
    [0, 255, 0, 255],
    (map) => ({
      volume: { thicknessFactor: 1, thicknessTexture: map, attenuationColor: [0.5, 1, 1], attenuationDistance: 0.5 },
    }),
    YELLOW,
    [toSrgb(0.25), 1, 0],
  ],
};

test.each([
  ['with', physical()],
  ['without', () => {}],
])('%s physical(), glass before a white wall follows its alpha mode and its maps', async (_, plugin) => {
  const { engine, pane, draw } = createStage({
    linearBlending: true,
    camera: { projection: 'orthographic', height: 2 },
  });
  engine.use(plugin).spawn({ Light: { type: 'ambient', intensity: 0 } });
  pane(-9, WHITE);
  for (const [name, [first, second, use, left, right]] of Object.entries(CASES)) {
    const image = await encodePng([[first, second]]);
    const file = createSquareGltf((inner) => glass(use({ index: inner.texture(image, NEAREST) })));
    const model = await loadGltf(engine, file.glb());
    model.spawn({ Transform: { position: [0, 0, -3] } });
    const { at } = draw();
    expect.soft(() => [left, right].forEach((color, i) => expectColor(at(16 + 32 * i, 32), color)), name).not.toThrow();
    model.dispose();
  }
});
