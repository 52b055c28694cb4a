import { type Drawables, Faces } from '../scene/drawables.ts';
import { MANY, type PressJob, faster } from '../support/faster.ts';
import type { Run } from './batch.ts';
import type { MergedStream } from './merged-stream.ts';

/**
 * Meshes with one look differ only in their entity. So once a run has taken one, its words are a stamp with which the
 * others are packed, and nothing of them is read but their look:
 *
 *     stamp       v0     v1     v2     v3
 *     words     e│v0   e│v1   e│v2   e│v3       e is the entity, shifted above the side and the vertex
 */
export interface Stamps {
  /** To be called as a batch starts. Meshes with ids past `lastEntity` are never packed. */
  begin(entities: Uint32Array, end: number, lastEntity: number, vertexBits: number): void;
  /** To be called as a run starts. */
  forget(): void;
  note(look: number, stamp: Int32Array, triangles: number): void;
  /** Packs meshes for as long as their looks have stamps and `lastWord` is not passed. Returns where it stopped. */
  press(run: Run, from: number, lastWord: number): number;
}

/** Once this many in a row have had stamps, the rest are likely to. */
const TRIAL = 64;

const made = new WeakMap<Uint32Array, Int32Array[]>();

/** With a `turn` of 1, the triangles are wound the other way. */
const sideOf = (pairs: Uint32Array, side: number, turn: number): number[] =>
  Array.from(pairs, (_, i) => side | pairs[turn && (i + 1) & 2 ? i ^ 3 : i]);

/** The words of entity 0, for a geometry made of pairs and any faces but `both`. */
export function stampOf(pairs: Uint32Array, faces: number, mirrored: number, vertexBits: number): Int32Array {
  const own = made.get(pairs) ?? made.set(pairs, []).get(pairs)!;
  return (own[(vertexBits * 4 + faces) * 2 + mirrored] ??= Int32Array.from([
    ...(faces === Faces.front ? [] : sideOf(pairs, 1 << vertexBits, 1 - mirrored)),
    ...(faces === Faces.back ? [] : sideOf(pairs, 0, mirrored)),
  ]));
}

/** The hottest loop of a frame, which is why it holds everything in locals. */
function pressUpTo(job: PressJob, stream: MergedStream, from: number, end: number, lastWord: number): number {
  const { entities, looks, stamps, triangleCounts, lastEntity, entityShift } = job;
  const out = stream.words;
  let at = stream.wordCount;
  let triangles = 0;
  let i = from;
  for (; i < end && at <= lastWord; i++) {
    const entity = entities[i];
    const look = looks[entity];
    const stamp = look < stamps.length ? stamps[look] : undefined;
    if (stamp === undefined || entity > lastEntity) break;
    const base = entity << entityShift;
    for (let k = 0, { length } = stamp; k < length; k += 4, at += 4) {
      out[at] = base | stamp[k];
      out[at + 1] = base | stamp[k + 1];
      out[at + 2] = base | stamp[k + 2];
      out[at + 3] = base | stamp[k + 3];
    }
    triangles += triangleCounts[look];
  }
  stream.wordCount = at;
  job.triangles += triangles;
  return i;
}

export function createStamps(stream: MergedStream, drawables: Drawables): Stamps {
  const job = { stamps: [], triangleCounts: [], noted: [] } as unknown as PressJob;
  const { stamps, triangleCounts, noted } = job;

  return {
    begin(entities, end, lastEntity, vertexBits) {
      job.entities = entities;
      job.looks = drawables.looks;
      job.end = end;
      job.lastEntity = lastEntity;
      job.entityShift = vertexBits + 1;
      job.isLoaded = false;
    },
    forget() {
      while (noted.length > 0) stamps[noted.pop()!] = undefined;
      job.loadedStamps = 0;
    },
    note(look, stamp, triangles) {
      if (look < 2 || stamps[look]) return;
      while (stamps.length <= look) triangleCounts[stamps.push(undefined) - 1] = 0;
      stamps[look] = stamp;
      triangleCounts[look] = triangles;
      noted.push(look);
    },
    press(run, from, lastWord) {
      job.triangles = 0;
      let i = pressUpTo(job, stream, from, Math.min(from + TRIAL, job.end), lastWord);
      if (i === from + TRIAL) {
        if (faster.press && job.end - i >= MANY) i = faster.press(job, stream, i, lastWord);
        i = pressUpTo(job, stream, i, job.end, lastWord);
      }
      run.triangles += job.triangles;
      return i;
    },
  };
}
