import { expect, test } from 'vitest';
import { createDracoGltf, createMeshoptGltf } from './fixtures/compressed.ts';
import { SQUARE, bytesOf, concat, createGltf, textured } from './fixtures/gltf.ts';
import { read, readShape, rounded } from './fixtures/read.ts';

/** The shape of a file whose one primitive `build` makes. */
function shapeOf(build, node) {
  const file = createGltf();
  file.show(build(file), node);
  return readShape(file.glb());
}
const mapped = (file, info) => ({
  pbrMetallicRoughness: { baseColorTexture: { index: file.texture(Uint8Array.of(1)), ...info } },
});

test('interleaved attributes of different types', async () => {
  const shape = await shapeOf((file) => {
    const vertices = [0, 1, 2].flatMap((i) => [bytesOf(Float32Array.of(i, 2 * i, 7)), [255, 0, 255, 51 * i]]);
    const shared = { bufferView: file.view(concat(vertices), { byteStride: 16 }), count: 3 };
    const color = { type: 'VEC4', componentType: 5121, normalized: true, byteOffset: 12 };
    return {
      attributes: {
        POSITION: file.add('accessors', { ...shared, type: 'VEC3', componentType: 5126 }),
        COLOR_0: file.add('accessors', { ...shared, ...color }),
      },
    };
  });
  expect([...shape.positions]).toEqual([0, 0, 7, 1, 2, 7, 2, 4, 7]);
  expect(rounded(shape.colors)).toEqual([1, 0, 1, 0, 1, 0, 1, 0.2, 1, 0, 1, 0.4]);
  expect([...shape.indices]).toEqual([0, 1, 2]);
  expect(shape.normals).toBeUndefined();
});

test.each([
  ['data at an offset', [1, 1, 1, 2, 2, 2, 7, 8, 9]],
  ['nothing', [0, 0, 0, 0, 0, 0, 7, 8, 9]],
])('sparse values over %s', async (base, expected) => {
  const shape = await shapeOf((file) => {
    const dense = { bufferView: file.view(Float32Array.of(0, 1, 1, 1, 2, 2, 2, 3, 3, 3)), byteOffset: 4 };
    const sparse = {
      count: 1,
      indices: { bufferView: file.view(Uint8Array.of(2)), componentType: 5121 },
      values: { bufferView: file.view(Float32Array.of(7, 8, 9)) },
    };
    const accessor = { ...(base !== 'nothing' && dense), type: 'VEC3', componentType: 5126, count: 3, sparse };
    return { attributes: { POSITION: file.add('accessors', accessor) } };
  });
  expect([...shape.positions]).toEqual(expected);
});

test('quantized attributes, normalized or not', async () => {
  const shape = await shapeOf((file) => ({
    attributes: {
      POSITION: file.accessor(Int16Array.of(-300, 0, 0, 300, 0, 0, 0, 900, 0), 'VEC3'),
      NORMAL: file.accessor(Int8Array.of(0, 0, 127, 0, -128, 0, -127, 0, 0), 'VEC3', { normalized: true }),
      TEXCOORD_0: file.accessor(Uint16Array.of(0, 65535, 13107, 0, 0, 0), 'VEC2', { normalized: true }),
    },
    material: file.add('materials', textured(file.texture(Uint8Array.of(1)))),
  }));
  expect([...shape.positions]).toEqual([-300, 0, 0, 300, 0, 0, 0, 900, 0]);
  expect([...shape.normals]).toEqual([0, 0, 1, 0, -1, 0, -1, 0, 0]);
  expect(rounded(shape.uvs)).toEqual([0, 1, 0.2, 0, 0, 0]);
});

test.each([
  ['a strip', 5, undefined, [0, 1, 2, 1, 3, 2]],
  ['an indexed strip', 5, [3, 0, 2, 1], [3, 0, 2, 0, 1, 2]],
  ['a fan', 6, undefined, [1, 2, 0, 2, 3, 0]],
  ['an indexed fan', 6, [2, 3, 0, 1], [3, 0, 2, 0, 1, 2]],
  ['a list with a vertex to spare', 4, undefined, [0, 1, 2]],
])('%s becomes triangles', async (_, mode, corners, expected) => {
  const shape = await shapeOf((file) => ({
    ...file.square(),
    mode,
    indices: corners && file.accessor(Uint8Array.from(corners), 'SCALAR'),
  }));
  expect([...shape.indices]).toEqual(expected);
});

