import { Facing, type Queue, type View, createQueue, createRadixSort, grown, resetQueue } from '@pellucid/core/plugin';
import { outlineSpheres } from '../../shape/outline.ts';
import { ANGLE_ROUNDING, POSITION_ROUNDING, centreAlong, roundingAlong } from '../../shape/volume.ts';
import type { Volumes } from '../../shape/volumes.ts';
import type { PixelContext } from '../pixel-context.ts';
import { createSheets, sheet } from './sheets.ts';

/**
 * Parallel sheets, such as the billboards of a cloud of smoke, from far to near. Every ray meets their planes in one
 * order, so one sort stands in for all tests among them. Its key is the distance to the plane, not to the centre:
 *
 *               │
 *               │
 *               A           A's centre is farther from the eye than B's,
 *               │ │         but its plane is nearer, so A is in front
 *               │ │
 *         eye     B
 *                 │
 *                 │
 */
export interface Chain {
  /** Its places in `Chains.entities`. */
  start: number;
  end: number;
  /** Under an orthographic camera, it points away from the eye. */
  readonly normal: Float64Array;
  /** Sheets whose distances differ by less may lie in one plane. */
  slack: number;
  /** Around all its sheets. */
  readonly outline: Float32Array;
}

export interface Chains {
  readonly list: Chain[];
  count: number;
  /** The members of each chain in turn, and then the other meshes, as they were sorted. */
  entities: Uint32Array;
  /** By place: how far a sheet's plane is from the eye. */
  distances: Float32Array;
  /** Where the loose meshes start: those that are in no chain. */
  looseStart: number;
  /** The other meshes again, by their ids. It may be reordered. */
  loose: Queue;
}

const MAX_CHAINS = 3;
/** Fewer are tested pair by pair, which leaves other meshes more room among them. */
const MIN_LENGTH = 32;
const FEW_TIES = 32;

/** The first place of a chain whose sheet is nearer than this. */
export function firstNearer({ distances }: Chains, { start, end }: Chain, distance: number): number {
  while (start < end) {
    const middle = (start + end) >> 1;
    if (distances[middle] < distance) end = middle;
    else start = middle + 1;
  }
  return start;
}

/** With `outlinesAll`, the sheets get outlines even where no other mesh could meet them. */
export type FindChains = (view: View, queue: Queue, outlinesAll: boolean) => Chains;

