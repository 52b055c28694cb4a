import { MAX_ENTITY } from '../ecs/store.ts';
import type { Feature } from '../shader/feature.ts';
import { BLOCK_SIZE, grown, roomFor } from '../support/arrays.ts';
import type { RangeSystem } from '../support/marks.ts';
import { type Queue, createQueue } from '../support/queue.ts';
import { COLUMNS, type Drawables, resizeDrawables } from './drawables.ts';
import type { FeatureSwitch, Features } from './features.ts';
import { MAX_PAGES } from './page-room.ts';
import type { View } from './view.ts';

/**
 * Gives the first of `count` new ids, which are styled as `owner` is; or 0 if there are no more. The arrays of
 * `Drawables` may be replaced by it.
 */
export type TakeCopies = (owner: number, count: number, facing: number) => number;

/**
 * Copies are culled, sorted and drawn one by one as meshes are, but are no entities. Their ids follow those of the
 * entities, and hold only until they are written again. A copy's record has its owner's id as a float in word 0, and its
 * origin where a matrix has it. The other eight words of the matrix are the source's to use.
 */
export interface CopySource {
  /** Its hooks have the owner as `entity`, the copy as `drawable`, and the copy's words as the matrix `world`. */
  feature: Feature;
  /** GLSL that runs for this source's copies alone, before any `place` hook. It must set `basis`. */
  unpack: string;
  /** Whether `write` would differ from the last time, though no entity has changed. */
  hasChanged(): boolean;
  /** Takes ids for all the copies, and writes the record and the sphere of each. */
  write(take: TakeCopies): void;
  /** What `Scene.matrixOf` is to give for a copy. */
  place(copy: number, rows: Float64Array, view?: View): void;
  /** How far its vertices may be from where that matrix puts them, if the shader moves them further. */
  reachOf(copy: number): number | undefined;
}

/**
 * The drawables that entities own. Each source has one range of ids:
 *
 *     │ entities        │ first source │ second source │
 *     0             entityRoom                        end
 */
export interface Copies {
  add(source: CopySource, bit?: number): FeatureSwitch;
  /** Undefined for an entity. */
  sourceOf(id: number): CopySource | undefined;
  ownerOf(id: number): number;
  /** Runs once the entities are styled and bounded. */
  write(): void;
  /** The entities, and then all copies. */
  listAfter(entities: Queue): Queue;
}

/** What copies need of the scene. */
export interface CopyHost {
  readonly revision: number;
  readonly entityRoom: number;
  settle: RangeSystem;
  /** Takes in bits that an entity has got since it was styled. */
  noteFeatures(entity: number): void;
}

interface Range {
  source: CopySource;
  feature: FeatureSwitch;
  /** The first id, and the one after the last. It is a uniform too. */
  ids: Int32Array;
}

export function createCopies(drawables: Drawables, features: Features, host: () => CopyHost): Copies {
  const ranges: Range[] = [];
  const listed = createQueue();
  let owners: Uint32Array = new Uint32Array(0);
  let writing: Range;
  /** What the copies were made from, and where their ids start and end. */
  let [revision, first, end] = [-1, 0, 0];
  let [isListStale, listedFrom] = [true, 0];

  const isCopy = (id: number): boolean => id < end && id >= host().entityRoom;

  function copyMapPages(owner: number, start: number, stop: number): void {
    const maps = (drawables.mapPages &&= grown(drawables.mapPages, drawables.queues.length * MAX_PAGES));
    maps?.fill(0, start * MAX_PAGES, stop * MAX_PAGES);
    for (let copy = start; maps?.[owner * MAX_PAGES] && copy < stop; copy++)
      maps.copyWithin(copy * MAX_PAGES, owner * MAX_PAGES, (owner + 1) * MAX_PAGES);
  }

  const take: TakeCopies = (owner, count, facing) => {
    const start = writing.ids[1];
    if (start + count > MAX_ENTITY) return 0;
    const stop = (writing.ids[1] += count);
    end = Math.max(end, stop);
    if (stop > drawables.queues.length) resizeDrawables(drawables, roomFor(stop * 1.25));
    writing.feature.giveTo(owner);
    host().noteFeatures(owner);
    for (const name of COLUMNS) drawables[name].fill(drawables[name][owner], start, stop);
    drawables.facing.fill(facing, start, stop);
    drawables.records.touch(start, stop);
    (owners = grown(owners, drawables.queues.length)).fill(owner, start, stop);
    copyMapPages(owner, start, stop);
    return start;
  };

  /** Returns the first id that has been written. A source whose ids and owners stand is left alone. */
  function writeSources(): number {
    let [start, changedFrom] = [host().entityRoom, Infinity];
    for (writing of ranges) {
      if (revision !== host().revision || writing.ids[0] !== start || writing.source.hasChanged()) {
        changedFrom = Math.min(changedFrom, start);
        writing.ids.fill(start);
        writing.source.write(take);
      }
      start = writing.ids[1];
    }
    end = start;
    return changedFrom;
  }

  return {
    add(source, bit) {
      const [name, ids] = [`copyIds${ranges.length}`, new Int32Array(2)];
      const { uniforms, vertexHead = '' } = source.feature;
      const identify = `if (drawable >= ${name}.x && drawable < ${name}.y) { entity = int(world[0].x);\n${source.unpack}\n}`;
      const own = {
        uniforms: { ...uniforms, [name]: ids },
        vertexHead: `uniform ivec2 ${name};\n${vertexHead}`,
        identify,
      };
      return ranges[ranges.push({ source, ids, feature: features.declare({ ...source.feature, ...own }, bit) }) - 1]
        .feature;
    },

    sourceOf(id) {
      for (let i = 0; i < ranges.length && isCopy(id); i++) if (id < ranges[i].ids[1]) return ranges[i].source;
      return undefined;
    },

    ownerOf: (id) => (isCopy(id) ? owners[id] : id),

    write() {
      if (ranges.length === 0) return;
      const [oldFirst, oldEnd] = [first, end];
      const changedFrom = writeSources();
      if (changedFrom === Infinity) return;
      first = host().entityRoom;
      drawables.spheres.fill(NaN, end * 4, oldEnd * 4);
      drawables.queues.fill(0, end, oldEnd);
      isListStale ||= first !== oldFirst || end !== oldEnd;
      for (let start = changedFrom - (changedFrom % BLOCK_SIZE); start < Math.max(end, oldEnd); start += BLOCK_SIZE)
        host().settle(start, start + BLOCK_SIZE);
      revision = host().revision;
    },

    listAfter(own) {
      if (end === first) return own;
      if (!isListStale && listedFrom === own.revision) return listed;
      const entities = (listed.entities = grown(listed.entities, own.count + end - first));
      entities.set(own.entities.subarray(0, own.count));
      for (let copy = first, at = own.count; copy < end; copy++) entities[at++] = copy;
      listed.count = own.count + end - first;
      listed.revision++;
      listedFrom = own.revision;
      isListStale = false;
      return listed;
    },
  };
}
