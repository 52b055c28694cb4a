import { type World, addEntity, entityExists, onGet, removeComponent, removeEntity } from 'bitecs';
import { checkObject, fail, show } from '../support/errors.ts';
import { cloneEntities } from './clone.ts';
import type { Component, ComponentDefinition, Fields } from './component.ts';
import { createEditor } from './edits.ts';
import { observeStore } from './observers.ts';
import { MAX_ENTITY, type Store, type WritableStore, createStore } from './store.ts';
import { type WorldWatch, checkWorld, tidyPrefab, watchWorld } from './world.ts';

export type DefineComponent = <F extends Fields, Shorthands = unknown>(
  definition: ComponentDefinition<F, Shorthands>,
) => Store<Component<F, Shorthands>>;

export interface Entities {
  /** Each component by name. */
  readonly components: Record<string, object>;
  readonly stores: ReadonlyMap<string, Store>;
  define: DefineComponent;
  /** Throws if there is none. `owner` names the entity for errors. */
  storeNamed(name: string, owner: () => string): WritableStore;
  /** One with no components. */
  createEntity(): number;
  spawn(options?: object): number;
  set(entity: number, changes: object): void;
  /** Copies `originals` in their order, and returns the copy of `root`, which gets the changes. */
  clone(originals: number[], root: number, changes: object): number;
  /** Until the engine is disposed. */
  observe: WorldWatch['observe'];
  checkExists(entity: number): void;
  dispose(): void;
}

export function createEntities(world: World): Entities {
  checkWorld(world);
  const stores = new Map<string, WritableStore>();
  const components: Record<string, object> = {};
  // A plugin from before the engine had these components may bring its own.
  const replaceable = new Set(['Layers', 'Hidden', 'Decal', 'SpotCone', 'InverseSquare', 'Transmission']);
  const { storeNamed, check, apply } = createEditor(world, stores);
  const watch = watchWorld(world, emptyStores);
  /** One entity at a time, so that whatever follows a component hears of its removal. */
  function emptyStores(): void {
    for (const store of stores.values()) {
      store.present.forEach((isPresent, entity) => isPresent && removeComponent(world, entity, store.component));
      store.present.forEach((_, entity) => store.reset(entity));
    }
  }

  function createEntity(): number {
    const entity = addEntity(world);
    if (entity <= MAX_ENTITY) return entity;
    removeEntity(world, entity);
    return fail(`A world holds at most ${MAX_ENTITY} entities. Despawn those no longer used.`);
  }

  function checkExists(entity: number): void {
    if (typeof entity !== 'number' || !entityExists(world, entity)) {
      fail(`There is no entity ${show(entity)}. Pass an id from spawn() that has not been despawned.`);
    }
  }

  function set(entity: number, changes: object): void {
    checkExists(entity);
    checkObject('set()', changes);
    apply(entity, check(entity, changes as Record<string, unknown>));
  }

  return {
    components,
    stores,
    storeNamed,
    createEntity,
    set,
    checkExists,
    observe: watch.observe,
    clone: (originals, root, changes) =>
      cloneEntities({ world, stores, storeNamed, createEntity }, originals, root, changes),
    define(definition) {
      const { name } = definition;
      if (stores.has(name) && !replaceable.delete(name))
        fail(`There is a component named ${name} already. Use each plugin once, or rename it.`);
      const store = createStore(definition);
      stores.set(name, store);
      components[name] = store.component;
      observeStore(watch, store, (entity, options) => set(entity, { [name]: options }));
      // Of an entity's second prefab, this is all that is heard.
      watch.observe(onGet(store.component), (entity) => tidyPrefab(world, entity));
      return store;
    },
    spawn(options = {}) {
      checkObject('spawn()', options);
      const edit = check(0, options as Record<string, unknown>);
      const entity = createEntity();
      apply(entity, edit);
      return entity;
    },
    dispose() {
      watch.stop();
      for (const store of stores.values()) store.release();
    },
  };
}
