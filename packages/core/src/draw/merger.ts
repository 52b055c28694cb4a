import type { Geometries, Shape } from '../geometry/geometries.ts';
import { Faces } from '../scene/drawables.ts';
import type { OwnScene } from '../scene/scene.ts';
import { Addressing } from '../shader/vertex.ts';
import { grown } from '../support/arrays.ts';
import { type Batch, OWN_FACES, bindPage, startRun } from './batch.ts';
import { writeBothSides, writeForward, writeReversed } from './index-writers.ts';

/** A streak of one geometry is instanced once it is this long and the geometry this heavy: its indices stay put. */
const MIN_STREAK = 32;
export const MIN_STREAK_INDICES = 192;

/**
 * Draws small meshes together. Their order is only an index buffer, in which a back face is a front face wound the
 * other way, so that one-sided, two-sided and mirrored meshes share a draw.
 */
export interface Merger {
  begin(batch: Batch, maxIndex: number): void;
  /** Where the stretch from `from` on that is better instanced ends; `from` itself if its first entity can be merged. */
  instancedUntil(entities: Uint32Array, from: number, end: number, faces: number): number;
  /** Makes one run of the entity at `from` and all after it that fit. Returns the first that does not. */
  addRun(batch: Batch, entities: Uint32Array, from: number, end: number, faces: number): number;
  finish(batch: Batch): void;
}

export function createMerger({ drawables, meshes }: OwnScene, geometries: Geometries): Merger {
  const Mesh = meshes.component;
  const shapes = geometries.registry.items;
  let indices: Uint32Array = new Uint32Array(0);
  let indexCount = 0;
  let lastMergeable = 0;

  function streakEnd(entities: Uint32Array, from: number, end: number, faces: number): number {
    const { states, mirrored, faces: ownFaces } = drawables;
    const { geometry } = Mesh;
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
    const shape = shapes[Mesh.geometry[entities[from]]];
    if (!shape?.isSmall || entities[from] > lastMergeable) return from + 1;
    return shape.indices.length >= MIN_STREAK_INDICES ? streakEnd(entities, from, end, faces) : from;
  }

  // The hottest loop of a frame, which is why it holds everything in locals.
  function addRun(batch: Batch, entities: Uint32Array, from: number, end: number, faces: number): number {
    const { states, pages, features, mirrored, faces: ownFaces } = drawables;
    const { geometry, material } = Mesh;
    const { vertexBits } = batch;
    const first = entities[from];
    const run = startRun(batch, Addressing.merged, states[first], material[first], indexCount);
    const { state, material: materialId } = run;
    // A run goes without culling, at half the vertices, for as long as all its meshes show both sides at once.
    const culls = (faces === OWN_FACES ? ownFaces[first] : faces) !== Faces.both;
    const lastEntity = lastMergeable;
    let out = indices;
    let at = indexCount;
    let allFeatures = 0;
    let lastPage = 0;
    let lastGeometry = -1;
    let own = out;
    let i = from;
    for (; i < end; i++) {
      const entity = entities[i];
      const shown = faces === OWN_FACES ? ownFaces[entity] : faces;
      if (states[entity] !== state || material[entity] !== materialId || entity > lastEntity) break;
      if (!culls && shown !== Faces.both) break;
      if (geometry[entity] !== lastGeometry) {
        if (instancedUntil(entities, i, end, faces) > i) break;
        own = (shapes[(lastGeometry = geometry[entity])] as Shape).indices;
      }
      if (pages[entity] !== lastPage && !bindPage(run, (lastPage = pages[entity]))) break;
      if (at + own.length * 2 > out.length) out = grown(out, at + own.length * 2);
      allFeatures |= features[entity];

      const front = (entity * 2) << vertexBits;
      const back = front + (1 << vertexBits);
      const isMirrored = mirrored[entity] === 1;
      if (culls && shown === Faces.both) {
        at = writeBothSides(out, at, own, isMirrored ? back : front, isMirrored ? front : back);
        continue;
      }
      if (shown >= Faces.backThenFront)
        at = isMirrored ? writeForward(out, at, own, back) : writeReversed(out, at, own, back);
      if (shown !== Faces.back)
        at = isMirrored ? writeReversed(out, at, own, front) : writeForward(out, at, own, front);
    }
    run.cull = culls ? 'back' : 'none';
    run.count = at - indexCount;
    batch.features |= allFeatures;
    indices = out;
    indexCount = at;
    return i;
  }

  return {
    begin(batch, maxIndex) {
      indexCount = 0;
      batch.vertexBits = geometries.vertexBits;
      lastMergeable = Math.floor((maxIndex + 1) / 2 ** (batch.vertexBits + 1)) - 1;
    },
    instancedUntil,
    addRun,
    finish(batch) {
      if (indexCount > 0) batch.indices.write(indices.subarray(0, indexCount));
    },
  };
}
