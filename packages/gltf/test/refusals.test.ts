import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { createRandom } from '../../../test-kit/random.ts';
import { createMeshoptGltf } from './fixtures/compressed.ts';
import { createGltf, createSquareGltf, encodeText, textured } from './fixtures/gltf.ts';
import { encodePng } from './fixtures/png.ts';
import { read } from './fixtures/read.ts';

/** An accessor without data, which costs a file nothing whatever its count. */
const zeros = (file, count, type = 'VEC3') => file.add('accessors', { type, componentType: 5120, count });

test.each([
  ['is empty', new Uint8Array()],
  ['neither a .gltf nor a .glb', encodeText('v 0 0 0\nv 1 0 0')],
  ['its JSON does not parse', createSquareGltf().text().slice(0, -9)],
  ['is not in UTF-8', Buffer.from('{"name": "\x83\\"}', 'latin1')],
  ['JSON without asset.version', '{"name": "package"}'],
  ['it is glTF 1.0', '{"asset": {"version": "1.0"}}'],
  ['needs glTF 2.1', '{"asset": {"version": "2.1", "minVersion": "2.1"}}'],
  ['is a zip archive', new File(['PK\x03\x04\x14\0\0\0'], 'a.glb')],
  ['is a gzip archive', new File([gzipSync(createSquareGltf().glb())], 'a.glb')],
  ['is a Git LFS pointer', new File(['version https://git-lfs.github.com/spec/v1\nsize 12'], 'a.glb')],
  ['is a web page', new File(['<!-- saved --><title>a.glb</title>'], 'a.glb')],
  ['cut short at 100', createSquareGltf().glb().subarray(0, 100)],
  ['is not valid base64', createSquareGltf().text('data:;base64,@@@')],
])('says that a file %s', (message, source) => expect(read(source)).rejects.toThrow(message));

test.each([
  ['nodes[0].mesh is 7, and should be an index into the 1 meshes', ({ json }) => (json.nodes[0].mesh = 7)],
  ['nodes[0].scale is [1,null,1], and should be 3 finite', ({ json }) => (json.nodes[0].scale = [1, NaN, 1])],
  ['accessors[0].count is -1', ({ json }) => (json.accessors[0].count = -1)],
  ['accessors[0].type is missing', ({ json }) => delete json.accessors[0].type],
  ['accessor 0 ends at byte 60 of bufferView 0, which has 48', ({ json }) => (json.accessors[0].count = 5)],
  ['bufferView 0 ends at byte 4800 of buffer 0', ({ json }) => (json.bufferViews[0].byteLength = 4800)],
  ['mesh 0 uses vertex 3, and has 3', ({ json }) => (json.accessors[0].count = 3)],
  ['POSITION of mesh 0 cannot be of type VEC2', ({ json }) => (json.accessors[0].type = 'VEC2')],
  ['NORMAL of mesh 1 has 3 elements', (file) => file.show(file.square(undefined, { NORMAL: zeros(file, 3) }))],
  [
    'POSITION of mesh 1 holds NaN',
    (file) => file.show({ attributes: { POSITION: file.accessor(Array(9).fill(NaN), 'VEC3') } }),
  ],
  ['node 0 is its own ancestor', ({ json }) => (json.nodes[0].children = [0])],
  [
    'node "Loop" is its own ancestor',
    ({ json }) => json.nodes.push({ name: 'Loop', children: [0, 2] }, { name: 'Loop', children: [1] }),
  ],
  ['node 0 is a child of both node 1 and node 2', ({ json }) => json.nodes.push({ children: [0] }, { children: [0] })],
])('says that %s', async (message, spoil) => {
  const file = createSquareGltf();
  spoil(file);
  await expect(read(file.glb())).rejects.toThrow(message);
});

const instancing = (accessor) => ({ extensions: { EXT_mesh_gpu_instancing: { attributes: { _ID: accessor } } } });
const hugeImage = (side) => encodePng([[[0, 0, 0, 0]]], { size: [side, side] });

