import { fail } from './errors.ts';

/** What a game holds of a geometry, texture or material. */
export interface Resource {
  /** The number that stands for it in a component's store. */
  readonly id: number;
  /** Frees it. Entities that still use it lose it; from the cull stage on, once the frame has been drawn. */
  dispose(): void;
}

/** The live resources of one kind. Id 0 means none. A new one gets the lowest id that is free, in whatever order others were freed. */
export interface Registry<Item> {
  readonly kind: string;
  readonly items: (Item | undefined)[];
  /** Called with the id of each resource as it is disposed. */
  readonly onDispose: ((id: number) => void)[];
  /** While this gives true, a disposed resource keeps its item and its id, until `sweep`. */
  isHeld: () => boolean;
  sweep(): void;
  add<Extras extends object>(item: Item, extras: Extras, release: (last: Item) => void): Resource & Extras;
  /** The id of a live handle of this registry, or undefined for a value that never was a handle of this kind. */
  idOf(handle: unknown): number | undefined;
  close(): void;
}

const KIND = Symbol.for('pellucid.resource');

export function createRegistry<Item>(kind: string, limit: number): Registry<Item> {
  const items: (Item | undefined)[] = [undefined];
  const onDispose: ((id: number) => void)[] = [];
  /** No id below this is free. */
  let searchFrom = 1;
  const isLive = new WeakMap<object, boolean>();
  const disposals: (() => void)[] = [];
  let closed = false;

  const registry: Registry<Item> = {
    kind,
    items,
    onDispose,
    isHeld: () => false,
    sweep() {
      while (disposals.length > 0) disposals.shift()!();
    },
    add(item, extras, release) {
      if (closed) fail(`A ${kind} cannot be made by a disposed engine. Create a new engine.`);
      while (items[searchFrom] !== undefined) searchFrom++;
      const id = searchFrom;
      if (id > limit) fail(`An engine holds at most ${limit} of ${kind} at once. Dispose those no longer used.`);
      items[id] = item;
      const handle = Object.assign(extras, {
        id,
        [KIND]: kind,
        dispose(): void {
          if (closed || !isLive.get(handle)) return;
          isLive.set(handle, false);
          disposals.push(() => {
            for (const listener of onDispose) listener(id);
            release(items[id]!);
            items[id] = undefined;
            searchFrom = Math.min(searchFrom, id);
          });
          if (!registry.isHeld()) registry.sweep();
        },
      });
      isLive.set(handle, true);
      return handle;
    },
    idOf(handle) {
      if ((handle as { [KIND]?: string } | undefined)?.[KIND] !== kind) return undefined;
      const live = isLive.get(handle as object);
      if (live === undefined) fail(`This ${kind} belongs to another engine. Create it again with this one.`);
      if (!live) fail(`This ${kind} has been disposed. Create it again, or dispose it later.`);
      return (handle as Resource).id;
    },
    close() {
      closed = true;
      items.length = 1;
      disposals.length = 0;
    },
  };
  return registry;
}
