import type { Store } from '../ecs/store.ts';
import { createWatcher } from '../ecs/watcher.ts';
import type { Table } from '../gpu/table.ts';
import { RECORD_WORDS } from '../shader/record.ts';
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
function applyParent(m: Float32Array, child: number, parent: number): void {
  const at = child * RECORD_WORDS;
  // prettier-ignore
  const
    xx = m[at],     xy = m[at + 1], xz = m[at + 2],  x = m[at + 3],
    yx = m[at + 4], yy = m[at + 5], yz = m[at + 6],  y = m[at + 7],
    zx = m[at + 8], zy = m[at + 9], zz = m[at + 10], z = m[at + 11];
  for (let to = at, from = parent * RECORD_WORDS; to < at + 12; to += 4, from += 4) {
    // prettier-ignore
    const a = m[from], b = m[from + 1], c = m[from + 2];
    m[to] = a * xx + b * yx + c * zx;
    m[to + 1] = a * xy + b * yy + c * zy;
    m[to + 2] = a * xz + b * yz + c * zz;
    m[to + 3] = a * x + b * y + c * z + m[from + 3];
  }
}

/** Why a block has changed: its own Transforms, so that it holds fresh local matrices, or only a parent. */
const [OWN, INHERITED] = [1, 2];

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
      if ((changed[block] ||= INHERITED) === OWN) table.floats[child * RECORD_WORDS + 3] = transform.position.x[child];
      else compose(table.floats, transform, child, child + 1);
      applyParent(table.floats, child, parent);
    }
  }

  return (moved) => {
    const blocks = store.present.length / BLOCK_SIZE;
    changed = changed.length === blocks ? changed.fill(0) : new Uint8Array(blocks);
    watch(changed);
    if (!changed.includes(OWN)) return;
    updateChangedBlocks();
    const hasCycle = hierarchy.childrenInOrder().count < hierarchy.childCount;
    if (hasCycle) {
      changed.fill(OWN);
      updateChangedBlocks();
    }
    updateChildren();
    for (let block = 0; block < blocks; block++) moved[block] |= changed[block];
  };
}
