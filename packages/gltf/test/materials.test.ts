import { sphere } from '@pellucid/core';
import { describe, expect, test } from 'vitest';
import { WARNINGS } from '../src/support/warnings.ts';
import { SQUARE, createGltf, createSquareGltf } from './fixtures/gltf.ts';
import { read, rounded } from './fixtures/read.ts';

const IMAGE = Uint8Array.of(1);
const [GLASS, BOTH] = [['Transmission'], ['Transmission', 'Physical']];
/** Linear light whose sRGB value is 0.5. */
const MID = 0.2140411;
const half = expect.closeTo(0.5, 5);

const khr = (extensions) =>
  Object.fromEntries(Object.entries(extensions).map(([name, fields]) => [`KHR_materials_${name}`, fields]));
const clear = (extensions, fields) => ({
  pbrMetallicRoughness: { metallicFactor: 0, roughnessFactor: 0.25 },
  extensions: khr({ transmission: { transmissionFactor: 1 }, ...extensions }),
  ...fields,
});

async function readFirst(file, options) {
  const { drawables, warnings, textures } = await read(file.glb(), options);
  return { ...drawables[0].look, shape: drawables[0].shape, warnings, textures };
}
const readMaterial = (material, has, options) => readFirst(createSquareGltf(material), { has, ...options });

/** Uses every number and every texture. Each texture's image has the index that it is listed at. */
function everything(file) {
  const map = (fields) => ({ index: file.texture(IMAGE), ...fields });
  return {
    pbrMetallicRoughness: {
      metallicFactor: 0.1,
      roughnessFactor: 0.2,
      baseColorTexture: map(),
      metallicRoughnessTexture: map(),
    },
    normalTexture: map({ scale: -2 }),
    occlusionTexture: map({ strength: 0.3 }),
    emissiveTexture: map(),
    emissiveFactor: [MID, 0, 1],
    extensions: khr({
      emissive_strength: { emissiveStrength: 7 },
      ior: { ior: 1.7 },
      transmission: { transmissionFactor: 0.4, transmissionTexture: map() },
      volume: { thicknessFactor: 3, thicknessTexture: map(), attenuationColor: [1, MID, 0], attenuationDistance: 5 },
      dispersion: { dispersion: 0.6 },
      specular: {
        specularFactor: 0.7,
        specularTexture: map(),
        specularColorFactor: [MID, 4.9538, 0],
        specularColorTexture: map(),
      },
      clearcoat: {
        clearcoatFactor: 0.8,
        clearcoatTexture: map(),
        clearcoatRoughnessFactor: 0.9,
        clearcoatRoughnessTexture: map(),
        clearcoatNormalTexture: map({ scale: 4 }),
      },
      iridescence: {
        iridescenceFactor: 0.15,
        iridescenceTexture: map(),
        iridescenceIor: 1.8,
        iridescenceThicknessMinimum: 50,
        iridescenceThicknessMaximum: 600,
        iridescenceThicknessTexture: map(),
      },
      diffuse_transmission: {
        diffuseTransmissionFactor: 0.35,
        diffuseTransmissionTexture: map(),
        diffuseTransmissionColorFactor: [0, 1, MID],
        diffuseTransmissionColorTexture: map(),
      },
    }),
  };
}

describe('with physical() and transparency()', () => {
  test('every number and texture finds its field, without a warning', async () => {
    const { components, maps, warnings } = await readMaterial(everything, BOTH);
    expect(components).toEqual({
      Mesh: { color: [1, 1, 1], unlit: false, doubleSided: false },
      Physical: {
        metalness: 0.1,
        roughness: 0.2,
        ior: 1.7,
        normalScale: -2,
        occlusionStrength: 0.3,
        emissive: [half, 0, 1],
        emissiveStrength: 7,
      },
      Transmission: {
        amount: 0.4,
        ior: 1.7,
        roughness: 0.2,
        thickness: 3,
        dispersion: 0.6,
        attenuationColor: [1, half, 0],
        attenuationDistance: 5,
      },
      Specular: { amount: 0.7, color: [half, expect.closeTo(4.9538, 3), 0] },
      Clearcoat: { amount: 0.8, roughness: 0.9, normalScale: 4 },
      Iridescence: { amount: 0.15, ior: 1.8, thickness: 600, minThickness: 50 },
      DiffuseTransmission: { amount: 0.35, color: [0, 1, half] },
    });
    expect(maps.toSorted((a, b) => a.plan.image - b.plan.image).map(({ slot }) => slot.join('.'))).toEqual(
      `Mesh.texture Physical.metalnessRoughnessMap Physical.normalMap Physical.occlusionMap Physical.emissiveMap
      Transmission.map Transmission.thicknessMap Specular.map Specular.colorMap
      Clearcoat.map Clearcoat.roughnessMap Clearcoat.normalMap Iridescence.map Iridescence.thicknessMap
      DiffuseTransmission.map DiffuseTransmission.colorMap`.split(/\s+/),
    );
    expect(warnings).toEqual([]);
  });

  test('no material is a rough metal, and an unlit one gets no surface', async () => {
    expect((await readMaterial(undefined, BOTH)).components.Physical).toMatchObject({ metalness: 1, roughness: 1 });
    expect(Object.keys((await readMaterial({ extensions: khr({ unlit: {} }) }, BOTH)).components)).toEqual(['Mesh']);
  });

  test('a layer whose factor is 0 costs no component and no image', async () => {
    const material = (file) => ({
      extensions: khr({ clearcoat: { clearcoatTexture: { index: file.texture(IMAGE) } }, transmission: {} }),
    });
    const { components, textures } = await readMaterial(material, BOTH);
    expect([Object.keys(components), textures.size]).toEqual([['Mesh', 'Physical'], 0]);
  });

  test('a spoilt field of an extension is named, but only where it would be drawn', async () => {
    const material = { extensions: khr({ clearcoat: { clearcoatNormalTexture: { index: 3 } } }) };
    await expect(readMaterial(material, BOTH)).rejects.toThrow('clearcoat.clearcoatNormalTexture.index is 3');
    expect((await readMaterial(material, GLASS)).components.Shading).toBeDefined();
  });
});

