import { animation } from '@pellucid/animation';
import { loadGltf } from '@pellucid/gltf';
import { physical } from '@pellucid/render-physical';
import { expect, it, onTestFinished, vi } from 'vitest';
import { BLACK, BLUE, RED, WHITE, createStage, expectColor } from '../../../test-kit/stage.ts';
import { UNLIT, createGltf, createSquareGltf, textured } from './fixtures/gltf.ts';
import { encodePng } from './fixtures/png.ts';

const IN_VIEW = { Transform: { position: [0, 0, -4] } };

function animate(file, target, values, type, more) {
  const sampler = { input: file.accessor([0, 2], 'SCALAR'), output: file.accessor(values, type), ...more };
  file.add('animations', { name: 'move', samplers: [sampler], channels: [{ sampler: 0, target }] });
  return file;
}

const pointTo = (pointer) => ({ path: 'pointer', extensions: { KHR_animation_pointer: { pointer } } });

/** At z = −4 a unit is 8 pixels. */
async function play(file, ...plugins) {
  const stage = createStage({ linearBlending: true });
  const engine = plugins.reduce((own, plugin) => own.use(plugin), stage.engine.use(animation()));
  const model = await loadGltf(engine, file.glb());
  const { root } = model.spawn(IN_VIEW);
  engine.play(root, model.clips[0]);
  return { ...stage, model, root };
}

function createSkinnedSquare() {
  const file = createGltf();
  const joint = file.root({ name: 'bone', translation: [5, 0, 0] });
  const unbind = file.accessor([1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, -5, 0, 0, 1], 'MAT4');
  const JOINTS_0 = file.accessor(new Uint8Array(16), 'VEC4');
  const WEIGHTS_0 = file.accessor(
    new Uint8Array(16).map((_, i) => (i % 4 ? 0 : 255)),
    'VEC4',
    { normalized: true },
  );
  const skin = file.add('skins', { joints: [joint], inverseBindMatrices: unbind });
  file.show(file.square({ extensions: UNLIT }, { JOINTS_0, WEIGHTS_0 }), { skin, scale: [0, 0, 0] });
  return animate(file, { node: joint, path: 'translation' }, [5, 0, 0, 9, 0, 0], 'VEC3');
}

it('a skin follows its clip whatever its own node is scaled to, and copies play apart', async () => {
  const { engine, model, draw } = await play(createSkinnedSquare());
  expect([model.warnings, model.clips[0].name, model.clips[0].duration]).toEqual([[], 'move', 2]);
  expect([model.bounds.min, model.bounds.max]).toEqual([
    [-1, -1, 0],
    [1, 1, 0],
  ]);
  model.spawn({ Transform: { position: [0, 2.5, -4] } });
  const picture = draw(1);
  expect([picture.at(48, 32), picture.centre, picture.at(32, 12), picture.at(48, 12)].map(([r]) => r)).toEqual([
    1, 0, 1, 0,
  ]);
  model.dispose();
  expect([draw(1).count(([r]) => r > 0), engine.stats.visible]).toEqual([0, 0]);
});

it('the weights of a node move each of its primitives', async () => {
  const file = createGltf();
  const primitives = [-4, 4].map((x) => ({
    ...file.square({ extensions: UNLIT }),
    targets: [{ POSITION: file.accessor([x, 0, 0, x, 0, 0, x, 0, 0, x, 0, 0], 'VEC3') }],
  }));
  const node = file.root({ mesh: file.mesh(...primitives) });
  const { draw } = await play(animate(file, { node, path: 'weights' }, [0, 1], 'SCALAR'));
  const picture = draw(1);
  expect([16, 32, 48].map((x) => picture.at(x, 32)[0])).toEqual([1, 0, 1]);
});

it('a pointer animates colour in linear light, and opacity', async () => {
  const file = createSquareGltf({ alphaMode: 'BLEND', extensions: UNLIT });
  const target = pointTo('/materials/0/pbrMetallicRoughness/baseColorFactor');
  const { draw } = await play(animate(file, target, [1, 1, 0, 1, 1, 0, 0, 0], 'VEC4'));
  expectColor(draw(1).centre, [188 / 255, 137 / 255, 0]);
});

it.each([[[]], [[physical()]]])("a pointer animates a texture's offset (%#)", async (plugins) => {
  const image = await encodePng([[RED, BLUE].map((color) => [...color, 1].map((part) => part * 255))]);
  const file = createSquareGltf((own) => {
    const material = textured(own.texture(image, { magFilter: 9728 }));
    material.pbrMetallicRoughness.baseColorTexture.extensions = { KHR_texture_transform: { offset: [0.5, 0] } };
    return material;
  });
  const target = pointTo('/materials/0/pbrMetallicRoughness/baseColorTexture/extensions/KHR_texture_transform/offset');
  const { draw } = await play(animate(file, target, [0, 0, 1, 0], 'VEC2'), ...plugins);
  expectColor(draw(0).at(28, 32), RED);
  expectColor(draw(1).at(28, 32), BLUE);
});

it('what cannot be played gets a warning, and what is damaged an error', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const plain = () => createSquareGltf({ extensions: UNLIT });
  const { engine, model, draw } = await play(
    animate(plain(), pointTo('/cameras/0/perspective/yfov'), [1, 2], 'SCALAR'),
  );
  expect(model.warnings).toEqual([expect.stringContaining('/cameras/*/perspective/yfov is not played')]);
  expectColor(draw(1).centre, WHITE);
  expectColor(draw(1).at(2, 2), BLACK);

  const moving = { node: 0, path: 'translation' };
  for (const [file, message] of [
    [animate(plain(), moving, [0, 0, 0], 'VEC3'), 'channel 0 of animation "move" has 3 values for 2 times'],
    [animate(plain(), moving, [0, 1], 'SCALAR'), 'has 1 numbers for each key, and needs 3'],
    [animate(plain(), moving, [0, 0, 0, 0, NaN, 0], 'VEC3'), 'holds NaN'],
    [animate(plain(), { ...moving, node: 7 }, [0, 0, 0, 0, 0, 0], 'VEC3'), 'an index into the 1 nodes'],
    [animate(plain(), moving, [0, 0, 0, 0, 0, 0], 'VEC3', { interpolation: 'EASE' }), 'one of STEP'],
  ]) {
    await expect(loadGltf(engine, file.glb())).rejects.toThrow(message);
  }
  const still = await loadGltf(createStage().engine, createSkinnedSquare().glb());
  expect([still.clips, still.warnings.join()]).toEqual([[], expect.stringContaining('engine.use(animation())')]);
});
