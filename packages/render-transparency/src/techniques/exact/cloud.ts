import { type Queue, type View, createRadixSort, createView, grown } from '@pellucid/core/plugin';
import { areaOf, outlineSpheres } from '../../shape/outline.ts';
import { type TightSpheres, fitSpheres } from '../../shape/spheres.ts';
import { COMMUTES } from '../../shape/volume.ts';
import type { Volumes } from '../../shape/volumes.ts';
import type { PixelContext } from '../pixel-context.ts';
import { NONE, addEntry, cellsPerPixel, createCells, removeEntry, resetCells } from './cells.ts';
import { NO_VOLUME, type Nodes, addContact, addNode, isFirstToIntrude } from './nodes.ts';
import { Relation, relate, tieOf } from './relation.ts';
import type { Staging } from './stages.ts';

/** Sorts a queue, and fills the nodes from it. Gives undefined if it is no cloud, and the graph must order it. */
export type PlanCloud = (queue: Queue, nodes: Nodes, view: View) => Staging | undefined;

/** The graph orders fewer meshes quickly enough, and makes smaller tangles of them. */
export const MIN_CLOUD = 2500;
/** For each mesh so far. With more, the spheres tell too little. */
const MAX_LOOKS = 64;
const MAX_CONTACTS = 2;

/**
 * A short cut for thousands of meshes that seldom touch. Spheres that do not meet are in a right order when sorted by
 * their power, distance² − radius², because the plane on which two powers are equal parts them. So only meshes whose
 * spheres meet are tested, and where a pair spoils that order, one of the two is an intruder.
 *
 *     far   ○ ○ ○ ○  ○● ○ ○ ●○ ○  ○ ○ ○   near
 *           plain    one tangle   plain
 */
