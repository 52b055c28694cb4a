import { onAdd, onGet, onRemove, onSet } from 'bitecs';
import { BLOCK_SIZE } from '../support/arrays.ts';
import type { WritableStore } from './store.ts';
import type { WorldWatch } from './world.ts';

/** Marks what `getComponent` returns, so that a prefab's values are copied as they are stored. */
const STORED = Symbol('stored values');

/** Keeps a store in step with bitECS's own calls. */
export function observeStore(
  { observe }: WorldWatch,
  store: WritableStore,
  write: (entity: number, options: unknown) => void,
): void {
  const { component, columns } = store;

  function add(entity: number): void {
    // The row may hold anything: a removed prefab's values, a stray write, or what a snapshot put there.
    if (store.justWritten !== entity) store.reset(entity);
    store.justWritten = 0;
    store.present[entity] = 1;
    store.counts[Math.floor(entity / BLOCK_SIZE)]++;
    store.count++;
    store.noteEdit(entity);
  }

  function remove(entity: number): void {
    store.present[entity] = 0;
    store.counts[Math.floor(entity / BLOCK_SIZE)]--;
    store.count--;
    store.noteEdit(entity);
  }

  function get(entity: number): object {
    store.reserve(entity);
    const values = columns.map((column) => column[entity]);
    return { ...Object.fromEntries(Object.keys(component).map((key, i) => [key, values[i]])), [STORED]: values };
  }

  function set(entity: number, options: { [STORED]?: number[] }): void {
    store.reserve(entity);
    const values = options?.[STORED];
    if (!values) return write(entity, options);
    values.forEach((value, i) => (columns[i][entity] = value));
    store.noteEdit(entity);
    store.definition.written?.(entity);
  }

  observe(onAdd(component), add);
  observe(onRemove(component), remove);
  observe(onGet(component), get);
  observe(onSet(component), set);
}
