// The page's side of the soak test.
import { createEngine } from '@pellucid/core';
import { loadGltf } from '@pellucid/gltf';
import { TECHNIQUES, shadows, transparency } from '@pellucid/render-transparency';
import { contextOf, countObjects } from '../test-kit/gl-objects.ts';
import { createEditor } from '../test-kit/random-scenes/editor.ts';
import { createModel } from '../test-kit/random-scenes/model.ts';
import { createRandom } from '../test-kit/random.ts';

const TRIANGLE = new Uint8Array(new Float32Array([0, 0, 0, 1, 0, 0, 0, 1, 0]).buffer);
const MODEL = new TextEncoder().encode(
  JSON.stringify({
    asset: { version: '2.0' },
    buffers: [
      { byteLength: 36, uri: `data:application/octet-stream;base64,${btoa(String.fromCharCode(...TRIANGLE))}` },
    ],
    bufferViews: [{ buffer: 0, byteLength: 36 }],
    accessors: [{ bufferView: 0, componentType: 5126, count: 3, type: 'VEC3', min: [0, 0, 0], max: [1, 1, 0] }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0 } }] }],
    nodes: [{ mesh: 0 }],
    scenes: [{ nodes: [0] }],
  }),
);

/** Few, since each mix of them is a shader to compile. */
const FEATURES = [
  'sheet',
  'large geometry',
  'two sides',
  'mirrored',
  'texture',
  'blend',
  'additive',
  'cutout',
  'billboard',
];

const canvas = Object.assign(document.createElement('canvas'), { width: 16, height: 16 });
const gl = contextOf(canvas);
const objects = countObjects(gl);
const engine = createEngine({ canvas, antialias: false })
  .use(transparency({ maxLayers: 4 }))
  .use(shadows());
let visits = 0;

/** Assets that come with a shader, a framebuffer or a file, for the length of a few frames. */
async function visit() {
  const model = await loadGltf(engine, MODEL);
  const material = engine.createMaterial({ fragment: `void surface(inout Surface s) { s.color.r = ${++visits}.0; }` });
  const target = engine.createRenderTarget({ width: 4 + visits, height: 4 });
  engine.set(model.spawn().meshes[0], { Mesh: { material, texture: target } });
  const camera = engine.spawn({ Transform: { position: [0, 0, 99], rotation: [0, 1, 0, 0] }, Camera: { target } });
  engine.step(0);
  engine.despawn(camera);
  for (const resource of [model, material, target]) resource.dispose();
}

window.soak = {
  /** Every run makes the same calls, so whatever grows from one to the next is a leak. */
  async run(frames) {
    const random = createRandom(1);
    const scene = createModel(engine);
    const editor = createEditor(scene, random, FEATURES, { maxEntities: 10 });
    for (let frame = 0; frame < frames; frame++) {
      editor.edit();
      if (frame % 25 === 0) engine.transparency.technique = TECHNIQUES[(frame / 25) % TECHNIQUES.length];
      if (frame % 60 === 0) canvas.width = 12 + random.integer(8);
      if (frame % 250 === 0) await visit();
      engine.step(1 / 60);
    }
    // Counted with an empty scene, after the unused working images have timed out.
    scene.clear();
    for (let frame = 0; frame < 130; frame++) engine.step(0);
    return { objects: objects(), frames: engine.stats.frames, error: gl.getError() };
  },
  dispose() {
    engine.dispose();
    return objects();
  },
};
