import { $internal, type World, addComponent, addEntity, entityExists, hasComponent } from 'bitecs';
import { removeComponent, removeEntity } from 'bitecs';
import { checkObject, fail, show, suggest } from '../support/errors.ts';
import type { Component, ComponentDefinition, Fields } from './component.ts';
import { observeStore } from './observers.ts';
import { MAX_ENTITY, type Staged, type Store, type WritableStore, createStore } from './store.ts';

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

function checkWorld(world: World): void {
  const internals = (world as { [$internal]?: { entityIndex: { versioning: boolean } } } | null)?.[$internal];
  if (!internals) fail(`The world option must come from createWorld() of bitECS 0.4, not be ${show(world)}.`);
  if (internals.entityIndex.versioning) {
    fail('This world has versioned entity ids, which cannot index a store. Create it without withVersioning().');
  }
}

export function createEntities(world: World): Entities {
  checkWorld(world);
  const stores = new Map<string, WritableStore>();
  const components: Record<string, object> = {};
  const observers: (() => void)[] = [];
  // A pool, since a game's observer may spawn in the middle of a spawn.
  const spareEdits: Edit[] = [];

  const has = (entity: number, store: WritableStore): boolean =>
    entity !== 0 && (store.present[entity] === 1 || hasComponent(world, entity, store.component));

  function check(entity: number, changes: Record<string, unknown>): Edit {
    const owner = (): string => (entity ? `entity ${entity}` : 'the new entity');
    const edit = spareEdits.pop() ?? { columns: [], values: [], length: 0, stores: [], ends: [], storeCount: 0 };
    edit.length = edit.storeCount = 0;
    for (const name in changes) {
      const options = changes[name];
      if (options === undefined) continue;
      const store =
        stores.get(name) ??
        fail(
          `There is no component '${name}' to give to ${owner()}. ${suggest(name, [...stores.keys()])} ` +
            'A component of a plugin needs engine.use() first.',
        );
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
      store.reserve(entity);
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
    define(definition) {
      const { name } = definition;
      if (stores.has(name)) fail(`There is a component named ${name} already. Use each plugin once, or rename it.`);
      const store = createStore(definition);
      stores.set(name, store);
      components[name] = store.component;
      observers.push(...observeStore(world, store, (entity, options) => set(entity, { [name]: options })));
      return store;
    },
    spawn(options = {}) {
      checkObject('spawn()', options);
      const edit = check(0, options as Record<string, unknown>);
      const entity = addEntity(world);
      if (entity > MAX_ENTITY) {
        removeEntity(world, entity);
        fail(`A world holds at most ${MAX_ENTITY} entities. Despawn those no longer used.`);
      }
      apply(entity, edit);
      return entity;
    },
    dispose() {
      for (const stop of observers.splice(0)) stop();
      for (const store of stores.values()) store.release();
    },
  };
}
