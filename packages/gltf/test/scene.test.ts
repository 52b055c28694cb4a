import { mat4, quat } from 'gl-matrix';
import { describe, expect, test } from 'vitest';
import { createRandom } from '../../../test-kit/random.ts';
import { placeNode, toMatrix } from '../src/scene/placement.ts';
import { WARNINGS } from '../src/support/warnings.ts';
import { createGltf, createSquareGltf, textured } from './fixtures/gltf.ts';
import { read, rounded } from './fixtures/read.ts';

const IMAGE = Uint8Array.of(1);
const lookOf = async (material) => (await read(createSquareGltf(material).glb())).drawables[0].look.components;

describe('nodes', () => {
  test('any matrix of a turn and a scale, mirrored or flattened, is decomposed without loss', () => {
    const random = createRandom(1);
    for (let i = 0; i < 500; i++) {
      const scale = random.vector(3);
      if (random.chance(0.3)) scale[random.integer(3)] = 0;
      const matrix = mat4.fromRotationTranslationScale([], random.rotation(), random.vector(9), scale);
      toMatrix(placeNode({ matrix })).forEach((value, k) => expect(value).toBeCloseTo(matrix[k], 6));
    }
  });

  test('bounds follow the hierarchy and its instances, and leave out what is hidden', async () => {
    const file = createGltf();
    const mesh = file.mesh(file.square());
    const attributes = {
      TRANSLATION: file.accessor([0, 0, 0, 10, 0, 0], 'VEC3'),
      SCALE: file.accessor([1, 1, 1, 2, 2, 2], 'VEC3'),
    };
    const child = file.add('nodes', { mesh, extensions: { EXT_mesh_gpu_instancing: { attributes } } });
    file.root({ children: [child], translation: [0, 0, 3], rotation: quat.fromEuler([], 0, 0, 90) });
    const hidden = file.add('nodes', { mesh, translation: [99, 0, 0] });
    file.root({ children: [hidden], extensions: { KHR_node_visibility: { visible: false } } });
    const { bounds, drawables } = await read(file.glb());
    expect(rounded([...bounds.min, ...bounds.max, ...bounds.center])).toEqual([-2, -1, 3, 2, 12, 3, 0, 5.5, 3]);
    expect(bounds.radius).toBeCloseTo(Math.hypot(2, 6.5));
    expect(drawables).toHaveLength(1);
  });

  test('the scene is the one asked for, else the default, else every node', async () => {
    const file = createGltf();
    file.root({ name: 'a' });
    file.json.scene = file.add('scenes', { name: 'Night', nodes: [file.add('nodes', { name: 'b' })] });
    const namesIn = async (scene) => (await read(file.glb(), { scene })).parts.map((part) => part.name);
    expect([await namesIn(), await namesIn(0), await namesIn('Night')]).toEqual([['b'], ['a'], ['b']]);
    await expect(namesIn('Day')).rejects.toThrow('no scene "Day". It has: scene 0, scene "Night".');
    delete file.json.scenes;
    expect(await namesIn()).toEqual(['a', 'b']);
  });
});

