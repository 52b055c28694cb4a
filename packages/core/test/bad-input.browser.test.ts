import { createEngine, quad } from '@pellucid/core';
import { transparency } from '@pellucid/render-transparency';
import { getAllEntities } from 'bitecs';
import { describe, expect, it } from 'vitest';
import { RED, countDifferences, createCanvas, createStage } from '../../../test-kit/stage.ts';
import { solid } from '../../../test-kit/textures.ts';

const TRIANGLE = [0, 0, 0, 1, 0, 0, 0, 1, 0];
const PENDING = new Promise(() => {});
const disposed = (resource) => (resource.dispose(), resource);

/** Each is a mistake, given the engine and an entity of its scene, and the words that its error must have. */
const MISTAKES = [
  [
    (e) => e.spawn({ Transparancy: {} }),
    "no component 'Transparancy' to give to the new entity. Did you mean 'Transparency'?",
  ],
  [
    (e, id) => e.set(id, { Mesh: { colour: RED } }),
    "Mesh.colour of entity 2: There is no such option. Did you mean 'color'?",
  ],
  [
    (e, id) => e.set(id, { Mesh: { color: [0, 1, 0] }, Transparency: { opacity: 50 } }),
    'Transparency.opacity of entity 2: Give a finite number from 0 to 1, not 50.',
  ],
  [(e, id) => e.set(id, { Mesh: { color: '#f0' } }), /Give a colour as .*, not '#f0'/],
  [(e, id) => e.set(id, { Mesh: true }), 'Mesh of entity 2: It takes an object of options, not true.'],
  [
    (e, id) => e.set(id, { Transform: { position: [0, NaN, 0] } }),
    'Transform.position of entity 2: Give 3 finite numbers, not [0, NaN, 0].',
  ],
  [
    (e, id) => e.set(id, { Transform: { rotation: [0, 0, 0] } }),
    'Transform.rotation of entity 2: Give 4 finite numbers',
  ],
  [(e, id) => e.set(id, { Transform: { lookAt: [0, 0, -2] } }), 'lookAt is the same point as position'],
  [
    (e, id) => e.set(id, { Transform: { parent: id } }),
    'Transform of entity 2: The parent 2 would make it its own ancestor.',
  ],
  [(e, id) => e.set(id, { Transparency: { blend: 'addative' } }), "Did you mean 'additive'?"],
  [(e, id) => e.set(id, { Transparency: { mode: 'mask' } }), 'Use one of: blend, cutout, hashed, hybrid.'],
  [(e, id) => e.set(id, { Transparency: { order: 0.5 } }), /order of entity 2: Give a whole number from .*, not 0.5./],
  [(e, id) => e.set(id, { Mesh: { geometry: quad() } }), 'Give a geometry that this engine has created'],
  [
    (e, id) => e.set(id, { Mesh: { geometry: disposed(e.createGeometry(quad())) } }),
    'This geometry has been disposed.',
  ],
  [(e, id) => e.set(id, { Mesh: { geometry: createStage().square } }), 'This geometry belongs to another engine.'],
  [(e) => e.set(1, { Camera: { near: 0 } }), 'Give a perspective camera a near above 0.'],
  [(e) => e.set(1, { Camera: { far: 0.01 } }), 'Make near the smaller.'],
  [(e) => e.set(1, { Camera: { target: e.createTexture(solid([0, 0, 0, 0])) } }), 'createRenderTarget()'],
  [(e) => e.set(1, { TransparencyView: { technique: 'exakt' } }), "Did you mean 'exact'?"],
  [(e) => e.set(99, {}), 'There is no entity 99.'],
  [(e) => e.despawn(undefined), 'There is no entity undefined.'],
  [
    (e) => e.createGeometry({ positions: TRIANGLE, indices: [0, 1, 3] }),
    'indices[2] is 3. Give a vertex number from 0 to 2.',
  ],
  [(e) => e.createGeometry({ positions: TRIANGLE, uvs: [0, 0] }), 'uvs has 2 numbers. Give 2 for each of 3 vertices.'],
  [(e) => e.createGeometry({ positions: [...TRIANGLE.slice(1), Infinity] }), 'positions[8] is Infinity.'],
  [(e) => e.createGeometry({ position: TRIANGLE }), "Did you mean 'positions'?"],
  [(e) => e.createGeometry({ positions: new Int8Array(3 * 2 ** 24) }), 'at most 8388608 vertices'],
  [(e) => e.createTexture({ width: 2, height: 2, data: [0, 0, 0, 0] }), 'needs data of 16 RGBA bytes'],
  [(e) => e.createTexture({ width: 1e6, height: 1e6, data: [] }), 'width must be a whole number from 1 to 16384'],
  [(e) => e.createTexture('grass.png'), 'For a URL, use loadTexture().'],
  [(e) => e.createTexture(new Image()), 'This image has not loaded.'],
  [(e) => e.createTexture(solid([0, 0, 0, 0]), { wrap: 'repaet' }), "Did you mean 'repeat'?"],
  [
    (e) => e.createMaterial({ name: 'sea', fragment: '\nvoid surface(inout Surface s) {\n  s.color = oops;\n}' }),
    /material 'sea' does not compile[^]*fragment, line 3: .*oops[^]*3 \| s.color = oops;/,
  ],
  [(e) => e.createMaterial({ vertex: 'void move() {}' }), 'displace(inout Vertex)'],
  [(e) => (e.createMaterial({ uniforms: { tint: RED } }).uniforms.tint = 1), 'Give a vec3 as at first, not 1.'],
  [(e) => (e.createMaterial({ uniforms: { tint: RED } }).uniforms.tnit = RED), "Did you mean 'tint'?"],
  [(e) => e.addSystem('udpate', () => {}), "Did you mean 'update'?"],
  [(e) => e.step(NaN), 'step() takes the seconds since the last frame, not NaN.'],
  [(e) => e.use(transparency()), 'Use each plugin once'],
  [(e) => (e.transparency.technique = 'magic'), 'Use one of: sorted, triangles'],
  [(e) => (e.transparency.maxLayers = 0), 'maxLayers must be a whole number from 1 to 128, not 0.'],
  [(e) => (e.clearColor = [255, 0, 0]), /clearColor is wrong.*divide bytes by 255/],
  [(e) => (e.maxPixelRatio = 0), 'maxPixelRatio must be a number above 0, not 0.'],
  [(e) => e.spawn({ Mesh: { geometry: quad() } }), 'engine.createGeometry(box())'],
  [(e) => e.spawn({ Mesh: { geometry: quad } }), 'engine.createGeometry(box())'],
  [(e) => e.spawn({ Mesh: { texture: PENDING } }), /Mesh.texture of the new entity.*a promise \(await it first\)/],
  [(e) => e.spawn({ Mesh: { texture: 'grass.png' } }), /not 'grass.png'.*await engine.loadTexture\(url\)/],
  [(e) => e.spawn({ Mesh: { texture: new Image() } }), 'engine.createTexture(image)'],
  [(e) => e.spawn({ Mesh: { material: { fragment: '' } } }), 'engine.createMaterial()'],
  [(e) => e.createMaterial({ uniforms: { ripples: PENDING } }), /'ripples'.*await it first/],
  [(e) => e.createTexture(PENDING), 'Await it first.'],
  [(e) => e.spawn(PENDING), 'Await it first.'],
  [(e, id) => e.set(id, { Mesh: PENDING }), 'await it first'],
  [(e) => e.spawn({ Transform: { rotation: [0, 90, 0] } }), /quaternion.*euler.*lookAt/],
  [(e) => e.spawn({ Transform: { position: { x: 0, y: 1, z: 0 } } }), 'Put them in an array.'],
  [(e) => e.spawn({ Mesh: { color: [255, 128, 0] } }), 'Orange is [1, 0.5, 0]'],
  [(e) => e.spawn({ Mesh: { color: [1, 0, 0, 0.5] } }), 'Give alpha as Transparency.opacity.'],
  [(e, id) => e.despawn({ entity: id, distance: 2 }), 'its .entity is an entity'],
  [(e) => e.clone(99), 'There is no entity 99.'],
  [(e, id) => e.clone(id, { Mesh: { color: 'rde' } }), 'Mesh.color of the copy of entity 2'],
];

