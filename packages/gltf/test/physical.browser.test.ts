import { createEngine } from '@pellucid/core';
import { loadGltf } from '@pellucid/gltf';
import { physical } from '@pellucid/render-physical';
import { leanTransparency } from '@pellucid/render-transparency';
import { expect, onTestFinished, test } from 'vitest';
import { BLACK, BLUE, GREEN, RED, WHITE, createCanvas, createStage, expectColor } from '../../../test-kit/stage.ts';
import { SQUARE, concat, createGltf, createSquareGltf, encodeText, textured } from './fixtures/gltf.ts';
import { encodePng } from './fixtures/png.ts';

const toSrgb = (light) => (light < 0.0031308 ? light * 12.92 : 1.055 * light ** (1 / 2.4) - 0.055);
const toTexel = (color) => [...color.map((value) => value * 255), 255];
const QUARTERS = await encodePng([[RED, GREEN].map(toTexel), [BLUE, WHITE].map(toTexel)]);
const NEAREST = { magFilter: 9728, minFilter: 9728 };
const MATTE = {
  pbrMetallicRoughness: { metallicFactor: 0 },
  extensions: { KHR_materials_specular: { specularFactor: 0 } },
};

/** `show` replaces the model, whose square fills the picture. There is no light but the ambient one and the model's. */
function createViewer(ambient = 0) {
  const stage = createStage({ linearBlending: true, camera: { projection: 'orthographic', height: 2 } });
  const engine = stage.engine.use(physical());
  engine.spawn({ Light: { type: 'ambient', intensity: ambient } });
  let model;
  return async function show(file) {
    model?.dispose();
    model = await loadGltf(engine, file.glb());
    const instance = model.spawn({ Transform: { position: [0, 0, -3] } });
    return { ...stage.draw(), instance, warnings: model.warnings };
  };
}

function expectQuarters({ at }, colors) {
  [at(16, 16), at(48, 16), at(16, 48), at(48, 48)].forEach((actual, i) => expectColor(actual, colors[i]));
}

function addLight(file, light, node) {
  file.json.extensions = { KHR_lights_punctual: { lights: [light] } };
  file.root({ extensions: { KHR_lights_punctual: { light: 0 } }, ...node });
  return file;
}

test('emissive strength multiplies the map before any clamp, and a lost map leaves the surface dark', async () => {
  const show = createViewer();
  const glowing = (image) =>
    createSquareGltf((file) => ({
      emissiveFactor: [1, 1, 1],
      emissiveTexture: { index: file.texture(image) },
      extensions: { KHR_materials_emissive_strength: { emissiveStrength: 10 } },
    }));
  expectColor((await show(glowing(await encodePng([[[80, 40, 0, 255]]])))).centre, [231 / 255, 127 / 255, 0]);

  const damaged = concat([Uint8Array.of(0xab), encodeText('KTX 20'), Uint8Array.of(0xbb, 13, 10, 26, 10)]);
  const { centre, warnings } = await show(glowing(damaged));
  expectColor(centre, BLACK);
  expect(warnings).toEqual([expect.stringContaining('image 0 is a KTX2 image that is cut short')]);
});

test('the base colour and each map lie by their own set and transform', async () => {
  const file = createGltf();
  const index = file.texture(QUARTERS, NEAREST);
  const turned = { KHR_texture_transform: { rotation: Math.PI / 2 } };
  const material = {
    ...MATTE,
    pbrMetallicRoughness: { metallicFactor: 0, baseColorTexture: { index, texCoord: 2, extensions: turned } },
    emissiveFactor: [0, 1, 0],
    emissiveTexture: { index, texCoord: 1, extensions: { KHR_texture_transform: { offset: [0.5, 0] } } },
  };
  const uvs = () => file.accessor(SQUARE.uvs, 'VEC2');
  const TEXCOORD_0 = file.accessor(Array(8).fill(0), 'VEC2');
  file.show(file.square(material, { TEXCOORD_0, TEXCOORD_1: uvs(), TEXCOORD_2: uvs() }));
  // The base is blue, red, white and green, and the left half glows green.
  expectQuarters(await createViewer(1)(file), [[0, 1, 1], RED, WHITE, GREEN]);
});

