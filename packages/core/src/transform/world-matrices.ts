import { readOnly } from '../ecs/columns.ts';
import type { Store } from '../ecs/store.ts';
import { createWatcher } from '../ecs/watcher.ts';
import type { Table } from '../gpu/table.ts';
import { RECORD_WORDS } from '../shader/record.ts';
import { BLOCK_SIZE, grown } from '../support/arrays.ts';
import { type Marks, createMarks, isMarked, markBlock, markRange, takeRuns } from '../support/marks.ts';
import type { Hierarchy } from './hierarchy.ts';
import { applyParent, compose } from './matrix-loops.ts';
import type { TransformComponent } from './transform.ts';

export interface Followers {
  /** Gains the entities whose bounds must be worked out again. */
  readonly moved: Marks;
  /** Offered a block of roots that have kept their scales. Returns true if their origins and bounds are then right. */
  slide(block: number, position: TransformComponent['position'], hasShifted: boolean): boolean;
}

/** Bits for what has been written straight into a block of Transforms. */
const [SHIFTED, TURNED, RESHAPED] = [1, 2, 4];
/** The first column of each. */
const [POSITION, ROTATION, SCALE] = [0, 3, 7];

/**
 * Gives the function that brings the world matrices up to date. It redoes only what a change can affect:
 *
 *     changed                    matrix            bounds
 *     position                   its last column   slide along
 *     rotation                   composed          stay
 *     scale, parent, by a call   composed          worked out again
 */
export function createMatrixUpdater(
  store: Store<TransformComponent>,
  hierarchy: Hierarchy,
  table: Table,
  { moved, slide }: Followers,
): () => void {
  const transform = readOnly(store.component);
  const edited = createMarks();
  /** Those whose records have been written in this update. Until `updateChildren` they hold local matrices. */
  const placed = createMarks();
  let [changes, hasChildren]: Uint8Array[] = [new Uint8Array(0), new Uint8Array(0)];
  let hasPlaced = false;
  const watchers = [
    createWatcher(store, (block) => (changes[block] |= SHIFTED), POSITION, ROTATION),
    createWatcher(store, (block) => (changes[block] |= TURNED), ROTATION, SCALE),
    createWatcher(store, (block) => (changes[block] |= RESHAPED), SCALE),
  ];
  store.editMarks.push(edited);

  function place(start: number, end: number): void {
    table.touch(start, end);
    markRange(placed, start, end);
    hasPlaced = true;
  }

  function moveRoots(block: number): void {
    const [start, end] = [block * BLOCK_SIZE, (block + 1) * BLOCK_SIZE];
    place(start, end);
    const hasTurned = changes[block] & TURNED;
    const isWhole = !hasTurned || compose(table.floats, transform, start, end);
    if (isWhole && !hasChildren[block] && slide(block, transform.position, changes[block] !== TURNED)) return;
    if (!hasTurned) compose(table.floats, transform, start, end);
    markBlock(moved, block);
  }

  function rebuild(start: number, end: number): void {
    const { parent } = transform;
    const block = Math.floor(start / BLOCK_SIZE);
    place(start, end);
    markRange(moved, start, end);
    compose(table.floats, transform, start, end);
    if (end - start === BLOCK_SIZE) hasChildren[block] = 0;
    for (let entity = start; entity < end; entity++) {
      if (parent[entity] !== 0 || hierarchy.childCount > 0) hierarchy.follow(entity);
      if (parent[entity] !== 0) hasChildren[block] = 1;
    }
  }

  function updateChildren(): void {
    const { entities, count } = hierarchy.childrenInOrder();
    const { parent } = transform;
    for (let i = 0; i < count; i++) {
      const child = entities[i];
      if (!isMarked(placed, child)) {
        if (!isMarked(placed, parent[child])) continue;
        place(child, child + 1);
        markRange(moved, child, child + 1);
        compose(table.floats, transform, child, child + 1);
      }
      applyParent(table.floats, child, parent[child]);
    }
  }

  /** A child that is never reached from a root is caught in a cycle, and is given a NaN so that it is not drawn. */
  function breakCycles(): void {
    const { entities, count } = hierarchy.childrenInOrder();
    const reached = new Set(entities.subarray(0, count));
    transform.parent.forEach((parent, entity) => {
      if (!parent || !store.present[entity] || reached.has(entity)) return;
      table.touch(entity, entity + 1);
      table.floats[entity * RECORD_WORDS + 3] = NaN;
      markRange(moved, entity, entity + 1);
    });
  }

  return () => {
    const blocks = store.present.length / BLOCK_SIZE;
    [changes, hasChildren] = [grown(changes, blocks).fill(0), grown(hasChildren, blocks)];
    for (const watch of watchers) watch();
    for (let block = 0; block < blocks; block++) {
      if (changes[block] & RESHAPED) markBlock(edited, block);
      else if (changes[block]) moveRoots(block);
    }
    takeRuns(edited, store.present.length, rebuild);
    if (!hasPlaced) return;
    updateChildren();
    if (hierarchy.childrenInOrder().count < hierarchy.childCount) breakCycles();
    placed.bits.fill(0);
    hasPlaced = false;
  };
}
