import { createEngine } from '@pellucid/core';
import { loadGltf } from '@pellucid/gltf';
import { entityExists, getAllEntities, resetWorld } from 'bitecs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { loseGpu } from '../../../test-kit/backend.ts';
import { BLACK, BLUE, GREEN, RED, createCanvas, createStage, expectColor } from '../../../test-kit/stage.ts';
import { UNLIT, createSquareGltf, textured } from './fixtures/gltf.ts';
import { encodePng } from './fixtures/png.ts';

const RED_IMAGE = await encodePng([[[255, 0, 0, 255]]]);
const AHEAD = { Transform: { position: [0, 0, -2] } };
const createRedGltf = (fields) =>
  createSquareGltf((file) => textured(file.texture(RED_IMAGE), fields), { name: 'Sign' });
const pause = () => new Promise((resolve) => setTimeout(resolve, 50));

/** The geometries, textures and materials that the engine makes from now on, until each is disposed. */
function watchResources(engine) {
  const live = new Set();
  function watch(resource) {
    const { dispose } = resource;
    live.add(resource);
    return Object.assign(resource, { dispose: () => (live.delete(resource), dispose()) });
  }
  const { createGeometry, createMaterial, loadTexture } = engine;
  engine.createGeometry = (data) => watch(createGeometry(data));
  engine.createMaterial = (options) => watch(createMaterial(options));
  engine.loadTexture = async (source, options) => watch(await loadTexture(source, options));
  return live;
}

test('copies share their resources, move alone, and go when the model is disposed', async () => {
  const { engine, camera, draw } = createStage();
  const live = watchResources(engine);
  const glowing = { extensions: {}, emissiveFactor: [1, 1, 1], emissiveTexture: { index: 0 } };
  const model = await loadGltf(engine, createRedGltf(glowing).glb());
  const [left, right] = [-2, 2].map((x) => model.spawn({ Transform: { position: [x, 0, -4] } }));
  expect(live.size).toBe(3);
  expect([...left.names]).toEqual([[left.meshes[0], 'Sign']]);
  expect([right.find('Sign'), right.find('Post')]).toEqual([right.meshes[0], undefined]);

  engine.set(right.find('Sign'), { Transform: { position: [0, 2, 0] } });
  const { at } = draw();
  [at(16, 32), at(48, 16)].forEach((color) => expectColor(color, RED));
  expectColor(at(48, 32), BLACK);

  model.dispose();
  model.dispose();
  expect(getAllEntities(engine.world)).toEqual([camera]);
  expect(live.size).toBe(0);
  expect(() => model.spawn()).toThrow('has been disposed');
});

test('dispose spares an entity that reuses an id, and finds one that was moved out', async () => {
  const { engine, pane, draw } = createStage();
  const model = await loadGltf(engine, createRedGltf().glb());
  const [gone, kept] = [model.spawn(), model.spawn()];
  engine.despawn(gone.root);
  const stranger = pane(-3, GREEN);
  expect([gone.root, ...gone.meshes]).toContain(stranger);
  engine.set(kept.meshes[0], { Transform: { parent: null } });
  model.dispose();
  expect(entityExists(engine.world, kept.meshes[0])).toBe(false);
  expectColor(draw().centre, GREEN);
});

test('a spawn with wrong options makes nothing', async () => {
  const { engine, camera } = createStage();
  const model = await loadGltf(engine, createRedGltf().glb());
  expect(() => model.spawn({ Transform: { postion: [0, 0, 0] } })).toThrow("Did you mean 'position'?");
  expect(getAllEntities(engine.world)).toEqual([camera]);
});

test('broken images cost only their textures, and are named in one warning', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const { engine, draw } = createStage();
  const live = watchResources(engine);
  const file = createRedGltf();
  const base = { baseColorFactor: [0, 1, 0, 1], baseColorTexture: { index: file.texture('bark%201.png') } };
  file.show(file.square({ pbrMetallicRoughness: base, extensions: UNLIT }), { translation: [-2, 0, 0] });
  const glow = { emissiveFactor: [1, 1, 1], emissiveTexture: { index: file.texture('glow.tga') } };
  file.show(file.square({ ...glow, pbrMetallicRoughness: { metallicFactor: 0 } }), { translation: [2, 0, 0] });
  const tga = Uint8Array.of(0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 1, 0, 24, 0, 9, 9, 9);
  const contents = { 'tree.gltf': file.text(), 'bark 1.png': RED_IMAGE.subarray(0, 30), 'glow.tga': tga };

  const model = await loadGltf(
    engine,
    Object.entries(contents).map(([name, content]) => new File([content], name)),
  );
  model.spawn(AHEAD);
  engine.spawn({ Light: { type: 'ambient', color: BLUE } });
  const { at } = draw();
  [GREEN, RED, BLUE].forEach((color, i) => expectColor(at(8 + i * 24, 32), color));
  expect(model.warnings).toHaveLength(2);
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/"bark 1.png" is not an image.*"glow.tga" .*a TGA image/)]]);
  model.dispose();
  expect(live.size).toBe(0);
});

test('a load that fails after its textures are made leaves nothing behind', async () => {
  const { engine } = createStage();
  const live = watchResources(engine);
  const onProgress = (fraction) => expect(fraction, 'a fault at the very end').toBeLessThan(1);
  await expect(loadGltf(engine, createRedGltf().glb(), { onProgress })).rejects.toThrow('a fault at the very end');
  expect(live.size).toBe(0);
});

