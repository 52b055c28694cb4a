import { createWorld } from 'bitecs';
import { expect, it } from 'vitest';
import { createEntities } from '../../core/src/ecs/entities.ts';
import { createTransforms } from '../../core/src/transform/transforms.ts';
import { trailDefinition } from '../src/trail/component.ts';
import { BORN, IS_JOINED, POINT, createPath, stepPath } from '../src/trail/path.ts';

function start(options) {
  const world = createWorld();
  const entities = createEntities(world);
  createTransforms(world, entities);
  const Trail = entities.define(trailDefinition).component;
  const entity = entities.spawn({ Trail: options });
  const path = createPath();
  return {
    set: (changes) => entities.set(entity, { Trail: changes }),
    goTo: (x, dt) => stepPath(path, Trail, entity, new Float64Array([1, 0, 0, x, 0, 1, 0, 0, 0, 0, 1, 0]), dt),
    read: (offset = 0) => Array.from({ length: path.count }, (_, i) => path.points[i * POINT + offset]),
  };
}

it('leaves a joint each time that the head has come far enough', () => {
  const { goTo, read } = start({ width: [1, 2], lifetime: 99 });
  for (let x = 0; x <= 2.5; x += 0.25) goTo(x, 0.1);
  expect(read()).toEqual([0, 1, 2, 2.5]);
});

it('drops a joint once the stretch from it has expired, and all but the head when it stands still', () => {
  const { goTo, read } = start({ lifetime: 2.5 });
  for (let x = 0; x <= 5; x++) goTo(x, 1);
  expect(read()).toEqual([2, 3, 4, 5]);
  goTo(5, 100);
  expect(read()).toEqual([5]);
  goTo(6, 1);
  expect([read(), read(BORN)]).toEqual([
    [5, 6],
    [106, 107],
  ]);
});

it('leaves a gap where it did not emit or was nowhere, and ends with nothing', () => {
  const { goTo, read, set } = start({ lifetime: 99 });
  for (const x of [0, 1, NaN, 3, 4, 5, 6, 7]) {
    set({ emitting: x !== 5 });
    goTo(x, 1);
  }
  expect(read()).toEqual([0, 1, 3, 4, 6, 7]);
  expect(read(IS_JOINED)).toEqual([0, 1, 0, 1, 0, 1]);
  set({ emitting: false });
  goTo(8, 100);
  expect(read()).toEqual([]);
});
