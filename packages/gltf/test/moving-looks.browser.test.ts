import { animation } from '@pellucid/animation';
import { loadGltf } from '@pellucid/gltf';
import { physical } from '@pellucid/render-physical';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { countDifferences, createStage, expectColor } from '../../../test-kit/stage.ts';
import { SQUARE, UNLIT, createGltf, createSquareGltf, textured } from './fixtures/gltf.ts';
import { encodePng } from './fixtures/png.ts';

const STRIPES = await encodePng([
  [
    [30, 200, 220, 60],
    [240, 90, 200, 255],
  ],
]);
const each = (numbers) => Array(4).fill(numbers).flat();

/** `show` draws a file, lit and in front of a wall, at the end of its clip if it has one. */
function createShowcase(...plugins) {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const stage = createStage({ size: 32, linearBlending: true });
  const engine = plugins.reduce((own, plugin) => own.use(plugin), stage.engine);
  engine.spawn({ Transform: { position: [1, 0.5, 2], lookAt: [0, 0, 0] }, Light: {} });
  engine.spawn({ Transform: { position: [0, 1, -2], lookAt: [0, 0, 0] }, Light: {} });
  stage.pane(-3, [0, 0.8, 0.4], undefined, { Transform: { scale: 1.5 } });
  return async (file) => {
    const model = await loadGltf(engine, file.glb());
    const { root } = model.spawn({ Transform: { position: [0, 0, -1.2] } });
    if (model.clips[0]) engine.play(root, model.clips[0], { loop: false, time: 1 });
    const picture = stage.draw();
    model.dispose();
    return { ...picture, warnings: model.warnings };
  };
}

const MAP = { index: 0 };
const plastic = (more) => ({
  pbrMetallicRoughness: { metallicFactor: 0, roughnessFactor: 0.5, baseColorFactor: [0.3, 0.3, 0.3, 1] },
  ...more,
});
const extended = (name, fields, others) => plastic({ extensions: { [`KHR_materials_${name}`]: fields, ...others } });
const GLASS = { KHR_materials_transmission: { transmissionFactor: 1 } };
const STRONG = { KHR_materials_emissive_strength: { emissiveStrength: 3 } };

function withFactor(material, path, value, goal?) {
  const own = structuredClone(material);
  const steps = path.split('/');
  steps.slice(0, -1).reduce((holder, step) => holder[step], own)[steps.at(-1)] = value;
  const file = createGltf();
  file.texture(STRIPES, { magFilter: 9728 });
  file.show(file.square(own));
  if (goal === undefined) return file;
  const output = file.accessor([value, goal].flat(), value.length ? `VEC${value.length}` : 'SCALAR');
  const target = { path: 'pointer', extensions: { KHR_animation_pointer: { pointer: `/materials/0/${path}` } } };
  file.add('animations', {
    samplers: [{ input: file.accessor([0, 1], 'SCALAR'), output }],
    channels: [{ sampler: 0, target }],
  });
  return file;
}

const factorOf = (name, factor) => `extensions/KHR_materials_${name}/${factor}`;
const IN_ANY_ENGINE = [
  ['emissiveFactor', [0, 0, 0], [1, 0.5, 1], plastic({ emissiveTexture: MAP })],
  ['emissiveFactor', [0, 0, 0], [0.5, 0.2, 0.1], plastic({ emissiveTexture: MAP, extensions: STRONG })],
  ['emissiveFactor', [0, 0, 0], [0.2, 0.1, 0], plastic({ extensions: STRONG })],
  ['emissiveFactor', [4, 0, 0], [0, 0.5, 0], plastic({ emissiveTexture: MAP })],
  ['alphaCutoff', 0, 0.5, textured(0, { alphaMode: 'MASK' })],
  [factorOf('transmission', 'transmissionFactor'), 0, 1, extended('transmission', { transmissionTexture: MAP })],
];
const IN_A_PHYSICAL_ONE = [
  [
    factorOf('emissive_strength', 'emissiveStrength'),
    0,
    2,
    plastic({ emissiveFactor: [1, 1, 1], emissiveTexture: MAP, extensions: STRONG }),
  ],
  ['pbrMetallicRoughness/metallicFactor', 1, 0, plastic({ extensions: GLASS })],
  [
    factorOf('volume', 'thicknessFactor'),
    0,
    1,
    extended('volume', { attenuationDistance: 1, attenuationColor: [0.1, 0.1, 0.1] }, GLASS),
  ],
  [
    factorOf('clearcoat', 'clearcoatFactor'),
    0,
    1,
    extended('clearcoat', { clearcoatTexture: MAP, clearcoatRoughnessFactor: 0.3 }),
  ],
  [
    factorOf('iridescence', 'iridescenceFactor'),
    0,
    1,
    extended('iridescence', { iridescenceTexture: MAP, iridescenceIor: 2 }),
  ],
  [factorOf('diffuse_transmission', 'diffuseTransmissionFactor'), 0, 1, extended('diffuse_transmission', {})],
  [factorOf('specular', 'specularColorFactor'), [1, 1, 1], [10, 5, 1], extended('specular', {})],
];