test.each([
  ['1,000,000,000,000 bytes of buffers', (file) => file.add('buffers', { byteLength: 1e12, uri: 'a.bin' })],
  ['bytes of decoded data, and the limit is 2,147,483,648', (file) => zeros(file, 2 ** 40)],
  ['bytes of decoded data', (file) => Array.from({ length: 1000 }, () => zeros(file, 1e7))],
  ['60,000,000 vertices', (file) => file.show({ attributes: { POSITION: zeros(file, 6e7) } })],
  ['200,000,000 indices', (file) => file.show({ ...file.square(), indices: zeros(file, 2e8, 'SCALAR') })],
  ['entities, and the limit is 1,000,000', (file) => file.show(file.square(), instancing(zeros(file, 1e8)))],
  [
    'image 0 asks for 100,000 pixels along a side',
    async (file) => file.show(file.square(textured(file.texture(await hugeImage(1e5))))),
  ],
  [
    'pixels of images',
    async (file) => {
      for (let i = 0; i < 5; i++) file.show(file.square(textured(file.texture(await hugeImage(16_384)))));
    },
  ],
])('quickly refuses %s', async (message, inflate) => {
  const file = createGltf();
  await inflate(file);
  const start = performance.now();
  await expect(read(file.glb())).rejects.toThrow(message);
  expect(performance.now() - start).toBeLessThan(2000);
});

test('refuses a meshopt stream that claims to unpack to terabytes', async () => {
  const file = await createMeshoptGltf();
  file.json.bufferViews[0].extensions.EXT_meshopt_compression.count = 1e12;
  await expect(read(file.glb())).rejects.toThrow('bufferView 0 asks for 12,000,000,000,000 bytes');
});

test('with any one field spoilt, a file loads soundly or is refused in words of our own', async () => {
  const random = createRandom(7);
  const file = createSquareGltf((inner) => textured(inner.texture(Uint8Array.of(1), { wrapS: 33071 })));
  const camera = file.add('cameras', { type: 'perspective', perspective: { yfov: 1, znear: 1, zfar: 9 } });
  file.root({ name: 'Rig', translation: [1, 2, 3], children: [file.add('nodes', { camera, rotation: [0, 0, 0, 1] })] });
  const fieldsOf = (owner) =>
    Object.entries(owner ?? {}).flatMap(([key, value]) => [
      [owner, key],
      ...(typeof value === 'object' ? fieldsOf(value) : []),
    ]);

  for (let i = 0; i < 600; i++) {
    const json = JSON.parse(file.text());
    const [owner, key] = random.pick(fieldsOf(json));
    owner[key] = random.pick([undefined, null, -1, 0, 1, 2.5, 1e15, 1e300, 'x', [], {}]);
    const outcome = await read(JSON.stringify(json)).catch((error) => error);
    const what = `${key} = ${JSON.stringify(owner[key])}: ${outcome.message}`;
    if (outcome instanceof Error) expect(outcome.name, what).toBe('Error');
    else expect(Number.isFinite(outcome.bounds.radius), what).toBe(true);
  }
}, 60_000);

test.each([
  ['WEIGHTS_0 of mesh 0 holds NaN', { weight: NaN }],
  ["inverseBindMatrices of node 1's skin holds NaN", { unbind: NaN }],
  ['POSITION of morph target 0 of mesh 0 holds Infinity', { offset: Infinity }],
])(
  'a number that spoils the pose is found where it is: %s',
  async (message, { weight = 1, unbind = 1, offset = 0 }) => {
    const file = createGltf();
    const matrix = file.accessor([unbind, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1], 'MAT4');
    const skin = file.add('skins', { joints: [file.root({})], inverseBindMatrices: matrix });
    const JOINTS_0 = file.accessor(new Uint8Array(16), 'VEC4');
    const WEIGHTS_0 = file.accessor(Array(4).fill([weight, 0, 0, 0]).flat(), 'VEC4');
    const targets = [{ POSITION: file.accessor(Array(12).fill(offset), 'VEC3') }];
    file.show({ ...file.square(undefined, { JOINTS_0, WEIGHTS_0 }), targets }, { skin, weights: [1] });
    for (const has of [[], ['Animator']]) await expect(read(file.glb(), { has })).rejects.toThrow(message);
  },
);
