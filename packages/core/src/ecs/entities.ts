import { type World, addComponent, addEntity, entityExists, hasComponent } from 'bitecs';
import { onGet, removeComponent, removeEntity } from 'bitecs';
import { checkObject, fail, show, suggest } from '../support/errors.ts';
import { cloneEntities } from './clone.ts';
import type { Component, ComponentDefinition, Fields } from './component.ts';
import { observeStore } from './observers.ts';
import { MAX_ENTITY, type Staged, type Store, type WritableStore, createStore } from './store.ts';
import { type WorldWatch, checkWorld, tidyPrefab, watchWorld } from './world.ts';

export type DefineComponent = <F extends Fields, Shorthands = unknown>(
  definition: ComponentDefinition<F, Shorthands>,
) => Store<Component<F, Shorthands>>;

export interface Entities {
  /** Each component by name. */
  readonly components: Record<string, object>;
  readonly stores: ReadonlyMap<string, Store>;
  define: DefineComponent;
  spawn(options?: object): number;
  set(entity: number, changes: object): void;
  /** Copies `originals` in their order, and returns the copy of `root`, which gets the changes. */
  clone(originals: number[], root: number, changes: object): number;
  /** Until the engine is disposed. */
  observe: WorldWatch['observe'];
  checkExists(entity: number): void;
  dispose(): void;
}

/** The checked options of one call. They are applied only once all have passed, so a refusal changes nothing. */
interface Edit extends Staged {
  stores: WritableStore[];
  /** Where each store's values end, or REMOVED. */
  ends: number[];
  storeCount: number;
}

const REMOVED = -1;

export function createEntities(world: World): Entities {
  checkWorld(world);
  const stores = new Map<string, WritableStore>();
  const components: Record<string, object> = {};
  const watch = watchWorld(world, emptyStores);
  // A pool, since a game's observer may spawn in the middle of a spawn.
  const spareEdits: Edit[] = [];

  const has = (entity: number, store: WritableStore): boolean =>
    entity !== 0 && (store.present[entity] === 1 || hasComponent(world, entity, store.component));

  /** One entity at a time, so that whatever follows a component hears of its removal. */
  function emptyStores(): void {
    for (const store of stores.values()) {
      store.present.forEach((isPresent, entity) => isPresent && removeComponent(world, entity, store.component));
      store.present.forEach((_, entity) => store.reset(entity));
    }
  }

  const storeNamed = (name: string, owner: () => string): WritableStore =>
    stores.get(name) ??
    fail(
      `There is no component '${name}' to give to ${owner()}. ${suggest(name, [...stores.keys()])} ` +
        'A component of a plugin needs engine.use() first.',
    );

  function createEntity(): number {
    const entity = addEntity(world);
    if (entity <= MAX_ENTITY) return entity;
    removeEntity(world, entity);
    return fail(`A world holds at most ${MAX_ENTITY} entities. Despawn those no longer used.`);
  }

  function check(entity: number, changes: Record<string, unknown>): Edit {
    const owner = (): string => (entity ? `entity ${entity}` : 'the new entity');
    const edit = spareEdits.pop() ?? { columns: [], values: [], length: 0, stores: [], ends: [], storeCount: 0 };
    edit.length = edit.storeCount = 0;
    for (const name in changes) {
      const options = changes[name];
      if (options === undefined) continue;
      const store = storeNamed(name, owner);
      if (options !== null) store.stage(options, has(entity, store) ? entity : 0, edit, owner);
      edit.stores[edit.storeCount] = store;
      edit.ends[edit.storeCount++] = options === null ? REMOVED : edit.length;
    }
    return edit;
  }

  /** Values go in before bitECS hears of the component, so that a game's observers see them. */
  function write(entity: number, store: WritableStore, edit: Edit, start: number, end: number): void {
    const isNew = !has(entity, store);
    if (isNew) {
      store.reset(entity);
      store.justWritten = entity;
    }
    for (let i = start; i < end; i++) store.columns[edit.columns[i]][entity] = edit.values[i];
    if (isNew) addComponent(world, entity, store.component);
    store.justWritten = 0;
    store.definition.written?.(entity);
  }

  function apply(entity: number, edit: Edit): void {
    let needsTransform = false;
    for (let i = 0, start = 0; i < edit.storeCount; i++) {
      const store = edit.stores[i];
      const end = edit.ends[i];
      if (end === REMOVED) {
        removeComponent(world, entity, store.component);
        continue;
      }
      write(entity, store, edit, start, end);
      needsTransform ||= store.definition.needsTransform === true;
      start = end;
    }
    if (needsTransform && !has(entity, stores.get('Transform')!)) write(entity, stores.get('Transform')!, edit, 0, 0);
    spareEdits.push(edit);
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
    set,
    checkExists,
    observe: watch.observe,
    clone: (originals, root, changes) =>
      cloneEntities({ world, stores, storeNamed, createEntity }, originals, root, changes),
    define(definition) {
      const { name } = definition;
      if (stores.has(name)) fail(`There is a component named ${name} already. Use each plugin once, or rename it.`);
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
