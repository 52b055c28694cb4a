import { loadGltf } from '@pellucid/gltf';
import { expect, test } from 'vitest';
import { BLACK, BLUE, GREEN, RED, WHITE, createStage, expectColor } from '../../../test-kit/stage.ts';
import { UNLIT, createGltf, createSquareGltf, textured } from './fixtures/gltf.ts';
import { encodePng } from './fixtures/png.ts';

const flat = (baseColorFactor, fields) => ({ pbrMetallicRoughness: { baseColorFactor }, extensions: UNLIT, ...fields });
const toTexel = (color) => [...color.map((value) => value * 255), 255];
const QUARTERS = await encodePng([[RED, GREEN].map(toTexel), [BLUE, WHITE].map(toTexel)]);
const NEAREST = { magFilter: 9728, minFilter: 9728 };
const HALF_TURN = [0, 1, 0, 0];

/** Shows a file at a distance at which its square fills the canvas. */
async function show(file, options) {
  const stage = createStage(options);
  const model = await loadGltf(stage.engine, file.glb());
  const instance = model.spawn({ Transform: { position: [0, 0, -1] } });
  return { ...stage, model, instance, picture: stage.draw() };
}

function expectQuarters({ at }, colors) {
  [at(16, 16), at(48, 16), at(16, 48), at(48, 48)].forEach((actual, i) => expectColor(actual, colors[i]));
}

test.each([
  ['OPAQUE ignores alpha', {}, RED],
  ['BLEND blends', { alphaMode: 'BLEND' }, [0.4, 0, 0.6]],
  ['MASK cuts away below 0.5', { alphaMode: 'MASK' }, BLUE],
  ['MASK is solid above its cutoff', { alphaMode: 'MASK', alphaCutoff: 0.3 }, RED],
  ['MASK with a cutoff of 0 keeps all', { alphaMode: 'MASK', alphaCutoff: 0 }, RED],
])('%s', async (_, fields, expected) => {
  const { picture } = await show(createSquareGltf(flat([1, 0, 0, 0.4], fields)), { clearColor: [0, 0, 1, 1] });
  expectColor(picture.centre, expected);
});

test('a cutoff above 1 cuts away even what is solid', async () => {
  const { picture } = await show(createSquareGltf(flat([1, 0, 0, 1], { alphaMode: 'MASK', alphaCutoff: 1.1 })));
  expectColor(picture.centre, BLACK);
});

test('factors and vertex colours are linear light, and their alphas multiply', async () => {
  const file = createGltf();
  const COLOR_0 = file.accessor(
    [0, 1, 2, 3].flatMap(() => [1, 0.214, 1, 0.5]),
    'VEC4',
  );
  file.show(file.square(flat([0.214, 1, 1, 0.8], { alphaMode: 'BLEND' }), { COLOR_0 }));
  expectColor((await show(file)).picture.centre, [0.2, 0.2, 0.4]);
});

test.each([
  ['a back face is culled', false, { rotation: HALF_TURN }, BLACK],
  ['a double-sided back face shows', true, { rotation: HALF_TURN }, RED],
  ['a negative scale keeps the front', false, { scale: [-1, 1, 1] }, RED],
  ['a mirroring matrix keeps the front', false, { matrix: [1, 0, 0, 0, 0, -1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1] }, RED],
])('%s', async (_, doubleSided, node, expected) => {
  expectColor((await show(createSquareGltf(flat([1, 0, 0, 1], { doubleSided }), node))).picture.centre, expected);
});