describe('without physical()', () => {
  test('glass is still whole, no other image is fetched, and the warnings say what would draw the rest', async () => {
    const { components, maps, warnings, textures } = await readMaterial(everything, GLASS);
    expect(Object.keys(components)).toEqual(['Mesh', 'Transmission', 'Shading']);
    expect(components.Transmission).toMatchObject({ amount: 0.4, ior: 1.7, roughness: 0.2, thickness: 3 });
    expect(maps.map(({ slot }) => slot[1])).toEqual(['texture', 'map', 'metalnessMap', 'thicknessMap', 'emissiveMap']);
    expect([textures.size, warnings.length]).toEqual([5, 7]);
    for (const warning of warnings) expect(warning).toContain('physical()');
  });

  test("the metal's share of a surface lets nothing through", async () => {
    const material = clear({}, { pbrMetallicRoughness: { metallicFactor: 0.25 } });
    expect((await readMaterial(material, GLASS)).components.Transmission.amount).toBe(0.75);
    expect((await readMaterial(material, BOTH)).components.Transmission.amount).toBe(1);
  });
});

describe('glass', () => {
  test.each([
    ['OPAQUE', undefined],
    ['MASK', { mode: 'cutout', opacity: 1, cutoff: 0.5 }],
    ['BLEND', { mode: 'blend', opacity: 1 }],
  ])('keeps the alpha mode %s', async (alphaMode, expected) => {
    const { components, warnings } = await readMaterial(clear({}, { alphaMode }), GLASS);
    expect([components.Transparency, warnings]).toEqual([expected, []]);
  });

  test.each([
    [{ thicknessFactor: 1, attenuationColor: [1, 0, 0] }],
    [{ thicknessFactor: 1, attenuationColor: [1, 0, 0], attenuationDistance: Number.MAX_VALUE }],
    [{ attenuationColor: [1, 0, 0], attenuationDistance: 1 }],
  ])('absorbs nothing with the volume %j', async (volume) => {
    expect((await readMaterial(clear({ volume }), GLASS)).components.Transmission).not.toHaveProperty(
      'attenuationColor',
    );
  });

  test('only a closed volume loses its back faces, and is measured if that is asked for', async () => {
    const ball = sphere();
    async function fitOf(indices, thicknessFactor, measureThickness) {
      const file = createGltf();
      const primitive = file.square(clear({ volume: { thicknessFactor } }, { doubleSided: true }));
      primitive.attributes = { POSITION: file.accessor(Float32Array.from(ball.positions), 'VEC3') };
      file.show({ ...primitive, indices: file.accessor(Uint32Array.from(indices), 'SCALAR') });
      const { Mesh, Transmission } = (await readFirst(file, { has: GLASS, measureThickness })).components;
      return [Mesh.doubleSided, Transmission.measured ?? false];
    }
    const holed = Array.from(ball.indices).toSpliced(300, 3);
    expect(await fitOf(ball.indices, 1, undefined)).toEqual([false, false]);
    expect(await fitOf(ball.indices, 1, true)).toEqual([false, true]);
    expect(await fitOf(ball.indices, 0, true)).toEqual([true, false]);
    expect(await fitOf(holed, 1, true)).toEqual([true, false]);
  });
});