describe('bad input', () => {
  it('gets an error that names the culprit and the remedy, and changes nothing', () => {
    const { engine, pane, draw } = createStage();
    const entity = pane(-2, RED, { opacity: 0.5 });
    const before = draw();
    for (const [mistake, words] of MISTAKES) {
      expect.soft(() => mistake(engine, entity), String(mistake)).toThrow(words);
      expect(countDifferences(draw(), before), String(mistake)).toBe(0);
    }
    expect(getAllEntities(engine.world)).toHaveLength(2);
  });

  it('to createEngine and use is refused', () => {
    expect(() => createEngine({ canvas: null })).toThrow(
      'needs a canvas element or an OffscreenCanvas as its canvas, not null',
    );
    expect(() => createEngine({ canvas: createCanvas(), antiAlias: true })).toThrow("Did you mean 'antialias'?");
    expect(() => createEngine({ canvas: createCanvas(), world: {} })).toThrow('createWorld()');
    expect(() => createEngine({ canvas: createCanvas() }).use(transparency)).toThrow('transparency()');
    expect(() => transparency({ techniqe: 'exact' })).toThrow("Did you mean 'technique'?");
  });

  it('names an image that does not load', async () => {
    const { engine } = createStage();
    await expect(engine.loadTexture('/no-such-image.png')).rejects.toThrow('The image /no-such-image.png did not load');
    await expect(engine.loadTexture(new File(['text'], 'leaf.png'))).rejects.toThrow('The image leaf.png did not load');
    await expect(engine.loadTexture('/any.png', { signal: AbortSignal.abort() })).rejects.toMatchObject({
      name: 'AbortError',
    });
  });
});