test('a texture is upright, and a matrix turns it', async () => {
  const material = (file) => textured(file.texture(QUARTERS, NEAREST));
  expectQuarters((await show(createSquareGltf(material))).picture, [RED, GREEN, BLUE, WHITE]);
  const matrix = [0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
  expectQuarters((await show(createSquareGltf(material, { matrix }))).picture, [GREEN, WHITE, RED, BLUE]);
});

test.each([
  ['repeats by default', {}, [RED, GREEN, BLUE, WHITE]],
  ['mirrors across', { wrapS: 33648 }, [GREEN, RED, WHITE, BLUE]],
  ['clamps downward', { wrapT: 33071 }, [BLUE, WHITE, BLUE, WHITE]],
])('a texture shifted by its whole size %s', async (_, wrap, expected) => {
  const file = createSquareGltf((inner) => textured(inner.texture(QUARTERS, { ...NEAREST, ...wrap })));
  file.json.materials[0].pbrMetallicRoughness.baseColorTexture.extensions = {
    KHR_texture_transform: { offset: [1, 1] },
  };
  expectQuarters((await show(file)).picture, expected);
});

test('a mesh without normals is lit flat, and an emissive one glows in the dark', async () => {
  const { engine, draw } = await show(createSquareGltf({ emissiveFactor: [0, 0, 0.214] }));
  const sun = engine.spawn({ Light: { type: 'directional', color: RED, intensity: 0.5 } });
  expectColor(draw().centre, [0.5, 0, 0.5]);
  engine.set(sun, { Transform: { rotation: HALF_TURN } });
  expectColor(draw().centre, [0, 0, 0.5]);
});

test('an emissive map says where the surface glows', async () => {
  const material = (file) => ({
    emissiveFactor: [1, 1, 0],
    emissiveTexture: { index: file.texture(QUARTERS, NEAREST) },
  });
  const { engine, draw } = await show(createSquareGltf(material));
  engine.spawn({ Light: { type: 'ambient', intensity: 0 } });
  expectQuarters(draw(), [RED, GREEN, BLACK, [1, 1, 0]]);
});

test('emissive strength multiplies the map before any clamp, for each material that shares it', async () => {
  const file = createGltf();
  const index = file.texture(await encodePng([[[80, 40, 0, 255]]]));
  [10, 2].forEach((emissiveStrength, i) => {
    const extensions = { KHR_materials_emissive_strength: { emissiveStrength } };
    const material = { emissiveFactor: [1, i ? 0.5 : 1, 1], emissiveTexture: { index }, extensions };
    file.show(file.square(material), { translation: [i * 2 - 1, 0, 0] });
  });
  const { engine, draw } = await show(file, { linearBlending: true });
  engine.spawn({ Light: { type: 'ambient', intensity: 0 } });
  const { at } = draw();
  expectColor(at(16, 32), [231 / 255, 127 / 255, 0]);
  expectColor(at(48, 32), [111 / 255, 40 / 255, 0]);
});

test('MASK with a cutoff of 0 shows a clear texel in its own colour', async () => {
  const image = await encodePng([[[255, 0, 0, 0], toTexel(GREEN)], [GREEN, GREEN].map(toTexel)]);
  const material = (file) => textured(file.texture(image, NEAREST), { alphaMode: 'MASK', alphaCutoff: 0 });
  const { picture } = await show(createSquareGltf(material), { linearBlending: true });
  expectQuarters(picture, [RED, GREEN, GREEN, GREEN]);
});

test('with linearBlending, midway between black and white vertices is byte 188', async () => {
  const file = createGltf();
  const COLOR_0 = file.accessor([BLACK, WHITE, WHITE, BLACK].flat(), 'VEC3');
  file.show(file.square(flat([1, 1, 1, 1]), { COLOR_0 }));
  expectColor((await show(file, { linearBlending: true, size: 63 })).picture.centre, Array(3).fill(188 / 255));
});

test.each([[[0, 0, 0]], [[1, 0, 1]], [[1e-30, 1e-30, 1e-30]], [[3, 3, 3]]])(
  'a skinned mesh follows its joint, though its own node has the scale %j',
  async (scale) => {
    const file = createGltf();
    const firstOnly = [0, 1, 2, 3].flatMap(() => [1, 0, 0, 0]);
    const skinning = {
      JOINTS_0: file.accessor(new Uint8Array(16), 'VEC4'),
      WEIGHTS_0: file.accessor(firstOnly, 'VEC4'),
    };
    const skin = file.add('skins', { joints: [file.root({ translation: [1, 1, 0] })] });
    file.show(file.square(flat([1, 0, 0, 1]), skinning), { skin, scale, translation: [-5, 0, 0] });
    const { picture, model } = await show(file);
    expectQuarters(picture, [BLACK, RED, BLACK, BLACK]);
    [1, 1, 0].forEach((part, axis) => expect(model.bounds.center[axis]).toBeCloseTo(part));
  },
);

test('every primitive of every GPU instance is drawn, in one draw call', async () => {
  const file = createGltf();
  const lower = file.accessor([-1, -3, 0, 1, -3, 0, 1, -1, 0, -1, -1, 0], 'VEC3');
  const attributes = {
    TRANSLATION: file.accessor([-1, 1, 0, 1, -1, 0], 'VEC3'),
    ROTATION: file.accessor(Int16Array.of(0, 0, 0, 32767, 0, 0, 32767, 0), 'VEC4', { normalized: true }),
  };
  file.root({
    mesh: file.mesh(file.square(flat([1, 0, 0, 1])), file.square(flat([0, 1, 0, 1]), { POSITION: lower })),
    scale: [0.5, 0.5, 0.5],
    extensions: { EXT_mesh_gpu_instancing: { attributes } },
  });
  const { picture, instance, engine } = await show(file);
  expectQuarters(picture, [RED, GREEN, GREEN, RED]);
  expect([instance.meshes.length, engine.stats.drawCalls]).toEqual([4, 1]);
});

test.each([
  ['perspective', { yfov: Math.PI / 2, znear: 0.1 }],
  ['orthographic', { xmag: 4, ymag: 4, znear: 0, zfar: 10 }],
])('a %s camera waits to be made active', async (type, lens) => {
  const file = createSquareGltf(flat([1, 0, 0, 1]));
  file.root({ camera: file.add('cameras', { type, [type]: lens }), translation: [0, 0, 4] });
  const { engine, camera, instance, picture, draw } = await show(file);
  const isRed = ([red]) => red > 0.5;
  expect(picture.count(isRed)).toBe(64 * 64);
  engine.despawn(camera);
  engine.set(instance.cameras[0], { Camera: { active: true } });
  expect(draw().count(isRed)).toBe(16 * 16);
});

test('a hierarchy 10,000 deep is drawn and disposed', async () => {
  const file = createGltf();
  const step = { translation: [2 ** -13, 0, 0] };
  let node = file.add('nodes', { mesh: file.mesh(file.square(flat([1, 0, 0, 1]))) });
  for (let depth = 1; depth < 10_000; depth++) node = file.add('nodes', { ...step, children: [node] });
  file.root({ children: [node], translation: [1 - 9999 * 2 ** -13, 0, 0] });
  const { picture, model, draw } = await show(file);
  expectQuarters(picture, [BLACK, RED, BLACK, RED]);
  expect(model.bounds.center).toEqual([1, 0, 0]);
  model.dispose();
  expectQuarters(draw(), [BLACK, BLACK, BLACK, BLACK]);
});