test("a normal map leans along the file's tangents, or else along its coordinates", async () => {
  const show = createViewer();
  const image = await encodePng([[[218, 128, 218, 255]]]);
  async function brightnessWith(tangent) {
    const file = createGltf();
    const each = (values, type) => file.accessor(Array(4).fill(values).flat(), type);
    const attributes = { NORMAL: each([0, 0, 1], 'VEC3'), TANGENT: tangent && each(tangent, 'VEC4') };
    file.show(file.square({ ...MATTE, normalTexture: { index: file.texture(image) } }, attributes));
    // From 45° to the right.
    const rotation = [0, Math.sin(Math.PI / 8), 0, Math.cos(Math.PI / 8)];
    return (await show(addLight(file, { type: 'directional', intensity: Math.PI / 2 }, { rotation }))).centre;
  }
  expectColor(await brightnessWith(undefined), [toSrgb(0.5)]);
  expectColor(await brightnessWith([0, 1, 0, 1]), [toSrgb(0.25)]);
});

test('point and spot lights are in candela, with their colour, range and cone', async () => {
  const show = createViewer();
  const spot = { innerConeAngle: 0.1, outerConeAngle: 0.4 };
  const [inner, outer] = [Math.cos(0.1), Math.cos(0.4)];
  for (const light of [{ type: 'point' }, { type: 'point', range: 2.2 }, { type: 'spot', spot }]) {
    const node = { translation: [0, 0, 2], scale: [3, 3, 3] };
    const { at, instance } = await show(
      addLight(createSquareGltf(MATTE), { ...light, intensity: 10, color: [1, 0.5, 0] }, node),
    );
    expect(instance.lights).toHaveLength(1);
    for (const x of [32, 44, 52, 62]) {
      const distance = Math.hypot((x + 0.5) / 32 - 1, 1 / 64, 2);
      const cosine = 2 / distance;
      const cone = light.spot ? Math.min(Math.max((cosine - outer) / (inner - outer), 0), 1) ** 2 : 1;
      const window = Math.max(1 - (distance / (light.range ?? Infinity)) ** 4, 0);
      const arriving = ((10 / Math.PI) * cone * window * cosine) / distance ** 2;
      expectColor(at(x, 32), [arriving, arriving / 2, 0].map(toSrgb));
    }
  }
});

test('specular-glossiness reflects its specular colour, as sharply as its map says', async () => {
  const show = createViewer();
  const image = await encodePng([[255, 128].map((glossiness) => [255, 0, 255, glossiness])]);
  const file = createSquareGltf((inner) => ({
    extensions: {
      KHR_materials_pbrSpecularGlossiness: {
        diffuseFactor: [0, 0, 0, 1],
        specularFactor: [0.5, 1, 0],
        glossinessFactor: 0.8,
        specularGlossinessTexture: { index: inner.texture(image, NEAREST) },
      },
    },
  }));
  const { at, warnings } = await show(addLight(file, { type: 'directional', intensity: 0.02 }));
  // Head on, GGX gives F / (4π roughness⁴). A rough one gains a little from light that bounces twice.
  const peakOf = (roughness) => toSrgb((0.02 * 0.5) / (4 * Math.PI * roughness ** 4));
  expectColor(at(16, 32), [peakOf(0.2), 0, 0]);
  expectColor(at(48, 32), [peakOf(0.6), 0, 0]);
  expect(warnings).toEqual([]);
});

test('an unlit texture is placed under physical() as it is baked without', async () => {
  const file = createSquareGltf((inner) => textured(inner.texture(QUARTERS, NEAREST)));
  const KHR_texture_transform = { rotation: Math.PI / 2, offset: [0.5, 0], scale: [-1, 1] };
  file.json.materials[0].pbrMetallicRoughness.baseColorTexture.extensions = { KHR_texture_transform };
  const { engine, draw } = createStage();
  (await loadGltf(engine, file.glb())).spawn({ Transform: { position: [0, 0, -1] } });
  for (const picture of [draw(), await createViewer()(file)]) expectQuarters(picture, [GREEN, WHITE, RED, BLUE]);
});

test('under leanTransparency() glass is blended, and the warning says what would draw it', async () => {
  const engine = createEngine({ canvas: createCanvas() }).use(leanTransparency());
  onTestFinished(() => engine.dispose());
  const glass = { ...MATTE, extensions: { KHR_materials_transmission: { transmissionFactor: 1 } } };
  const model = await loadGltf(engine, createSquareGltf(glass).glb());
  const [mesh] = model.spawn().meshes;
  expect(engine.components.Transparency.opacity[mesh]).toBe(0.25);
  expect(model.warnings).toEqual([expect.stringContaining('Use transparency()')]);
  await expect(loadGltf(engine, '', { lights: 'yes' })).rejects.toThrow('true or false as lights');
});
