import { type World, addComponent, hasComponent, removeComponent } from 'bitecs';
import { fail, suggest } from '../support/errors.ts';
import type { Staged, WritableStore } from './store.ts';

/** The checked options of one call. They are applied only once all have passed, so a refusal changes nothing. */
interface Edit extends Staged {
  stores: WritableStore[];
  /** Where each store's values end, or REMOVED. */
  ends: number[];
  storeCount: number;
}

const REMOVED = -1;

export interface Editor {
  /** Throws if there is none. `owner` names the entity for errors. */
  storeNamed(name: string, owner: () => string): WritableStore;
  /** Throws if any option is wrong. `entity` is 0 for one that does not exist yet. */
  check(entity: number, changes: Record<string, unknown>): Edit;
  apply(entity: number, edit: Edit): void;
}

export function createEditor(world: World, stores: ReadonlyMap<string, WritableStore>): Editor {
  // A pool, since a game's observer may spawn in the middle of a spawn.
  const spareEdits: Edit[] = [];

  const has = (entity: number, store: WritableStore): boolean =>
    entity !== 0 && (store.present[entity] === 1 || hasComponent(world, entity, store.component));

  const storeNamed = (name: string, owner: () => string): WritableStore =>
    stores.get(name) ??
    fail(
      `There is no component '${name}' to give to ${owner()}. ${suggest(name, [...stores.keys()])} ` +
        'A component of a plugin needs engine.use() first.',
    );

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
    store.noteEdit(entity);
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

  return { storeNamed, check, apply };
}
