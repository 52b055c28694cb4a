import { box } from '@pellucid/core';
import { shadows } from '@pellucid/render-transparency';
import { addComponent, getAllEntities, query } from 'bitecs';
import { expect, test } from 'vitest';
import { BLUE, GREEN, RED, countDifferences, createStage, expectColor } from '../../../test-kit/stage.ts';
import { restoreScene, saveScene } from '../../src/embedding/saving.ts';
import frozen from './frozen-snapshot.json';
import { expectToRestore, restore, save } from './frozen.ts';

/** An engine with the resources that the scene needs, and no entities. */
function createBlank() {
  const stage = createStage();
  const { engine } = stage;
  engine.use(shadows()).despawn(stage.camera);
  const cube = engine.createGeometry(box());
  const texture = engine.createTexture(
    { width: 2, height: 1, data: new Uint8Array([0, 255, 0, 255, 0, 0, 0, 0]) },
    { filter: 'nearest' },
  );
  const material = engine.createMaterial({ fragment: 'void surface(inout Surface s) { s.color = s.color.bgr; }' });
  return { ...stage, cube, texture, material };
}

/** Uses every component. The frozen snapshot was saved from this. */
function build({ engine, pane, cube, texture, material }) {
  const child = pane(
    0,
    RED,
    { opacity: 0.5, order: 2 },
    { Mesh: { material }, Billboard: { mode: 'upright' }, SoftEdges: { distance: 0.25 } },
  );
  const parent = engine.spawn({ Transform: { position: [-2, 2, -4], scale: 0.75 }, Fade: { opacity: 0.5 } });
  engine.set(child, { Transform: { parent } });
  pane(
    0,
    [1, 1, 1],
    { mode: 'cutout' },
    { Transform: { position: [2, 2, -4] }, Mesh: { texture }, UvRect: { x: 1, width: -1 } },
  );
  pane(
    0,
    RED,
    { blend: 'additive', opacity: 0.75 },
    { Transform: { position: [-2, -2, -4] }, Shadows: { cast: false } },
  );
  engine.spawn({
    Transform: { position: [2, -2, -4], lookAt: [0, 0, 0] },
    Mesh: { geometry: cube, color: [1, 0.5, 0.25], doubleSided: true },
    Transparency: { opacity: 0.5, backOpacity: 0.25, passes: 'five-pass' },
    Shading: { emissive: [0, 0, 0.25], shininess: 8 },
    Glass: { fresnel: 0.5 },
  });
  engine.spawn({ Light: { intensity: 0.75 }, ShadowMap: { resolution: 128 } });
  engine.spawn({ Camera: { fov: 90, far: 50 }, TransparencyView: { technique: 'peel' }, Fog: { start: 20 } });
  engine.spawn({ Camera: { active: false }, CameraMatrices: {} });
  return { child, parent };
}

const copy = (from, to) => restore(to, frozen.components, save(from, frozen.components));

function expectTheScene(picture) {
  expectColor(picture.at(16, 16), [0, 0, 0.25]);
  expectColor(picture.at(44, 16), [0, 0, 0]);
  expectColor(picture.at(52, 16), GREEN);
  expectColor(picture.at(16, 48), [0.75, 0, 0]);
  expect(picture.at(48, 48)[0]).toBeGreaterThan(0.2);
}

test('a scene comes back the same in another engine, under new ids, with its parents', () => {
  const [first, second] = [createBlank(), createBlank()];
  const { child, parent } = build(first);
  const original = first.draw();
  expectTheScene(original);

  for (let i = 0; i < 5000; i++) second.engine.spawn();
  const ids = copy(first, second);
  const { Transform } = second.engine.components;
  expect(Transform.parent[ids.get(child)]).toBe(ids.get(parent));
  expect(countDifferences(second.draw(), original)).toBe(0);

  Transform.position.x[ids.get(parent)] = 0;
  expectColor(second.draw().at(32, 16), [0, 0, 0.25]);
});

test('a restored parent takes its children along when it is despawned before any frame', () => {
  const [first, second] = [createBlank(), createBlank()];
  const { child, parent } = build(first);
  const ids = copy(first, second);
  second.engine.despawn(ids.get(parent));
  expect(getAllEntities(second.engine.world)).not.toContain(ids.get(child));
});

test('a component that a restored entity gets later starts from its defaults', () => {
  const [first, second] = [createBlank(), createBlank()];
  const wall = first.pane(-3, BLUE);
  second.engine.spawn({ Camera: {}, Transparency: {} });
  const restored = copy(first, second).get(wall);
  addComponent(second.engine.world, restored, second.engine.components.Transparency);
  expectColor(second.draw().centre, BLUE);
});

test("the example's restore replaces the scene and keeps the camera", () => {
  const { engine, pane, draw } = createStage();
  engine.use(shadows());
  const parent = pane(-3, RED, { opacity: 0.5 });
  pane(1, GREEN, { opacity: 0.5 }, { Transform: { parent, scale: 0.25 } });
  const original = draw();
  expectColor(original.centre, [0.25, 0.5, 0]);
  const snapshot = saveScene(engine);
  engine.despawn(parent);
  pane(-2, BLUE);
  for (let i = 0; i < 2; i++) {
    restoreScene(engine, snapshot);
    expect(countDifferences(draw(), original)).toBe(0);
    expect(query(engine.world, [engine.components.Mesh])).toHaveLength(2);
  }
});

// Never save this file again to make the test pass: a failure means that players' stored scenes no longer open.
test('a snapshot from release 0.1 still restores, value for value', () => {
  expectTheScene(expectToRestore(frozen, createBlank, build));
});
