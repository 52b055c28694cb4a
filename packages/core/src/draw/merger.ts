import type { Geometries, Shape } from '../geometry/geometries.ts';
import type { Layout } from '../geometry/layout.ts';
import { Faces } from '../scene/drawables.ts';
import type { OwnScene } from '../scene/scene.ts';
import { Addressing } from '../shader/vertex.ts';
import { type Batch, OWN_FACES, PAIRED, type Run, admit, startRun, writeStart } from './batch.ts';
import { MESH_ROOM, addIndexed, createMergedStream, endRun, lastStart, withRoom } from './merged-stream.ts';
import { createStamps, stampOf } from './stamps.ts';

/** A streak of one geometry is instanced once it is this long and the geometry this heavy: its indices stay put. */
export const MIN_STREAK = 32;
export const MIN_STREAK_INDICES = 192;

/**
 * Draws small meshes together. Their order is only a list of vertices, in which a back face is a front face wound the
 * other way, so that one-sided, two-sided and mirrored meshes share a draw.
 */
export interface Merger {
  begin(batch: Batch, entities: Uint32Array, end: number): void;
  /** Where the stretch from `from` on that is better instanced ends; `from` itself if its first entity can be merged. */
  instancedUntil(entities: Uint32Array, from: number, end: number, faces: number): number;
  /** Makes one run of the entity at `from` and all after it that fit. Returns the first that does not. */
  addRun(batch: Batch, entities: Uint32Array, from: number, end: number, faces: number): number;
  /** Returns false if the GPU has no room for the batch. */
  finish(batch: Batch): boolean;
}

export function createMerger(scene: OwnScene, geometries: Geometries): Merger {
  const { drawables } = scene;
  const shapes = geometries.registry.items;
  const stream = createMergedStream();
  const stamps = createStamps(stream, drawables);
  // What lies past the GPU's tables is instanced, which needs none.
  let lastMergeable = 0;
  let poolRoom = 0;

  const mergedLayout = (shape: Shape | undefined): Layout | undefined =>
    shape && shape.address + shape.vertexCount <= poolRoom ? shape.layout : undefined;

  function streakEnd(entities: Uint32Array, from: number, end: number, faces: number): number {
    const { states, mirrored, faces: ownFaces, geometries: geometry } = drawables;
    const first = entities[from];
    if ((faces === OWN_FACES ? ownFaces[first] : faces) === Faces.backThenFront) return from;
    let i = from + 1;
    for (; i < end; i++) {
      const entity = entities[i];
      if (geometry[entity] !== geometry[first] || states[entity] !== states[first]) break;
      if (ownFaces[entity] !== ownFaces[first] || mirrored[entity] !== mirrored[first]) break;
    }
    return i - from >= MIN_STREAK ? i : from;
  }

  function instancedUntil(entities: Uint32Array, from: number, end: number, faces: number): number {
    const layout = mergedLayout(shapes[drawables.geometries[entities[from]]]);
    if (!layout || entities[from] > lastMergeable) return from + 1;
    return layout.indices.length >= MIN_STREAK_INDICES ? streakEnd(entities, from, end, faces) : from;
  }

  /** Adds one mesh to a run, reading all that there is to know of it. Returns false if it does not fit. */
  function admitMesh(batch: Batch, run: Run, entities: Uint32Array, i: number, end: number, faces: number): boolean {
    const { looks, geometries: geometry, mirrored } = drawables;
    const entity = entities[i];
    const layout = mergedLayout(shapes[geometry[entity]]);
    let shown = faces === OWN_FACES ? drawables.faces[entity] : faces;
    if (!layout || entity > lastMergeable || (run.cull === 'none' && shown !== Faces.both)) return false;
    const isHeavy = layout.indices.length >= MIN_STREAK_INDICES;
    const startsStreak = isHeavy && (i === 0 || geometry[entities[i - 1]] !== geometry[entity]);
    if ((startsStreak && run.triangles > 0 && streakEnd(entities, i, end, faces) > i) || !admit(run, scene, entity))
      return false;

    if (run.cull === 'none') shown = Faces.front;
    stream.words = withRoom(stream.words, stream.wordCount + MESH_ROOM);
    const triangles = (layout.indices.length / 3) * (shown === Faces.both || shown === Faces.backThenFront ? 2 : 1);
    const front = (entity * 2) << batch.vertexBits;
    run.triangles += triangles;
    if (layout.pairs && shown !== Faces.both) {
      const stamp = stampOf(layout.pairs, shown, mirrored[entity], batch.vertexBits);
      for (let k = 0; k < stamp.length; k++) stream.words[stream.wordCount++] = front | stamp[k];
      if (!isHeavy) stamps.note(looks[entity], stamp, triangles);
    } else addIndexed(stream, run, layout, shown, front, front | (1 << batch.vertexBits), mirrored[entity]);
    return true;
  }

  function addRun(batch: Batch, entities: Uint32Array, from: number, end: number, faces: number): number {
    const run = startRun(batch, scene, Addressing.merged, entities[from], PAIRED);
    // A run goes without culling, at half the vertices, for as long as all its meshes show both sides at once.
    if ((faces === OWN_FACES ? drawables.faces[entities[from]] : faces) === Faces.both) run.cull = 'none';
    run.firstWord = stream.wordCount;
    stamps.forget();
    let i = from;
    while (i < end && stream.wordCount <= lastStart(stream, run) && admitMesh(batch, run, entities, i, end, faces)) {
      const lastWord = Math.min(lastStart(stream, run), stream.words.length - MESH_ROOM);
      i = stamps.press(run, i + 1, lastWord);
    }
    endRun(stream, run);
    return i;
  }

  return {
    begin(batch, entities, end) {
      stream.wordCount = stream.indexCount = stream.indexedUntil = 0;
      batch.vertexBits = geometries.vertexBits;
      lastMergeable = Math.min(2 ** (31 - batch.vertexBits), drawables.records.room()) - 1;
      poolRoom = geometries.pool.table.room();
      stamps.begin(entities, end, lastMergeable, batch.vertexBits);
    },
    instancedUntil,
    addRun,
    finish: ({ words, indices }) =>
      writeStart(words, stream.words, stream.wordCount) && writeStart(indices, stream.indices, stream.indexCount),
  };
}