test('after resetWorld a model can be spawned again, and disposing it spares the new owners of its old ids', async () => {
  const { engine, pane, draw } = createStage();
  const model = await loadGltf(engine, createRedGltf().glb());
  model.spawn();
  resetWorld(engine.world);
  const strangers = [engine.spawn({ Camera: {} }), pane(-3, GREEN), pane(-4, GREEN)];
  engine.despawn(model.spawn().root);
  strangers.push(pane(-5, GREEN));
  model.spawn(AHEAD);
  expectColor(draw().centre, RED);
  model.dispose();
  expect(getAllEntities(engine.world)).toEqual(strangers);
});

test('a FileList loads, with progress that rises to 1', async () => {
  const { engine, draw } = createStage();
  const file = createSquareGltf((inner) => textured(inner.texture('red.png')));
  const drop = new DataTransfer();
  const contents = { 'red.png': RED_IMAGE, 'a.bin': file.binary(), 'a.gltf': file.text('a.bin') };
  for (const [name, content] of Object.entries(contents)) drop.items.add(new File([content], name));
  const fractions = [];
  (await loadGltf(engine, drop.files, { onProgress: (fraction) => fractions.push(fraction) })).spawn(AHEAD);
  expectColor(draw().centre, RED);
  expect(fractions).toEqual([...new Set(fractions)].sort((a, b) => a - b));
  expect(fractions.length).toBeGreaterThan(3);
  expect(fractions.at(-1)).toBe(1);
});

/** Every fraction but the last that a load of `bytes` reports. */
async function listMoments(engine, bytes) {
  const moments = [];
  (await loadGltf(engine, bytes, { onProgress: (fraction) => moments.push(fraction) })).dispose();
  expect(moments.length).toBeGreaterThan(3);
  return moments.slice(0, -1);
}

test('an abort at any moment rejects with its reason, and leaves nothing behind', async () => {
  const { engine } = createStage();
  const live = watchResources(engine);
  const bytes = createRedGltf().glb();
  const reason = new Error('the player left');
  await expect(loadGltf(engine, bytes, { signal: AbortSignal.abort(reason) })).rejects.toBe(reason);
  for (const moment of await listMoments(engine, bytes)) {
    const controller = new AbortController();
    const onProgress = (fraction) => fraction === moment && controller.abort(reason);
    await expect(loadGltf(engine, bytes, { signal: controller.signal, onProgress })).rejects.toBe(reason);
  }
  await pause();
  expect(live.size).toBe(0);
});

test('a context lost at any moment of a load gives the same picture once restored', async () => {
  const { engine, canvas, draw } = createStage();
  const file = createRedGltf({ alphaMode: 'BLEND', extensions: {}, emissiveFactor: [1, 1, 1] });
  file.json.materials[0].emissiveTexture = { index: file.texture(await encodePng([[[0, 255, 0, 255]]])) };
  engine.spawn({ Light: { type: 'ambient' } });
  for (const moment of await listMoments(engine, file.glb())) {
    let restore;
    const onProgress = (fraction) => fraction === moment && (restore ??= loseGpu(canvas));
    const model = await loadGltf(engine, file.glb(), { onProgress });
    model.spawn(AHEAD);
    engine.step();
    await restore();
    expectColor(draw().centre, [1, 1, 0]);
    model.dispose();
  }
});

test('a disposed engine fails a load clearly, and its models can still be disposed', async () => {
  const { engine } = createStage();
  const model = await loadGltf(engine, createRedGltf().glb());
  model.spawn();
  const loading = loadGltf(engine, createRedGltf().glb());
  engine.dispose();
  await expect(loading).rejects.toThrow('This engine has been disposed');
  expect(() => model.dispose()).not.toThrow();
});

test('only a see-through model needs the transparency plugin', async () => {
  const engine = createEngine({ canvas: createCanvas() });
  onTestFinished(() => engine.dispose());
  expect((await loadGltf(engine, createRedGltf().glb())).spawn().meshes).toHaveLength(1);
  await expect(loadGltf(engine, createRedGltf({ alphaMode: 'MASK' }).glb())).rejects.toThrow('use(transparency())');
});

test('wrong arguments are named', async () => {
  const { engine } = createStage();
  await expect(loadGltf('a.glb')).rejects.toThrow('takes an engine first');
  await expect(loadGltf(engine, 'a.glb', { onprogress() {} })).rejects.toThrow("Did you mean 'onProgress'?");
  await expect(loadGltf(engine, 'a.glb', { signal: new AbortController() })).rejects.toThrow('no AbortSignal');
  await expect(loadGltf(engine, Promise.resolve('a.glb'))).rejects.toThrow('Await it first');

  const loading = loadGltf(engine, createRedGltf().glb());
  expect(() => loading.spawn()).toThrow('await loadGltf');
  const model = await loading;
  expect(() => engine.spawn(model)).toThrow('call its spawn()');
  expect(() => engine.spawn({ Mesh: { geometry: model } })).toThrow('call its spawn()');
  expect(() => engine.despawn(model.spawn())).toThrow('its .root is an entity');
});
