// In a large scene the engine redoes only what has changed. These compare it with one that is built afresh.
import { box, pyramid, respawnMany, spawnMany } from '@pellucid/core';
import { describe, expect, it, vi } from 'vitest';
import { insidesOf } from '../packages/core/src/engine/live-engines.ts';
import { onlyOnWebGl } from '../test-kit/backend.ts';
import { runLength } from '../test-kit/length.ts';
import { createRandom } from '../test-kit/random.ts';
import { RED, countDifferences, createStage } from '../test-kit/stage.ts';

const COUNT = 6000;
const KINDS = [undefined, { mode: 'cutout' }, { opacity: 0.6 }];

function createField() {
  const stage = createStage({ size: 96 });
  const lopsided = box();
  lopsided.positions = lopsided.positions.map((value) => value + 0.5);
  const shapes = [stage.square, ...[box(), pyramid(), lopsided].map(stage.engine.createGeometry)];
  const optionsOf = ({ shape, color, kind, parent, ...Transform }, ids) => ({
    Transform: { ...Transform, parent: ids.get(parent) },
    Mesh: { geometry: shapes[shape], color, unlit: true },
    Transparency: KINDS[kind],
  });
  return { ...stage, optionsOf, ids: new Map() };
}

/** Whole blocks of each kind, and only some with a geometry that is not centred, so that every shortcut is taken. */
const randomThing = (random, index) => ({
  position: [random.between(-60, 60), random.between(-30, 30), random.between(-40, -20)].map(Math.fround),
  rotation: random.rotation().map(Math.fround),
  scale: Math.fround(random.between(0.3, 0.9)),
  shape: random.integer(index < 600 ? 4 : 3),
  color: random.color(),
  kind: index < 5200 ? Number(index > 2000) : 2,
});

const writeGroup = (group, entity, values) => Object.values(group).forEach((column, k) => (column[entity] = values[k]));

it.each(runLength([2], [1, 2, 3]))(
  'a large scene that changes bit by bit is drawn as a fresh one is (seed %i)',
  (seed) => {
    const random = createRandom(seed);
    const [live, fresh] = [createField(), createField()];
    const { engine, ids } = live;
    const things = new Set(Array.from({ length: COUNT }, (_, i) => randomThing(random, i)));
    for (const thing of things) ids.set(thing, engine.spawn(live.optionsOf(thing, ids)));
    const { Transform, Mesh } = engine.components;

    function forget(thing) {
      things.delete(thing);
      for (const other of things) if (other.parent === thing) forget(other);
    }
    function add(thing, entity) {
      things.add(thing);
      ids.set(thing, entity);
    }
    const EDITS = [
      (thing, { position }) => writeGroup(Transform.position, ids.get(thing), (thing.position = position)),
      (thing, { position }) => engine.set(ids.get(thing), { Transform: { position: (thing.position = position) } }),
      (thing, { rotation }) => writeGroup(Transform.rotation, ids.get(thing), (thing.rotation = rotation)),
      (thing, { color }) => engine.set(ids.get(thing), { Mesh: { color: (thing.color = color) } }),
      (thing, { shape }) =>
        engine.set(ids.get(thing), { Mesh: live.optionsOf(Object.assign(thing, { shape }), ids).Mesh }),
      (thing) => engine.set(ids.get(thing), { Transform: { scale: (thing.scale = [-2, 2, 2]) } }),
      (thing) => (engine.despawn(ids.get(thing)), forget(thing)),
      (_, other) => add(other, engine.spawn(live.optionsOf(other, ids))),
      (parent, other) => {
        Object.assign(other, { parent, position: [2, 1, 0], scale: 3 });
        add(other, spawnMany(engine, 1, live.optionsOf(other, ids))[0]);
      },
      (thing, other) => {
        respawnMany(engine, [ids.get(thing)], live.optionsOf(other, ids));
        forget(thing);
        add(other, ids.get(thing));
      },
      // Once these arrays have been lent, the engine goes another way.
      (thing, { color }) => writeGroup(Mesh.color, ids.get(thing), (thing.color = color)),
      (thing) => writeGroup(Transform.scale, ids.get(thing), (thing.scale = [2, -2, 2])),
    ];

    const eye = { position: [0, 0, 0], euler: [0, 0, 0] };
    for (let round = 0; round < 14; round++) {
      // One kind at a time, so that no edit hides another's being missed.
      const edit = EDITS[round] ?? random.pick(EDITS);
      for (let frame = 0; frame < 4; frame++) {
        for (let i = 0; frame % 2 && i < 25; i++)
          edit(random.pick([...things]), randomThing(random, random.integer(COUNT)));
        eye.position[0] += 0.1 * seed;
        eye.euler[1] -= random.chance(0.1) ? random.between(-0.1, 0.1) : 0.003;
        engine.set(live.camera, { Transform: eye });
        engine.step();
      }
      for (const entity of [...fresh.ids.values()].reverse()) fresh.engine.despawn(entity);
      fresh.ids.clear();
      fresh.engine.set(fresh.camera, { Transform: { position: [0, 0, 1000] } });
      fresh.engine.step();
      for (const thing of things) fresh.ids.set(thing, fresh.engine.spawn(fresh.optionsOf(thing, fresh.ids)));
      fresh.engine.set(fresh.camera, { Transform: eye });
      const [picture, expected] = [live.draw(), fresh.draw()];
      expect(expected.count(([red, green]) => red + green > 0)).toBeGreaterThan(1000);
      expect(countDifferences(picture, expected), `round ${round}`).toBe(0);
      expect(engine.transparency.stats.transparent).toBe(fresh.engine.transparency.stats.transparent);
      expect(engine.stats.visible).toBeLessThan(fresh.engine.stats.visible * 1.35);
    }
  },
);

