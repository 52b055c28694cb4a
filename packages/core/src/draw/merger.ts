import type { Geometries, Shape } from '../geometry/geometries.ts';
import type { Layout } from '../geometry/layout.ts';
import { Faces } from '../scene/drawables.ts';
import type { OwnScene } from '../scene/scene.ts';
import { Addressing } from '../shader/vertex.ts';
import { type Batch, OWN_FACES, PAIRED, bindMaps, bindPage, startRun, writeStart } from './batch.ts';
import { MESH_ROOM, addIndexed, createMergedStream, endRun, lastStart, withRoom, writePairs } from './merged-stream.ts';

/** A streak of one geometry is instanced once it is this long and the geometry this heavy: its indices stay put. */
export const MIN_STREAK = 32;
export const MIN_STREAK_INDICES = 192;

/**
 * Draws small meshes together. Their order is only a list of vertices, in which a back face is a front face wound the
 * other way, so that one-sided, two-sided and mirrored meshes share a draw.
 */
export interface Merger {
  begin(batch: Batch): void;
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

  // The hottest loop of a frame, which is why it holds everything in locals.
  function addRun(batch: Batch, entities: Uint32Array, from: number, end: number, faces: number): number {
    const { states, pages, mapPages, features, mirrored, faces: ownFaces, geometries: geometry, materials } = drawables;
    const { vertexBits } = batch;
    const first = entities[from];
    const run = startRun(batch, scene, Addressing.merged, first, PAIRED);
    const { state, material } = run;
    // A run goes without culling, at half the vertices, for as long as all its meshes show both sides at once.
    const culls = (faces === OWN_FACES ? ownFaces[first] : faces) !== Faces.both;
    const lastEntity = lastMergeable;
    let out = stream.words;
    let at = (run.firstWord = stream.wordCount);
    let last = lastStart(stream, run);
    let allFeatures = 0;
    let corners = 0;
    let lastPage = 0;
    let lastGeometry = -1;
    let layout!: Layout;
    let pairs: Layout['pairs'];
    let size = 0;
    let i = from;
    for (; i < end && at <= last; i++) {
      const entity = entities[i];
      let shown = faces === OWN_FACES ? ownFaces[entity] : faces;
      if (states[entity] !== state || materials[entity] !== material || entity > lastEntity) break;
      if (!culls && shown !== Faces.both) break;
      if (geometry[entity] !== lastGeometry) {
        const next = mergedLayout(shapes[(lastGeometry = geometry[entity])]);
        if (next === undefined) break;
        ({ pairs } = layout = next);
        size = next.indices.length;
        if (size >= MIN_STREAK_INDICES && streakEnd(entities, i, end, faces) > i) break;
      }
      if (pages[entity] !== lastPage && !bindPage(run, (lastPage = pages[entity]))) break;
      if (mapPages !== undefined && !bindMaps(run, mapPages, entity)) break;
      if (at + MESH_ROOM > out.length) out = stream.words = withRoom(out, at + MESH_ROOM);
      if (!culls) shown = Faces.front;
      allFeatures |= features[entity];
      corners += size;

      const front = (entity * 2) << vertexBits;
      const back = front | (1 << vertexBits);
      if (shown === Faces.front && pairs !== undefined) {
        at = writePairs(out, at, pairs, front, mirrored[entity]);
        continue;
      }
      if (shown === Faces.both || shown === Faces.backThenFront) corners += size;
      if (pairs !== undefined && shown !== Faces.both) {
        at = writePairs(out, at, pairs, back, 1 - mirrored[entity]);
        if (shown !== Faces.back) at = writePairs(out, at, pairs, front, mirrored[entity]);
      } else {
        stream.wordCount = at;
        addIndexed(stream, run, layout, shown, front, back, mirrored[entity]);
        at = stream.wordCount;
        last = lastStart(stream, run);
      }
    }
    stream.wordCount = at;
    endRun(stream, run);
    run.cull = culls ? 'back' : 'none';
    run.triangles = corners / 3;
    batch.features |= allFeatures;
    return i;
  }

  return {
    begin(batch) {
      stream.wordCount = stream.indexCount = stream.indexedUntil = 0;
      batch.vertexBits = geometries.vertexBits;
      lastMergeable = Math.min(2 ** (31 - batch.vertexBits), drawables.records.room()) - 1;
      poolRoom = geometries.pool.table.room();
    },
    instancedUntil,
    addRun,
    finish: ({ words, indices }) =>
      writeStart(words, stream.words, stream.wordCount) && writeStart(indices, stream.indices, stream.indexCount),
  };
}