test('vertex colours go from linear light to sRGB, and RGB ones are opaque', async () => {
  const linear = [0.5, 0.2140411, 0.002, ...Array(9).fill(2)];
  const { colors } = await shapeOf((file) => file.square(undefined, { COLOR_0: file.accessor(linear, 'VEC3') }));
  expect(rounded(colors.subarray(0, 8))).toEqual([0.7354, 0.5, 0.0258, 1, 1, 1, 1, 1]);
});

test.each([
  ['the texture', { texCoord: 1 }],
  ['its transform', { texCoord: 0, extensions: { KHR_texture_transform: { texCoord: 1 } } }],
])('the second UV set, when %s asks for it', async (_, info) => {
  const second = [1, 2, 3, 4, 5, 6, 7, 8];
  const { uvs } = await shapeOf((file) =>
    file.square(mapped(file, info), { TEXCOORD_1: file.accessor(second, 'VEC2') }),
  );
  expect([...uvs]).toEqual(second);
});

test('a texture transform scales, then turns, then shifts', async () => {
  const extensions = { KHR_texture_transform: { scale: [2, 3], rotation: Math.PI / 2, offset: [10, 20] } };
  const { uvs } = await shapeOf((file) => file.square(mapped(file, { extensions })));
  expect(rounded(uvs)).toEqual([13, 20, 13, 18, 10, 18, 10, 20]);
});

test("morph targets are applied at the node's weights", async () => {
  const lift = [0, 0, 4, 0, 0, 0, 0, 0, 0, 0, 0, 0];
  const build = (file) => ({ ...file.square(), targets: [{ POSITION: file.accessor(lift, 'VEC3') }] });
  expect((await shapeOf(build, { weights: [0.5] })).positions[2]).toBe(2);
});

test("a skin is posed by its joints, whatever its own node's transform", async () => {
  const file = createGltf();
  const joints = [file.root({}), file.root({ translation: [0, 5, 0] })];
  const shiftDown = (y) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, -y, 0, 1];
  const inverseBindMatrices = file.accessor([...shiftDown(0), ...shiftDown(1)], 'MAT4');
  const primitive = file.square(undefined, {
    JOINTS_0: file.accessor(Uint8Array.from([0, 1, 2, 3].flatMap(() => [0, 1, 0, 0])), 'VEC4'),
    WEIGHTS_0: file.accessor([1, 0, 0, 0, 1, 0, 0, 0, 0.5, 0.5, 0, 0, 0.5, 0.5, 0, 0], 'VEC4'),
  });
  file.show(primitive, { skin: file.add('skins', { joints, inverseBindMatrices }), scale: [0.01, 0.01, 0.01] });
  const { bounds } = await read(file.glb());
  expect(rounded([...bounds.min, ...bounds.max])).toEqual([-1, -1, 0, 1, 3, 0]);
});

/** Compression may reorder the triangles and their corners. */
function trianglesOf({ positions, indices }) {
  const corners = Array.from(indices, (index) => rounded(positions.slice(index * 3, index * 3 + 3)).join());
  const spellings = (triangle) => [0, 1, 2].map((first) => [0, 1, 2].map((k) => triangle[(first + k) % 3]).join(' '));
  return [0, 3].map((start) => spellings(corners.slice(start, start + 3)).sort()[0]).sort();
}

test.each([
  ['Draco', () => createDracoGltf()],
  ['EXT meshopt', () => createMeshoptGltf()],
  ['KHR meshopt', () => createMeshoptGltf('KHR_meshopt_compression')],
])('%s decodes', async (_, create) => {
  const model = await read((await create()).glb());
  expect(trianglesOf(model.drawables[0].shape)).toEqual(trianglesOf(SQUARE));
  expect(model.warnings).toEqual([]);
});

test('a damaged Draco stream names its file, and the next model loads', async () => {
  const file = await createDracoGltf((bytes) => bytes.subarray(0, 30));
  const files = [new File([file.text('rock.bin')], 'rock.gltf'), new File([file.binary()], 'rock.bin')];
  await expect(read(files)).rejects.toThrow('the data in "rock.bin" could not be decoded');
  expect((await readShape((await createDracoGltf()).glb())).indices).toHaveLength(6);
});
