import type { Store } from '../ecs/store.ts';
import { createWatcher } from '../ecs/watcher.ts';
import type { Table } from '../gpu/table.ts';
import { RECORD_WORDS } from '../scene/record.ts';
import { BLOCK_SIZE } from '../support/arrays.ts';
import type { Hierarchy } from './hierarchy.ts';
import type { TransformComponent } from './transform.ts';

/** Writes the local matrices of a range of entities into their records. The quaternion need not be of unit length. */
function compose(records: Float32Array, transform: TransformComponent, start: number, end: number): void {
  const { x: px, y: py, z: pz } = transform.position;
  const { x: qx, y: qy, z: qz, w: qw } = transform.rotation;
  const { x: sx, y: sy, z: sz } = transform.scale;
  for (let entity = start, at = start * RECORD_WORDS; entity < end; entity++, at += RECORD_WORDS) {
    const x = qx[entity];
    const y = qy[entity];
    const z = qz[entity];
    const w = qw[entity];
    const twice = 2 / (x * x + y * y + z * z + w * w);
    const scaleX = sx[entity];
    const scaleY = sy[entity];
    const scaleZ = sz[entity];
    records[at] = (1 - twice * (y * y + z * z)) * scaleX;
    records[at + 1] = twice * (x * y - z * w) * scaleY;
    records[at + 2] = twice * (x * z + y * w) * scaleZ;
    records[at + 3] = px[entity];
    records[at + 4] = twice * (x * y + z * w) * scaleX;
    records[at + 5] = (1 - twice * (x * x + z * z)) * scaleY;
    records[at + 6] = twice * (y * z - x * w) * scaleZ;
    records[at + 7] = py[entity];
    records[at + 8] = twice * (x * z - y * w) * scaleX;
    records[at + 9] = twice * (y * z + x * w) * scaleY;
    records[at + 10] = (1 - twice * (x * x + y * y)) * scaleZ;
    records[at + 11] = pz[entity];
  }
}

/** Multiplies the local matrix in a child's record by its parent's world matrix, in place. */
function applyParent(records: Float32Array, child: number, parent: number): void {
  for (let column = 0; column < 4; column++) {
    const at = child * RECORD_WORDS + column;
    const x = records[at];
    const y = records[at + 4];
    const z = records[at + 8];
    for (let row = 0; row < 12; row += 4) {
      const from = parent * RECORD_WORDS + row;
      const offset = column === 3 ? records[from + 3] : 0;
      records[at + row] = records[from] * x + records[from + 1] * y + records[from + 2] * z + offset;
    }
  }
}

/** Brings the world matrices up to date, and sets `moved[block]` wherever one may have changed. */
export type UpdateMatrices = (moved: Uint8Array) => void;

export function createMatrixUpdater(
  store: Store<TransformComponent>,
  hierarchy: Hierarchy,
  table: Table,
): UpdateMatrices {
  const watch = createWatcher(store);
  const transform = store.component;
  let changed = new Uint8Array(0);

  function updateBlock(start: number, end: number): void {
    const { parent } = transform;
    table.touch(start, end);
    const records = table.floats;
    compose(records, transform, start, end);
    const hasLinks = hierarchy.childCount > 0;
    for (let entity = start; entity < end; entity++) {
      if (parent[entity] === 0 && !hasLinks) continue;
      hierarchy.follow(entity);
      // A child counts as broken until it is reached from a root, which one in a cycle never is.
      if (parent[entity] !== 0 && store.present[entity]) records[entity * RECORD_WORDS + 3] = NaN;
    }
  }

  function updateChangedBlocks(): void {
    for (let block = 0; block < changed.length; block++) {
      if (changed[block]) updateBlock(block * BLOCK_SIZE, (block + 1) * BLOCK_SIZE);
    }
  }

  function updateChildren(): void {
    const { entities, count } = hierarchy.childrenInOrder();
    for (let i = 0; i < count; i++) {
      const child = entities[i];
      const parent = transform.parent[child];
      const block = Math.floor(child / BLOCK_SIZE);
      if (!changed[block] && !changed[Math.floor(parent / BLOCK_SIZE)]) continue;
      if (!changed[block]) table.touch(child, child + 1);
      changed[block] = 1;
      compose(table.floats, transform, child, child + 1);
      applyParent(table.floats, child, parent);
    }
  }

  return (moved) => {
    const blocks = store.present.length / BLOCK_SIZE;
    changed = changed.length === blocks ? changed.fill(0) : new Uint8Array(blocks);
    watch(changed);
    if (!changed.includes(1)) return;
    updateChangedBlocks();
    const hasCycle = hierarchy.childrenInOrder().count < hierarchy.childCount;
    if (hasCycle) {
      changed.fill(1);
      updateChangedBlocks();
    }
    updateChildren();
    for (let block = 0; block < blocks; block++) moved[block] |= changed[block];
  };
}
