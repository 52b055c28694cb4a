import { IsA, addComponent, addEntity, addPrefab, createWorld, getAllEntities, getEntityComponents } from 'bitecs';
import { hasComponent, observe, onAdd, query, removeEntity, resetWorld, set } from 'bitecs';
import { describe, expect, it } from 'vitest';
import { createRandom } from '../../../test-kit/random.ts';
import { createEntities } from '../src/ecs/entities.ts';
import { number } from '../src/ecs/fields.ts';
import { createTransforms } from '../src/transform/transforms.ts';

function setUp(world = createWorld()) {
  const entities = createEntities(world);
  const transforms = createTransforms(world, entities);
  const heats = entities.define({ name: 'Heat', fields: { degrees: number(20, { min: 0 }), loss: number(1) } });
  const target = { type: Uint32Array, initial: 0, isEntity: true, encode: (entity) => entity };
  entities.define({ name: 'Aim', fields: { target }, needsTransform: true });
  const childrenOf = (parent) =>
    getAllEntities(world).filter((entity) => transforms.store.component.parent[entity] === parent);
  return { world, heats, childrenOf, ...entities, ...entities.components, ...transforms };
}

describe('clone', () => {
  it('copies a tree beside the original, and points the references inside it into the copy', () => {
    const { spawn, set, clone, childrenOf, Transform, Heat, Aim } = setUp();
    const yard = spawn({ Transform: {} });
    const tank = spawn({ Transform: { parent: yard, position: [1, 2, 3] }, Heat: { degrees: 5, loss: 7 } });
    const turret = spawn({ Transform: { parent: tank }, Aim: { target: yard } });
    set(tank, { Aim: { target: turret } });

    const copy = clone(tank, { Heat: { degrees: 9 } });
    const [itsTurret, ...others] = childrenOf(copy);
    expect([others, childrenOf(tank), childrenOf(yard)]).toEqual([[], [turret], [tank, copy]]);
    expect([Aim.target[copy], Aim.target[itsTurret]]).toEqual([itsTurret, yard]);
    expect([Transform.position.z[copy], Heat.degrees[copy], Heat.loss[copy], Heat.degrees[tank]]).toEqual([3, 9, 7, 5]);
  });

  it('takes changes as set() does', () => {
    const { world, spawn, clone, Transform, Heat } = setUp();
    const bare = spawn({ Heat: {} });
    const aimed = clone(bare, { Heat: null, Aim: {}, Transform: undefined });
    expect([Heat, Transform].map((component) => hasComponent(world, aimed, component))).toEqual([false, true]);

    const original = spawn({ Transform: { position: [5, 0, 0] } });
    const child = clone(original, { Transform: { parent: original, lookAt: [0, 0, 0] } });
    expect(Transform.parent[child]).toBe(original);
    expect(Transform.rotation.y[child]).toBeCloseTo(Math.SQRT1_2);
  });

  it('changes nothing when it refuses', () => {
    const { world, spawn, clone, store } = setUp();
    const root = spawn({ Transform: {} });
    const child = spawn({ Transform: { parent: root } });
    expect(() => clone(root, { Aim: {}, Heat: { degrees: -1 } })).toThrow('Heat.degrees of the copy of entity 1');
    expect(() => clone(root, { Haet: {} })).toThrow("Did you mean 'Heat'?");
    expect([getAllEntities(world), store.count, spawn()]).toEqual([[root, child], 2, 3]);
  });

  it("shows a game's observers the final values, and lets them clone in turn", () => {
    const { world, spawn, clone, Heat } = setUp();
    const [original, spark] = [spawn({ Heat: {} }), spawn({ Heat: { degrees: 1 } })];
    const seen = [];
    observe(world, onAdd(Heat), (entity) => void (seen.push(Heat.degrees[entity]) === 1 && clone(spark)));
    clone(original, { Heat: { degrees: 3 } });
    expect(seen).toEqual([3, 1]);
  });

  it('keeps the shape and the spawn order of any tree', () => {
    const random = createRandom(3);
    for (let round = 0; round < 20; round++) {
      const { world, spawn, set, clone, despawn, spawnOrder, Transform } = setUp();
      const all = Array.from({ length: 200 }, (_, x) => spawn({ Transform: { position: [x, 0, 0] } }));
      const [root, ...rest] = all.toSorted(() => random.next() - 0.5);
      rest.forEach((entity, i) => set(entity, { Transform: { parent: random.pick([root, ...rest.slice(0, i)]) } }));
      const describeAll = () =>
        Array.from(spawnOrder.list().entities.subarray(0, spawnOrder.list().count), (entity) => [
          Transform.position.x[entity],
          Transform.parent[entity] ? Transform.position.x[Transform.parent[entity]] : 'root',
        ]);
      const before = describeAll();
      const copy = clone(root);
      despawn(root);
      expect(describeAll()).toEqual(before);
      despawn(copy);
      expect(getAllEntities(world)).toEqual([]);
    }
  });
});

describe("bitECS's IsA", () => {
  it('survives instances that come and go, and gives the last no more components than the first of their kind', () => {
    const { world, Heat, Aim } = setUp();
    const [base, hot, armed] = [addPrefab(world), addPrefab(world), addPrefab(world)];
    addComponent(world, base, set(Heat, { degrees: 70, loss: 2 }));
    addComponent(world, hot, IsA(base));
    addComponent(world, hot, set(Heat, { degrees: 90 }));
    addComponent(world, armed, set(Aim, { target: 1 }));
    const random = createRandom(1);
    const [alive, sizes] = [[], []];
    for (let i = 0; i < 400; i++) {
      while (alive.length > 0 && random.chance(0.4))
        removeEntity(world, alive.splice(random.integer(alive.length), 1)[0]);
      const entity = addEntity(world);
      const prefab = i % 2 ? base : hot;
      addComponent(world, entity, IsA(prefab));
      if (i % 3 === 0) addComponent(world, entity, IsA(armed));
      expect([Heat.degrees[entity], Heat.loss[entity]]).toEqual([prefab === hot ? 90 : 70, 2]);
      sizes.push(getEntityComponents(world, entity).length);
      alive.push(entity);
    }
    expect(new Set(query(world, [IsA(base)]))).toEqual(new Set(alive));
    expect(Math.max(...sizes)).toBe(Math.max(...sizes.slice(0, 6)));
  });
});

describe('resetWorld', () => {
  it('empties the stores of every engine on the world, which go on working', () => {
    const world = createWorld();
    const engines = [setUp(world), setUp(world)];
    for (const { spawn } of engines) spawn({ Transform: { parent: spawn({ Transform: {} }) }, Heat: { degrees: 9 } });
    resetWorld(world);
    for (const { spawn, heats, hierarchy, spawnOrder, despawn } of engines) {
      expect([heats.count, hierarchy.childCount, spawnOrder.list().count]).toEqual([0, 0, 0]);
      const parent = spawn({ Transform: {} });
      spawn({ Transform: { parent }, Heat: {} });
      expect([heats.count, hierarchy.childCount, spawnOrder.list().count]).toEqual([1, 1, 2]);
      despawn(parent);
      expect(getAllEntities(world)).toEqual([]);
    }
  });

  it('does not wake an engine that has been disposed', () => {
    const { world, dispose, heats, Heat } = setUp();
    dispose();
    resetWorld(world);
    addComponent(world, addEntity(world), Heat);
    expect([heats.count, Heat.degrees.length]).toEqual([0, 0]);
  });
});