describe('materials', () => {
  const pbrMetallicRoughness = { baseColorFactor: [0.2140411, 1, 0, 0.4], metallicFactor: 0 };
  const glass = { KHR_materials_transmission: { transmissionFactor: 1 } };
  test.each([
    [{}, undefined],
    [
      { alphaMode: 'BLEND', alphaCutoff: 0.9 },
      { mode: 'blend', opacity: 0.4 },
    ],
    [{ alphaMode: 'MASK' }, { mode: 'cutout', opacity: 0.4, cutoff: 0.5 }],
    [{ extensions: glass }, { mode: 'blend', opacity: 0.25 }],
    [{ extensions: glass, pbrMetallicRoughness: { metallicFactor: 1 } }, undefined],
  ])('%j is %j', async (fields, expected) => {
    expect((await lookOf({ pbrMetallicRoughness, ...fields })).Transparency).toEqual(expected);
  });

  test('the diffuse colour of specular-glossiness is the base colour', async () => {
    const extensions = { KHR_materials_pbrSpecularGlossiness: { diffuseFactor: [0.2140411, 1, 0, 1] } };
    expect(rounded((await lookOf({ extensions })).Mesh.color)).toEqual([0.5, 1, 0]);
  });

  test('an image is one texture for each different sampler', async () => {
    const file = createGltf();
    file.texture(IMAGE);
    const sampler = file.add('samplers', { wrapS: 33071, wrapT: 33648, minFilter: 9729, magFilter: 9728 });
    file.json.textures.push({ source: 0, sampler }, { extensions: { EXT_texture_webp: { source: 0 } } });
    for (const texture of [0, 1, 2]) file.show(file.square(textured(texture)));
    expect([...(await read(file.glb())).textures.keys()].map((plan) => plan.options)).toEqual([
      { wrap: ['repeat', 'repeat'], filter: { min: 'linear', mag: 'linear' }, mipmaps: true },
      { wrap: ['clamp', 'mirror'], filter: { min: 'linear', mag: 'nearest' }, mipmaps: false },
    ]);
  });
});

describe('warnings', () => {
  const show = (material) => (file) =>
    file.show(file.square({ pbrMetallicRoughness: { metallicFactor: 0 }, ...material(file) }));
  const map = (file, texCoord) => ({ index: file.texture(IMAGE), texCoord });
  const dds = { extensions: { MSFT_texture_dds: { source: 0 } } };
  test.each(
    Object.entries({
      animations: (file) => file.add('animations', {}),
      skins: (file) => file.show(file.square(), { skin: file.add('skins', { joints: [0] }) }),
      morphTargets: (file) => file.show({ ...file.square(), targets: [{}] }),
      pointsAndLines: (file) => file.show({ ...file.square(), mode: 1 }),
      shear: (file) => file.root({ matrix: [1, 0, 0, 0, 1, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1] }),
      cameras: (file) => file.root({ camera: file.add('cameras', { type: 'perspective', perspective: { yfov: 0 } }) }),
      normalMaps: show((file) => ({ normalTexture: { index: file.texture('never-fetched.png') } })),
      occlusionMaps: show((file) => ({ occlusionTexture: map(file) })),
      roughnessMaps: show((file) => ({ pbrMetallicRoughness: { metallicRoughnessTexture: map(file) } })),
      lights: (file) => file.root({ extensions: { KHR_lights_punctual: { light: 0 } } }),
      metals: show(() => ({ pbrMetallicRoughness: {} })),
      brightEmission: show(() => ({
        emissiveFactor: [1, 0, 0],
        extensions: { KHR_materials_emissive_strength: { emissiveStrength: 4 } },
      })),
      missingUvs: show((file) => ({ pbrMetallicRoughness: { metallicFactor: 0, baseColorTexture: map(file, 1) } })),
      imageFormat: show((file) => (file.texture(IMAGE), textured(file.add('textures', dds)))),
      ownMapping: show((file) => ({
        pbrMetallicRoughness: { metallicFactor: 0, baseColorTexture: map(file) },
        emissiveTexture: { ...map(file), extensions: { KHR_texture_transform: { scale: [2, 2] } } },
        emissiveFactor: [1, 1, 1],
      })),
      transmission: show(() => ({
        pbrMetallicRoughness: { metallicFactor: 0 },
        extensions: { KHR_materials_transmission: { transmissionFactor: 0.5 } },
      })),
    }),
  )('%s are listed once', async (name, add) => {
    const file = createSquareGltf();
    add(file);
    add(file);
    expect((await read(file.glb())).warnings).toEqual([WARNINGS[name]]);
  });

  test('an extension is ignored with a warning, unless the shape depends on it', async () => {
    const file = createGltf();
    file.json.extensionsRequired = ['KHR_mesh_quantization', 'KHR_materials_sheen'];
    expect((await read(file.glb())).warnings).toEqual([WARNINGS.extension('KHR_materials_sheen'), WARNINGS.empty]);
    file.json.extensionsRequired.push('ACME_voxels');
    await expect(read(file.glb())).rejects.toThrow('requires the extension ACME_voxels');
  });
});
