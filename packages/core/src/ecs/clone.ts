import { type World, addComponent, hasComponent, removeEntity } from 'bitecs';
import type { Staged, WritableStore } from './store.ts';

export interface CloneParts {
  world: World;
  stores: ReadonlyMap<string, WritableStore>;
  /** Both throw a refusal. */
  storeNamed(name: string, owner: () => string): WritableStore;
  createEntity(): number;
}

/**
 * Copies `originals` in their order, and makes `changes` to the copy of `root`, which it returns. All values are in
 * their rows before bitECS hears of any component, so a game's observers see them, and a refusal has only ids to undo.
 */
export function cloneEntities(parts: CloneParts, originals: number[], root: number, changes: object): number {
  const { world, stores, storeNamed, createEntity } = parts;
  const owner = (): string => `the copy of entity ${root}`;
  const copies = new Map<number, number>();
  const storesOfCopies = new Map<number, Set<WritableStore>>();

  function copyRows(copy: number, original: number): void {
    const own = new Set<WritableStore>();
    for (const store of stores.values()) {
      if (!hasComponent(world, original, store.component)) continue;
      store.copy(original, copy, copies);
      own.add(store);
    }
    storesOfCopies.set(copy, own);
  }

  function change(copy: number, name: string, options: unknown): void {
    const store = storeNamed(name, owner);
    const own = storesOfCopies.get(copy)!;
    if (options === null) return void own.delete(store);
    const staged: Staged = { columns: [], values: [], length: 0 };
    store.stage(options, own.has(store) ? copy : 0, staged, owner);
    if (!own.has(store)) store.reset(copy);
    own.add(store);
    staged.columns.forEach((column, i) => (store.columns[column][copy] = staged.values[i]));
    if (store.definition.needsTransform) change(copy, 'Transform', {});
  }

  try {
    for (const original of originals) copies.set(original, createEntity());
    copies.forEach(copyRows);
    for (const [name, options] of Object.entries(changes)) {
      if (options !== undefined) change(copies.get(root)!, name, options);
    }
  } catch (error) {
    // Backwards, so that the ids are handed out again in the same order.
    for (const copy of [...copies.values()].reverse()) removeEntity(world, copy);
    throw error;
  }

  for (const [copy, own] of storesOfCopies) {
    for (const store of own) {
      store.justWritten = copy;
      addComponent(world, copy, store.component);
      store.justWritten = 0;
    }
  }
  // Last, since a child may have been copied before its parent.
  for (const [copy, own] of storesOfCopies) for (const store of own) store.definition.written?.(copy);
  return copies.get(root)!;
}
