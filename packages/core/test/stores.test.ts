import { IsA, addComponent, addEntity, addPrefab, createEntityIndex, createWorld, getAllEntities } from 'bitecs';
import { hasComponent, observe, onAdd, query, removeEntity, set, withVersioning } from 'bitecs';
import { describe, expect, it } from 'vitest';
import { createRandom } from '../../../test-kit/random.ts';
import { createEntities } from '../src/ecs/entities.ts';
import { number } from '../src/ecs/fields.ts';
import { createWatcher } from '../src/ecs/watcher.ts';
import { BLOCK_SIZE } from '../src/support/arrays.ts';
import { createTransforms } from '../src/transform/transforms.ts';

function setUp() {
  const world = createWorld();
  const entities = createEntities(world);
  const transforms = createTransforms(world, entities);
  const Heat = entities.define({ name: 'Heat', fields: { degrees: number(20, { min: 0 }) } }).component;
  return { world, entities, transforms, Heat, Transform: transforms.store.component };
}

describe('stores', () => {
  it('grow behind the component objects and groups that a game holds', () => {
    const { entities, Transform } = setUp();
    const { position } = Transform;
    const all = Array.from({ length: 5000 }, (_, i) => entities.spawn({ Transform: { position: [i, 0, 0] } }));
    expect(all.every((entity, i) => position.x[entity] === i && Transform.scale.z[entity] === 1)).toBe(true);
  });

  it('give a reused id the defaults, whatever was written to it meanwhile', () => {
    const { world, entities, Heat } = setUp();
    const first = entities.spawn({ Heat: { degrees: 99 } });
    removeEntity(world, first);
    Heat.degrees[first] = 5;
    const second = addEntity(world);
    addComponent(world, second, Heat);
    expect([second, Heat.degrees[second]]).toEqual([first, 20]);
  });

  it("take values from bitECS's set() and from prefabs", () => {
    const { world, Heat } = setUp();
    const prefab = addPrefab(world);
    addComponent(world, prefab, set(Heat, { degrees: 70 }));
    const entity = addEntity(world);
    addComponent(world, entity, IsA(prefab));
    expect(Heat.degrees[entity]).toBe(70);
    expect(Array.from(query(world, [Heat]))).toEqual([entity]);
  });

  it("hold the values by the time that a game's observer runs", () => {
    const { world, entities, Heat } = setUp();
    const seen = [];
    observe(world, onAdd(Heat), (entity) => seen.push(Heat.degrees[entity]));
    entities.spawn({ Heat: { degrees: 3 } });
    expect(seen).toEqual([3]);
  });

  it('change nothing when any option of a call is refused', () => {
    const { world, entities, Transform, Heat } = setUp();
    const entity = entities.spawn({ Transform: { position: [1, 2, 3] } });
    const changes = { Transform: { position: [9, 9, 9] }, Heat: { degrees: -1 } };
    expect(() => entities.set(entity, changes)).toThrow(
      `Heat.degrees of entity ${entity}: Give a finite number of 0 or more`,
    );
    expect(() => entities.spawn(changes)).toThrow('Heat.degrees of the new entity');
    expect([Transform.position.x[entity], hasComponent(world, entity, Heat)]).toEqual([1, false]);
    expect(getAllEntities(world)).toEqual([entity]);
  });

  it('count undefined as not given, and remove on null', () => {
    const { world, entities, Heat } = setUp();
    const entity = entities.spawn({ Heat: { degrees: undefined }, Transform: undefined });
    expect(Heat.degrees[entity]).toBe(20);
    entities.set(entity, { Heat: null });
    expect(hasComponent(world, entity, Heat)).toBe(false);
  });

  it('refuse an entity past the limit, and leave it out of the world', () => {
    const index = createEntityIndex();
    const world = createWorld(index);
    index.maxId = 2 ** 22 - 1;
    expect(() => createEntities(world).spawn()).toThrow('at most 4194303 entities');
    expect(getAllEntities(world)).toEqual([]);
  });

  it('refuse a world with versioned ids', () => {
    expect(() => createEntities(createWorld(createEntityIndex(withVersioning(8))))).toThrow('withVersioning');
  });
});

describe('the watcher', () => {
  it('reports exactly the blocks that were written, and a moving block once more as it comes to rest', () => {
    const { entities, transforms } = setUp();
    for (let i = 1; i < BLOCK_SIZE * 8; i++) entities.spawn({ Transform: {} });
    const changed = new Uint8Array(8);
    const watch = createWatcher(transforms.store, (block) => (changed[block] = 1));
    const floats = Object.values(transforms.store.component).filter((column) => column instanceof Float32Array);
    const random = createRandom(1);
    let before = new Set([0, 1, 2, 3, 4, 5, 6, 7]);
    watch();
    for (let round = 0; round < 2000; round++) {
      const written = new Set();
      for (let i = random.integer(4); i > 0; i--) {
        const entity = 1 + random.integer(BLOCK_SIZE * 8 - 1);
        const column = random.pick(floats);
        column[entity] = random.chance(0.5) ? -column[entity] - 1e-3 : round + random.next();
        written.add(Math.floor(entity / BLOCK_SIZE));
      }
      changed.fill(0);
      watch();
      for (let block = 0; block < 8; block++) {
        if (written.has(block) || !before.has(block)) expect(changed[block]).toBe(Number(written.has(block)));
      }
      before = written;
    }
  });
});

describe('the hierarchy', () => {
  it('despawns descendants, however deep', () => {
    const { world, entities, transforms } = setUp();
    const [bystander, root] = [entities.spawn({ Transform: {} }), entities.spawn({ Transform: {} })];
    for (let i = 0, parent = root; i < 10_000; i++) parent = entities.spawn({ Transform: { parent } });
    transforms.despawn(root);
    expect(getAllEntities(world)).toEqual([bystander]);
  });

  it("orphans the children of an entity that bitECS removes, so that its id's next owner has none", () => {
    const { world, entities, Transform } = setUp();
    const parent = entities.spawn({ Transform: {} });
    const child = entities.spawn({ Transform: { parent } });
    removeEntity(world, parent);
    expect(entities.spawn({ Transform: {} })).toBe(parent);
    expect(Transform.parent[child]).toBe(0);
  });

  it('refuses cycles and dead parents', () => {
    const { entities } = setUp();
    const top = entities.spawn({ Transform: {} });
    const bottom = entities.spawn({ Transform: { parent: top } });
    expect(() => entities.set(top, { Transform: { parent: bottom } })).toThrow('its own ancestor');
    expect(() => entities.set(top, { Transform: { parent: top } })).toThrow('its own ancestor');
    expect(() => entities.set(top, { Transform: { parent: 77 } })).toThrow(
      'a living entity that has a Transform, not 77',
    );
  });
});
