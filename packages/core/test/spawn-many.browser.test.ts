import { respawnMany, spawnMany } from '@pellucid/core';
import { addComponent, getAllEntities, hasComponent, observe, onAdd, query } from 'bitecs';
import { expect, it } from 'vitest';
import { BLUE, GREEN, RED, createStage, expectColor } from '../../../test-kit/stage.ts';

it('spawnMany gives each entity its own numbers, before observers hear of it', () => {
  const { engine, square, draw } = createStage();
  const { Mesh, Transform } = engine.components;
  const seen = [];
  observe(engine.world, onAdd(Mesh), (entity) => seen.push(Transform.position.x[entity]));
  const entities = spawnMany(
    engine,
    3,
    { Mesh: { geometry: square, unlit: true }, Transparency: { opacity: 0.5 } },
    {
      Transform: { position: [-2, 0, -3, 0, 0, -3, 2, 0, -3], scale: Float32Array.of(0.5, 0.5, 0.1) },
      Mesh: { color: [RED, GREEN, BLUE].flat() },
    },
  );
  expect(seen).toEqual([-2, 0, 2]);
  expect([...query(engine.world, [Mesh, Transform])]).toEqual([...entities]);
  const picture = draw();
  expectColor(picture.at(10, 35), [0.5, 0, 0]);
  expectColor(picture.at(32, 35), [0, 0.5, 0]);
  expectColor(picture.at(53, 32), [0, 0, 0.5]);
  expectColor(picture.at(53, 35), [0, 0, 0]);
  expect(spawnMany(engine, 0, {}, { Mesh: { color: [] } })).toHaveLength(0);
});

it('respawnMany leaves nothing of the old life but the id and the components of the game', () => {
  const { engine, square, pane, draw, camera } = createStage();
  const Score = {};
  const old = pane(-2, RED, { opacity: 0.1, blend: 'additive' }, { Billboard: {}, Transform: { scale: 9 } });
  const [listedChild] = [0, 1].map(() => pane(0, RED, undefined, { Transform: { parent: old } }));
  const other = pane(-2, GREEN, { opacity: 0.5 });
  addComponent(engine.world, old, Score);
  draw();
  const options = { Mesh: { geometry: square, color: BLUE, unlit: true }, Transparency: { opacity: 0.5 } };
  respawnMany(engine, [old, listedChild], options, { Transform: { position: [0, 0, -2, 0, 0, 5] } });
  // It coincides with the green one, and is now the later.
  expectColor(draw().centre, [0, 0.25, 0.5]);
  expectColor(draw().at(2, 2), [0, 0, 0]);
  expect(new Set(getAllEntities(engine.world))).toEqual(new Set([camera, old, listedChild, other]));
  expect([Score, engine.components.Billboard].map((it) => hasComponent(engine.world, old, it))).toEqual([true, false]);
});

it.each([
  [{ Mesh: { colour: RED } }, {}, "Did you mean 'color'?"],
  [{ Mess: {} }, {}, "Did you mean 'Mesh'?"],
  [{}, { Transform: { position: [1, 2, 3] } }, 'must have 3 numbers for each entity, 6 in all'],
  [{}, { Transform: { position: [1, 2, 3, 4, NaN, 6] } }, 'Transform.position of item 1 of'],
  [{}, { Transform: { position: [NaN, 2, 3, 4, 5, 6] } }, 'Transform.position of item 0 of'],
  [{}, { Transparency: { opacity: [0.5, 50] } }, 'Transparency.opacity of item 1 of'],
  [{}, { Mesh: { geometry: [1, 1] } }, 'no such field of plain numbers'],
])('both refuse %j with %j, and change nothing', (options, lists, message) => {
  const { engine, pane, draw } = createStage();
  const entities = [pane(-2, RED), pane(-3, GREEN)];
  expect(() => spawnMany(engine, 2, options, lists)).toThrow(message);
  expect(() => respawnMany(engine, entities, options, lists)).toThrow(message);
  expect(() => respawnMany(engine, [entities[0], 99], {})).toThrow('There is no entity 99');
  expect(() => respawnMany(engine, entities, { Transform: { parent: entities[1] } })).toThrow('Choose another');
  expect(getAllEntities(engine.world)).toHaveLength(3);
  expectColor(draw().centre, RED);
});
