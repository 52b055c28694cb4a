import type { Store } from '../ecs/store.ts';
import { createWatcher } from '../ecs/watcher.ts';
import { BLOCK_SIZE, grown } from '../support/arrays.ts';
import { type RangeSystem, createMarks, markBlock, markRange, takeRuns } from '../support/marks.ts';

export interface StylerOptions {
  /** Says that it keeps nothing by block, and so may be given just the few entities that `set` or `spawn` has changed. */
  anyRange?: boolean | undefined;
}

export const ANY_RANGE: StylerOptions = { anyRange: true };

/** Which entities must be styled again, and by whom. */
export interface Styling {
  readonly stylers: RangeSystem[];
  readonly stores: Store[];
  add(store: Store | undefined, styler: RangeSystem, options?: StylerOptions): void;
  restyle(entity: number): void;
  restyleAll(): void;
  /** Calls `style` for each range below `limit` that has changed. */
  update(limit: number, style: RangeSystem): void;
}

export function createStyling(): Styling {
  const stale = createMarks();
  const stylers: RangeSystem[] = [];
  const stores: Store[] = [];
  const watchers: (() => void)[] = [];
  /** The stores of the stylers that need whole blocks; undefined for one that has none. */
  const blockStores: (Store | undefined)[] = [];
  /** By block: 1 if one of those had an entity there when it was last styled. */
  let hadBlockStore: Uint8Array = new Uint8Array(0);
  let isAllStale = false;
  let style: RangeSystem;

  function styleRun(start: number, end: number): void {
    const block = Math.floor(start / BLOCK_SIZE);
    let hasBlockStore = false;
    for (const store of blockStores) hasBlockStore ||= !store || store.counts[block] > 0;
    if (!hasBlockStore && !hadBlockStore[block]) return style(start, end);
    style(block * BLOCK_SIZE, (block + 1) * BLOCK_SIZE);
    hadBlockStore[block] = Number(hasBlockStore);
    stale.bits.fill(0, (block * BLOCK_SIZE) / 32, ((block + 1) * BLOCK_SIZE) / 32);
  }

  return {
    stylers,
    stores,
    add(store, styler, { anyRange } = {}) {
      if (store) stores.push(store);
      if (store) watchers.push(createWatcher(store, (block) => markBlock(stale, block)));
      if (!anyRange) blockStores.push(store);
      store?.editMarks.push(stale);
      stylers.push(store ? (start, end) => styler(start, Math.min(end, store.present.length)) : styler);
      isAllStale = true;
    },
    restyle: (entity) => markBlock(stale, Math.floor(entity / BLOCK_SIZE)),
    restyleAll: () => void (isAllStale = true),
    update(limit, given) {
      style = given;
      hadBlockStore = grown(hadBlockStore, limit / BLOCK_SIZE);
      if (isAllStale) markRange(stale, 0, limit);
      isAllStale = false;
      for (const watch of watchers) watch();
      takeRuns(stale, limit, styleRun);
    },
  };
}