describe('work that is spared', () => {
  function createMeadow() {
    const field = createField();
    const random = createRandom(4);
    const position = Array.from({ length: COUNT }, (_, i) => randomThing(random, i).position).flat();
    const options = { Mesh: { geometry: field.square }, Transparency: { mode: 'cutout' } };
    return { ...field, cards: spawnMany(field.engine, COUNT, options, { Transform: { position } }) };
  }

  it('cutouts are packed only now and then under a moving camera, though they sway and something else is restyled', () => {
    onlyOnWebGl('WebGL itself');
    const uploads = vi.spyOn(WebGL2RenderingContext.prototype, 'bufferData');
    const { engine, camera, cards, pane } = createMeadow();
    // In a block of its own: cutouts that share one with a blended mesh are culled exactly.
    spawnMany(engine, 256, {});
    const ghost = pane(-2, RED, { opacity: 0.5 });
    for (let frame = 0; frame < 40; frame++) {
      for (const card of cards) engine.components.Transform.rotation.z[card] = frame / 400;
      engine.set(ghost, { Transparency: { opacity: frame / 40 } });
      engine.set(camera, { Transform: { position: [frame / 20, 0, 0] } });
      engine.step();
    }
    const packings = uploads.mock.calls.filter(([, data]) => data.byteLength > 20_000).length;
    expect(packings).toBeGreaterThan(0);
    expect(packings).toBeLessThanOrEqual(5);
  });

  it.each(['sorted', 'exact'])(
    'under %s, only the arrays that the game has taken are searched for changes',
    (technique) => {
      const { engine, pane, cards } = createMeadow();
      engine.transparency.technique = technique;
      const parent = pane(-2, RED, { opacity: 0.5, order: 1 }, { Billboard: {} });
      pane(-1, RED, { opacity: 0.5 }, { Transform: { parent }, Fade: { opacity: 0.5 } });
      engine.components.Transform.position.y[cards[0]] = 1;
      engine.step();
      const { stores } = insidesOf(engine).entities;
      const lent = ['Transform', 'Mesh', 'Transparency', 'Billboard'].flatMap((name) =>
        Object.keys(engine.components[name]).filter((_, column) => stores.get(name).isLent[column]),
      );
      expect(lent).toEqual(['position.y']);
    },
  );

  it('a styler gets whole blocks wherever its component is, unless it takes any range', () => {
    const { engine, cards } = createMeadow();
    const ranges = [];
    engine.use(({ scene, defineComponent }) => {
      scene.addStyler(defineComponent({ name: 'Tag', fields: {} }), () => {});
      scene.addStyler(undefined, (...range) => ranges.push(range), { anyRange: true });
    });
    function rangesAfter(changes) {
      engine.step();
      ranges.length = 0;
      engine.set(300, changes);
      engine.step();
      return [...ranges];
    }
    expect(cards).toContain(300);
    expect(rangesAfter({ Mesh: { color: RED } })).toEqual([[300, 301]]);
    for (const changes of [{ Tag: {} }, { Mesh: { unlit: true } }, { Tag: null }])
      expect(rangesAfter(changes)).toEqual([[256, 512]]);
    expect(rangesAfter({ Mesh: { unlit: false } })).toEqual([[300, 301]]);
  });
});

it('a mesh that a NaN has hidden comes back when a direct write mends it', () => {
  vi.spyOn(console, 'warn').mockImplementation(() => {});
  const { engine, pane, draw } = createStage();
  const entity = pane(-2, RED);
  const { position, rotation } = engine.components.Transform;
  for (const column of [position.x, rotation.w]) {
    const whole = column[entity];
    for (const value of [whole, whole, NaN, NaN, whole]) {
      column[entity] = value;
      expect([draw().centre[0], engine.stats.visible]).toEqual(value === whole ? [1, 1] : [0, 0]);
    }
  }
});