describe('texture coordinates', () => {
  /** TEXCOORD_n is the square's, plus 10n. */
  function withSets(material) {
    const file = createGltf();
    const map = (texCoord, KHR_texture_transform) => ({
      index: file.texture(IMAGE),
      texCoord,
      extensions: { KHR_texture_transform },
    });
    const sets = [1, 2, 3].map((n) => [`TEXCOORD_${n}`, SQUARE.uvs.map((uv) => uv + 10 * n)]);
    const attributes = Object.fromEntries(sets.map(([name, uvs]) => [name, file.accessor(uvs, 'VEC2')]));
    file.show(file.square(material(map), attributes));
    return file;
  }
  const placesOf = (maps) => Object.fromEntries(maps.map(({ slot, mapping }) => [slot[1], mapping]));

  test('any two sets become the first and the second, and a third is left out', async () => {
    const file = withSets((map) => ({
      pbrMetallicRoughness: { baseColorTexture: map(3, { scale: [2, 2] }), metallicRoughnessTexture: map(3) },
      normalTexture: map(0, { texCoord: 2, rotation: 1 }),
      occlusionTexture: map(1),
    }));
    const { shape, maps, warnings, textures } = await readFirst(file, { has: BOTH });
    expect([shape.uvs[0], shape.secondUvs[0], textures.size, warnings]).toEqual([30, 20, 3, [WARNINGS.uvSets]]);
    expect(placesOf(maps)).toMatchObject({
      texture: { uvSet: 0, scale: [2, 2] },
      metalnessRoughnessMap: { uvSet: 0, scale: [1, 1] },
      normalMap: { uvSet: 1, rotation: 1 },
    });
  });

  test("where the base colour's transform is baked in, glass's maps are not moved by it", async () => {
    const file = withSets((map) => ({
      pbrMetallicRoughness: { metallicFactor: 0, baseColorTexture: map(1, { offset: [5, 0] }) },
      extensions: khr({
        transmission: { transmissionFactor: 1, transmissionTexture: map(1, { offset: [5, 0] }) },
        volume: { thicknessFactor: 1, thicknessTexture: map(1, { offset: [2, 0] }) },
      }),
    }));
    const { shape, maps } = await readFirst(file, { has: GLASS });
    expect([shape.uvs[0], shape.secondUvs[0]]).toEqual([15, 10]);
    expect(placesOf(maps)).toMatchObject({
      map: { uvSet: 0, offset: [0, 0] },
      thicknessMap: { uvSet: 1, offset: [2, 0] },
    });
  });

  test('a missing set costs only the maps that use it', async () => {
    const file = withSets((map) => ({ normalTexture: map(-1), occlusionTexture: map(1) }));
    const { maps, warnings } = await readFirst(file, { has: BOTH });
    expect([Object.keys(placesOf(maps)), warnings]).toEqual([['occlusionMap'], [WARNINGS.missingUvs]]);
  });
});

test('tangents follow morph targets and joints', async () => {
  const file = createGltf();
  const each = (values, type) => file.accessor(Array(4).fill(values).flat(), type);
  const primitive = file.square(
    { normalTexture: { index: file.texture(IMAGE) } },
    {
      NORMAL: each([0, 0, 1], 'VEC3'),
      TANGENT: each([1, 0, 0, 1], 'VEC4'),
      JOINTS_0: file.accessor(new Uint8Array(16), 'VEC4'),
      WEIGHTS_0: each([1, 0, 0, 0], 'VEC4'),
    },
  );
  const skin = file.add('skins', { joints: [file.root({ scale: [-1, 1, 1] })] });
  file.show({ ...primitive, targets: [{ TANGENT: each([0, 2, 0], 'VEC3') }] }, { skin, weights: [0.5] });
  const { shape } = await readFirst(file, { has: BOTH });
  expect(rounded(shape.tangents)).toEqual(Array(4).fill([-1, 1, 0, -1]).flat());
});

describe('lights', () => {
  function withLight(light, node) {
    const file = createSquareGltf();
    file.json.extensions = { KHR_lights_punctual: { lights: [light] } };
    file.root({ extensions: { KHR_lights_punctual: { light: 0 }, ...node } });
    return file.glb();
  }

  test.each([
    [BOTH, undefined, 1, []],
    [BOTH, false, 0, []],
    [GLASS, undefined, 0, [WARNINGS.lights]],
    [GLASS, false, 0, []],
    [GLASS, true, 1, []],
  ])('with %j and lights: %s, there are %i', async (has, lights, count, expected) => {
    const { parts, warnings } = await read(withLight({ type: 'point' }), { has, lights });
    expect([parts.filter(({ lamp }) => lamp).length, warnings]).toEqual([count, expected]);
  });

  test('a hidden node gives no light', async () => {
    const file = withLight({ type: 'point' }, { KHR_node_visibility: { visible: false } });
    expect((await read(file, { has: BOTH })).parts.some(({ lamp }) => lamp)).toBe(false);
  });

  test('a spoilt light is named', async () => {
    await expect(read(withLight({ type: 'area' }), { has: BOTH })).rejects.toThrow('lights[0].type is "area"');
    const stray = withLight({ type: 'spot' }, { KHR_lights_punctual: { light: 1 } });
    await expect(read(stray, { has: BOTH })).rejects.toThrow('should be an index into the 1 lights');
  });
});