export function createChainFinder(context: PixelContext, volumes: Volumes): FindChains {
  const { scene, ties } = context;
  const sheets = createSheets(context);
  const sort = createRadixSort();
  const chains: Chains = {
    list: [],
    count: 0,
    entities: new Uint32Array(0),
    distances: new Float32Array(0),
    looseStart: 0,
    loose: createQueue(),
  };
  let [rest, next] = [createQueue(), createQueue()];
  /** By entity. */
  let distances: Float32Array = new Float32Array(0);
  let isLoose: Uint8Array = new Uint8Array(0);
  let keys: Float32Array = new Float32Array(0);

  /** In the order of their ids, a crowd's numbers are read in the order in which they lie in memory. */
  function listById(queue: Queue): void {
    const entities = resetQueue(rest, queue.count);
    isLoose = grown(isLoose, distances.length);
    for (let i = 0; i < queue.count; i++) isLoose[queue.entities[i]] = 1;
    for (let entity = 0; rest.count < queue.count; entity++) if (isLoose[entity]) entities[rest.count++] = entity;
    isLoose.fill(0, 0, entities[rest.count - 1] + 1);
  }

  /** Puts the rest back in the queue's order. */
  function listLoose(queue: Queue): void {
    for (let i = 0; i < rest.count; i++) isLoose[rest.entities[i]] = 1;
    for (let i = 0, to = chains.looseStart; to < queue.count; i++) {
      if (isLoose[queue.entities[i]]) isLoose[(chains.entities[to++] = queue.entities[i])] = 0;
    }
  }

  /** Moves the sheets of `rest` that face along the chain's normal into it, and the others into `next`. */
  function collect(chain: Chain, view: View): void {
    const { 0: x, 1: y, 2: z } = chain.normal;
    const { spheres, facing } = scene.drawables;
    const { entities, count } = rest;
    const others = resetQueue(next, count);
    const eye = centreAlong(view.position, 0, x, y, z);
    let end = chain.start;
    let rounding = 0;
    let spread = 0;
    sheets.faceAlong(view, chain.normal);
    for (let i = 0; i < count; i++) {
      const entity = entities[i];
      if (!sheets.isParallel(entity)) {
        others[next.count++] = entity;
        continue;
      }
      // prettier-ignore
      const alongX = sheet[0] * x, alongY = sheet[1] * y, alongZ = sheet[2] * z;
      const height = alongX + alongY + alongZ - eye;
      const distance = (distances[entity] = view.isOrthographic ? height : Math.abs(height));
      keys[end - chain.start] = -distance;
      chains.entities[end++] = entity;
      const own =
        (Math.abs(alongX) + Math.abs(alongY) + Math.abs(alongZ)) * POSITION_ROUNDING + Math.abs(distance) * 6e-8;
      if (own > rounding) rounding = own;
      if (facing[entity] === Facing.fixed)
        spread = Math.max(spread, apart(spheres, entity, chains.entities[chain.start]));
    }
    chain.end = end;
    chain.slack = 2 * (rounding + spread * ANGLE_ROUNDING);
  }

  const outline = (chain: Chain, view: View): void =>
    chain.outline.set(
      outlineSpheres(volumes.outlines, scene.drawables.spheres, chains.entities, chain.start, chain.end, view),
    );

  function mayShareAPlane({ normal }: Chain, a: number, b: number): boolean {
    const { spheres, facing } = scene.drawables;
    const rounding =
      2 * roundingAlong(spheres, a * 4, normal[0], normal[1], normal[2]) + Math.abs(distances[a]) * 1.2e-7;
    const turning =
      facing[a] === Facing.fixed || facing[b] === Facing.fixed ? apart(spheres, a, b) * ANGLE_ROUNDING : 0;
    return distances[a] - distances[b] <= rounding + turning;
  }

  function orderTies(start: number, end: number): void {
    const { entities } = chains;
    if (end - start > FEW_TIES) {
      for (let i = start; i < end; i++) keys[i - start] = ties.rankOf(entities[i]);
      return sort(entities.subarray(start), keys, end - start);
    }
    for (let i = start + 1; i < end; i++) {
      const entity = entities[i];
      let to = i;
      for (; to > start && ties.rankOf(entities[to - 1]) > ties.rankOf(entity); to--) entities[to] = entities[to - 1];
      entities[to] = entity;
    }
  }

  function order(chain: Chain): void {
    const { entities, distances: sorted } = chains;
    sort(entities.subarray(chain.start), keys, chain.end - chain.start);
    for (let i = chain.start; i < chain.end; i++) sorted[i] = distances[entities[i]];
    for (let start = chain.start, end = start + 1; start < chain.end; start = end++) {
      while (
        end < chain.end &&
        sorted[start] - sorted[end] <= chain.slack &&
        mayShareAPlane(chain, entities[end - 1], entities[end])
      )
        end++;
      if (end - start > 1) orderTies(start, end);
    }
  }

  return (view, queue, outlinesAll) => {
    chains.entities = grown(chains.entities, queue.count);
    chains.distances = grown(chains.distances, queue.count);
    keys = grown(keys, queue.count);
    distances = grown(distances, scene.drawables.queues.length);
    chains.count = chains.looseStart = 0;
    listById(queue);
    while (chains.count < MAX_CHAINS && rest.count >= MIN_LENGTH) {
      const chain = (chains.list[chains.count] ??= {
        start: 0,
        end: 0,
        normal: new Float64Array(3),
        slack: 0,
        outline: new Float32Array(4),
      });
      chain.start = chains.looseStart;
      if (!sheets.findCommonNormal(chain.normal, view, rest)) break;
      collect(chain, view);
      if (chain.end - chain.start < MIN_LENGTH) break;
      if (outlinesAll || chain.end - chain.start < queue.count) outline(chain, view);
      order(chain);
      chains.count++;
      chains.looseStart = chain.end;
      [rest, next] = [next, rest];
    }
    listLoose(queue);
    chains.loose = rest;
    return chains;
  };
}

function apart(spheres: Float32Array, a: number, b: number): number {
  let squared = 0;
  for (let k = 0; k < 3; k++) squared += (spheres[a * 4 + k] - spheres[b * 4 + k]) ** 2;
  return Math.sqrt(squared) + Math.min(spheres[a * 4 + 3], spheres[b * 4 + 3]);
}
