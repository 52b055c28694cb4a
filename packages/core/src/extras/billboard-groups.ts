import { onAdd, onRemove } from 'bitecs';
import { mat3 } from 'gl-matrix';
import type { Component } from '../ecs/component.ts';
import type { Plugin } from '../engine/engine.ts';
import { insidesOf } from '../engine/live-engines.ts';
import { flipsOf, isMirroredBy } from '../features/billboard.ts';
import type { Table } from '../gpu/table.ts';
import { Facing } from '../scene/drawables.ts';
import type { View } from '../scene/view.ts';
import { createQueue } from '../support/queue.ts';

export interface BillboardGroupComponents {
  /** Beside a Billboard, which needs no Mesh: all under it turns with it, as one rigid thing. */
  BillboardGroup: Component<Record<never, never>>;
}

const [atRest, turned, own] = [0, 0, 0].map(() => new Float64Array(12));
const [basis, inverse, turn] = [0, 0, 0].map(() => new Float64Array(9));

function basisOf(rows: Float64Array): Float64Array {
  for (let i = 0; i < 9; i++) basis[i] = rows[(i % 3) * 4 + Math.floor(i / 3)];
  return basis;
}

/** Sets `inverse` to that of the basis of `atRest`; to NaNs, which hide the children, if it has none. */
const invertRest = (): Float64Array => (mat3.invert(inverse, basisOf(atRest)) ? inverse : inverse.fill(NaN));

/** No less than how far taking away the rotation of `atRest` can stretch a length: 1 unless it is sheared. */
function stretchOfRest(): number {
  invertRest();
  for (let i = 0; i < 9; i++)
    turn[i] = inverse[i] * Math.sqrt(atRest[i % 3] ** 2 + atRest[4 + (i % 3)] ** 2 + atRest[8 + (i % 3)] ** 2);
  mat3.multiply(turn, mat3.transpose(basis, turn), turn);
  let most = 0;
  for (let i = 0; i < 9; i += 3)
    most = Math.max(most, Math.abs(turn[i]) + Math.abs(turn[i + 1]) + Math.abs(turn[i + 2]));
  return Math.sqrt(most);
}

/** Lets children turn with a billboard, as the parts of a health bar must. The shader's part is in billboard.ts. */
export const billboardGroups =
  (): Plugin<BillboardGroupComponents> =>
  ({ engine, warn }) => {
    const { entities, transforms, scene, renderer, billboards: feature } = insidesOf(engine, 'billboardGroups');
    const { drawables } = scene;
    const groups = entities.define({ name: 'BillboardGroup', fields: {}, needsTransform: true });
    const billboards = entities.stores.get('Billboard')!;
    const table = renderer.uniforms.billboards as Table;
    const tree = createQueue();
    /** By entity: the topmost group above it, or 0. */
    let pivots = new Uint32Array(0);
    let spare = new Uint32Array(0);
    let madeFrom = -1;
    for (const { component } of [groups, billboards]) {
      for (const hook of [onAdd, onRemove]) entities.observe(hook(component), () => (madeFrom = -1));
    }

    engine.addSystem('transform', function findPivots() {
      if (groups.count + pivots.length === 0) return;
      const { revision } = transforms.hierarchy.childrenInOrder();
      if (madeFrom === revision) return;
      madeFrom = revision;
      const found = spare.length === scene.entityRoom ? spare.fill(0) : new Uint32Array(scene.entityRoom);
      for (let root = 0; (root = groups.present.indexOf(1, root + 1)) > 0;) {
        if (!billboards.present[root])
          warn('group', `The BillboardGroup of entity ${root} does nothing. Give it a Billboard too.`);
        if (!billboards.present[root] || found[root]) continue;
        scene.listTree(root, tree);
        for (let i = 1; i < tree.count; i++) found[tree.entities[i]] = root;
      }
      for (let entity = 0; entity < found.length; entity++)
        if (found[entity] !== (pivots[entity] ?? 0)) scene.restyle(entity);
      [pivots, spare] = [found, pivots];
    });

    scene.addStyler(
      undefined,
      (start, end) => {
        for (let entity = start; entity < end && entity < pivots.length; entity++) {
          if (!pivots[entity] && !(table.floats[entity * 4] < 0)) continue;
          table.touch(entity, entity + 1);
          table.floats[entity * 4] = -pivots[entity];
          if (!pivots[entity]) continue;
          drawables.facing[entity] = Facing.custom;
          feature!.giveTo(entity);
        }
      },
      { anyRange: true },
    );

    // It may swing any way about the pivot, so its sphere is centred there. A group's members thus sort in spawn order.
    scene.boundsAdjusters.push((start, end) => {
      const { spheres, mirrored } = drawables;
      for (let entity = start; entity < end && entity < pivots.length; entity++) {
        if (!pivots[entity] || !(spheres[entity * 4 + 3] >= 0)) continue;
        scene.matrixOf(pivots[entity], atRest);
        let squared = 0;
        for (let k = 0; k < 3; k++) {
          squared += (spheres[entity * 4 + k] - atRest[k * 4 + 3]) ** 2;
          spheres[entity * 4 + k] = atRest[k * 4 + 3];
        }
        spheres[entity * 4 + 3] = (spheres[entity * 4 + 3] + Math.sqrt(squared)) * stretchOfRest();
        const isTurnedOver = mat3.determinant(inverse) * mat3.determinant(basisOf(scene.matrixOf(entity, own))) < 0;
        mirrored[entity] = Number(isTurnedOver !== isMirroredBy(flipsOf(transforms, pivots[entity])));
      }
    });

    scene.placers.push((entity: number, rows: Float64Array, view: View) => {
      if (!pivots[entity]) return;
      scene.matrixOf(pivots[entity], atRest);
      invertRest();
      mat3.multiply(turn, basisOf(scene.matrixOf(pivots[entity], turned, view)), inverse);
      own.set(rows);
      for (let k = 3; k < 12; k += 4) own[k] -= atRest[k];
      for (let i = 0; i < 12; i++) {
        const row = i >> 2;
        const column = i & 3;
        rows[i] = turn[row] * own[column] + turn[3 + row] * own[4 + column] + turn[6 + row] * own[8 + column];
        if (column === 3) rows[i] += atRest[i];
      }
    });

    return { components: { BillboardGroup: groups.component } };
  };