export function createCloudPlanner(context: PixelContext, volumes: Volumes): PlanCloud {
  const { scene, ties } = context;
  const sort = createRadixSort();
  const cells = createCells();
  const tight: TightSpheres = { spheres: new Float32Array(0), overlapsItself: new Uint8Array(0) };
  const staging: Staging = {
    order: new Uint32Array(0),
    stages: new Int32Array(0),
    groups: new Int32Array(0),
    lastStage: 2,
  };
  /** By node: its centre from the eye, its radius, the least distance that it reaches, and its power. */
  let balls: Float32Array = new Float32Array(0);
  let keys: Float32Array = new Float32Array(0);
  let lastSeenBy: Int32Array = new Int32Array(0);
  let [view, looks, crossings] = [createView(), 0, 0];
  let nodes: Nodes;
  let entities: Uint32Array;

  /** Writes an entity's ball, and as its key how far it reaches. Under an orthographic camera, depth stands for both. */
  function placeBall(node: number, entity: number): void {
    const { spheres } = tight;
    const { position, axes } = view;
    const x = (balls[node * 6] = spheres[entity * 4] - position[0]);
    const y = (balls[node * 6 + 1] = spheres[entity * 4 + 1] - position[1]);
    const z = (balls[node * 6 + 2] = spheres[entity * 4 + 2] - position[2]);
    const squared = x * x + y * y + z * z;
    const distance = view.isOrthographic ? -(x * axes[6] + y * axes[7] + z * axes[8]) : Math.sqrt(squared);
    const radius = spheres[entity * 4 + 3];
    const padded = (balls[node * 6 + 3] = radius * 1.001 + Math.abs(distance) * 1e-6);
    balls[node * 6 + 4] = distance - padded;
    balls[node * 6 + 5] = view.isOrthographic ? distance : squared - radius * radius;
    keys[node] = -(distance + padded);
  }

  function test(first: number, second: number): void {
    if (nodes.intrudes[first] || nodes.intrudes[second]) return addContact(nodes, first, second);
    const a = volumes.of(entities[first]);
    const b = volumes.of(entities[second]);
    const found = relate(volumes.numbers, a, b, view);
    if (found === Relation.anyOrder) return;
    const relation = found === Relation.coplanar ? tieOf(volumes.numbers, a, b, ties) : found;
    const sorted = balls[first * 6 + 5] >= balls[second * 6 + 5] ? Relation.firstBehind : Relation.secondBehind;
    if (found !== sorted) addContact(nodes, first, second);
    if (relation === sorted) return;
    if (found === Relation.uncertain) crossings++;
    nodes.intrudes[isFirstToIntrude(volumes.outlines, context, entities[first], entities[second]) ? first : second] = 1;
  }

  function enterCell(cell: number, node: number): void {
    const { entries } = cells;
    const own = balls;
    const x = own[node * 6];
    const y = own[node * 6 + 1];
    const z = own[node * 6 + 2];
    const radius = own[node * 6 + 3];
    const far = own[node * 6 + 4] + 2 * radius;
    for (let entry = cells.lists[cell], previous = NONE; entry !== NONE; entry = entries[entry + 1]) {
      const at = entries[entry] * 6;
      if (own[at + 4] > far) {
        removeEntry(cells, cell, previous, entry);
        continue;
      }
      previous = entry;
      looks++;
      const dx = own[at] - x;
      const dy = own[at + 1] - y;
      const dz = own[at + 2] - z;
      const reach = own[at + 3] + radius;
      if (dx * dx + dy * dy + dz * dz > reach * reach || lastSeenBy[entries[entry]] === node) continue;
      lastSeenBy[entries[entry]] = node;
      test(entries[entry], node);
    }
    addEntry(cells, cell, node);
  }

  /** Returns false if they are too crowded. */
  function findIntruders(count: number, area: number): boolean {
    const perPixel = cellsPerPixel(area);
    const columns = Math.floor(view.viewport.width * perPixel) + 1;
    resetCells(cells, columns * (Math.floor(view.viewport.height * perPixel) + 1));
    const { outlines } = volumes;
    for (let node = 0; node < count; node++) {
      const at = entities[node] * 4;
      const left = Math.floor(outlines[at] * perPixel);
      const bottom = Math.floor(outlines[at + 1] * perPixel);
      const right = Math.floor(outlines[at + 2] * perPixel);
      const top = Math.floor(outlines[at + 3] * perPixel);
      placeBall(addNode(nodes, node, node + 1, NO_VOLUME), entities[node]);
      if (tight.overlapsItself[entities[node]]) {
        const volume = volumes.of(entities[node]);
        if (!volumes.numbers[volume + COMMUTES]) crossings += nodes.intrudes[node] = 1;
      }
      for (let row = bottom; row <= top; row++) {
        for (let column = left; column <= right; column++) enterCell(row * columns + column, node);
      }
      if (looks > (node + 64) * MAX_LOOKS || nodes.contactCount > (node + 256) * MAX_CONTACTS) return false;
    }
    return true;
  }

  /** The tangle runs from the first node that has to do with an intruder to the last. */
  function stage(count: number): void {
    const { order, stages } = staging;
    for (let node = 0; node < count; node++) {
      order[node] = node;
      keys[node] = -balls[node * 6 + 5];
      stages[node] = nodes.intrudes[node];
    }
    sort(order, keys, count);
    for (let i = 0; i < nodes.contactCount * 2; i++) stages[nodes.contacts[i]] |= nodes.intrudes[nodes.contacts[i ^ 1]];
    let [first, last] = [0, count - 1];
    while (first < count && !stages[order[first]]) first++;
    while (last > first && !stages[order[last]]) last--;
    for (let i = 0; i < count; i++) stages[order[i]] = i < first ? 0 : i <= last ? 1 : 2;
  }

  return (queue, givenNodes, givenView) => {
    const { count } = queue;
    [entities, nodes, view, looks, crossings] = [queue.entities, givenNodes, givenView, 0, 0];
    tight.overlapsItself = grown(tight.overlapsItself, scene.drawables.queues.length);
    tight.spheres = grown(tight.spheres, tight.overlapsItself.length * 4);
    for (const name of ['stages', 'groups'] as const) staging[name] = grown(staging[name], count);
    staging.order = grown(staging.order, count);
    balls = grown(balls, count * 6);
    keys = grown(keys, count);
    lastSeenBy = grown(lastSeenBy, count).fill(NONE, 0, count);
    fitSpheres(tight, scene, entities, count);
    outlineSpheres(volumes.outlines, tight.spheres, entities, 0, count, view);
    let area = 0;
    for (let i = 0; i < count; i++) {
      placeBall(i, entities[i]);
      area += areaOf(volumes.outlines, entities[i]);
    }
    sort(entities, keys, count);
    // Meshes that are only out of order get a right one from the graph, at no added draw.
    if (!findIntruders(count, area / count) || (crossings === 0 && nodes.intrudes.subarray(0, count).includes(1)))
      return undefined;
    stage(count);
    return staging;
  };
}