it.each([
  ['with', [physical()], [...IN_ANY_ENGINE, ...IN_A_PHYSICAL_ONE]],
  ['without', [], IN_ANY_ENGINE],
])('an animated factor ends as if the file had that value, %s physical()', async (_, plugins, cases) => {
  const show = createShowcase(animation(), ...plugins);
  for (const [path, from, to, material] of cases) {
    const [start, end, moved] = [
      await show(withFactor(material, path, from)),
      await show(withFactor(material, path, to)),
      await show(withFactor(material, path, from, to)),
    ];
    expect(countDifferences(start, end, 3), `${path} matters`).toBeGreaterThan(30);
    expect(countDifferences(moved, end, 3), `${path} to ${to}`).toBe(0);
    expect(moved.warnings.join()).not.toContain('not played');
  }
});

it('a specular colour above 1 multiplies the light as it is', async () => {
  const { engine, draw } = createStage({ linearBlending: true });
  engine.use(physical()).spawn({ Light: { type: 'ambient' } });
  const file = createSquareGltf({
    pbrMetallicRoughness: { baseColorFactor: [0, 0, 0, 1], metallicFactor: 0, roughnessFactor: 0 },
    extensions: { KHR_materials_specular: { specularColorFactor: [10, 5, 1] } },
  });
  (await loadGltf(engine, file.glb())).spawn({ Transform: { position: [0, 0, -4] } });
  expectColor(
    draw().centre,
    [0.4, 0.2, 0.04].map((light) => 1.055 * light ** (1 / 2.4) - 0.055),
    4,
  );
});

describe.each([
  ['by animation()', () => [animation(), physical()]],
  ['by animation(), without physical()', () => [animation()]],
  ['in the pose of the file', () => [physical()]],
])('an attribute is morphed %s', (how, pluginsOf) => {
  const turned = { index: 0, extensions: { KHR_texture_transform: { offset: [0.1, 0], scale: [2, 1] } } };
  const twoSets = plastic({ occlusionTexture: MAP, emissiveFactor: [1, 1, 1] });
  twoSets.pbrMetallicRoughness.baseColorTexture = MAP;
  twoSets.emissiveTexture = { index: 0, texCoord: 1 };
  const cases = [
    ['COLOR_0', 'VEC3', each([1, 0, 0]), [-1, 1, 0.4], { extensions: UNLIT }],
    ['COLOR_0', 'VEC4', each([1, 0, 0, 1]), [0, 0, 1, -1.2], { extensions: UNLIT, alphaMode: 'BLEND' }],
    [
      'TEXCOORD_0',
      'VEC2',
      SQUARE.uvs,
      [0.5, 0],
      { extensions: UNLIT, pbrMetallicRoughness: { baseColorTexture: turned } },
    ],
    ['TEXCOORD_1', 'VEC2', SQUARE.uvs, [0.5, 0], twoSets],
    ['TANGENT', 'VEC4', each([1, 0, 0, 1]), [-2, 2, 0], plastic({ normalTexture: MAP })],
  ];

  it.each(how.includes('without') ? cases.slice(0, 3) : cases)(
    '%s of %s',
    async (name, type, base, offset, material) => {
      const size = base.length / 4;
      function fileOf(values, weight) {
        const file = createGltf();
        file.texture(STRIPES, { magFilter: 9728 });
        const primitive = file.square(material, {
          NORMAL: file.accessor(each([0, 0, 1]), 'VEC3'),
          [name]: file.accessor(values, type),
        });
        if (weight) primitive.targets = [{ [name]: file.accessor(each(offset), `VEC${offset.length}`) }];
        file.show(primitive, weight && { weights: [weight] });
        return file;
      }
      const show = createShowcase(...pluginsOf());
      const summed = base.map((value, i) => value + (offset[i % size] ?? 0) / 2);
      const [start, end, morphed] = [
        await show(fileOf(base)),
        await show(fileOf(summed)),
        await show(fileOf(base, 0.5)),
      ];
      expect(countDifferences(start, end, 3)).toBeGreaterThan(30);
      expect(countDifferences(morphed, end, 3)).toBe(0);
    },
  );
});
