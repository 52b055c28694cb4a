import type { Resources } from '../engine/resources.ts';
import type { Shape } from '../geometry/geometries.ts';
import { Faces } from '../scene/drawables.ts';
import type { OwnScene } from '../scene/scene.ts';
import { Addressing } from '../shader/vertex.ts';
import { grown } from '../support/arrays.ts';
import { type Batch, type Run, bindPage, joinableRun, startRun } from './batch.ts';

/** `faces` overrides each entity's own, unless it is OWN_FACES. */
export type Pack = (batch: Batch, entities: Uint32Array, start: number, end: number, faces: number) => void;

export const OWN_FACES = -1;

/** A streak of one geometry is instanced once it is this long and the geometry this heavy: its indices stay put. */
const MIN_STREAK = 32;
export const MIN_STREAK_INDICES = 192;

function writeForward(out: Uint32Array, at: number, indices: Uint32Array, base: number): number {
  const count = indices.length;
  for (let i = 0; i < count; i += 3) {
    out[at + i] = base + indices[i];
    out[at + i + 1] = base + indices[i + 1];
    out[at + i + 2] = base + indices[i + 2];
  }
  return at + count;
}

function writeReversed(out: Uint32Array, at: number, indices: Uint32Array, base: number): number {
  const count = indices.length;
  for (let i = 0; i < count; i += 3) {
    out[at + i] = base + indices[i];
    out[at + i + 1] = base + indices[i + 2];
    out[at + i + 2] = base + indices[i + 1];
  }
  return at + count;
}

/** Each triangle and then its other side, which keeps the mesh's own order while back faces are culled. */
function writeBothSides(out: Uint32Array, at: number, indices: Uint32Array, forward: number, reversed: number): number {
  for (let i = 0; i < indices.length; i += 3, at += 6) {
    for (let corner = 0; corner < 3; corner++) {
      out[at + corner] = forward + indices[i + corner];
      out[at + 5 - corner] = reversed + indices[i + corner];
    }
  }
  return at;
}

/**
 * Small meshes are merged: their order is only an index buffer, in which a back face is a front face wound the other
 * way, so that one- and two-sided and mirrored meshes share a draw. Large ones are instanced from their own buffers.
 */
export function createPacker(scene: OwnScene, { geometries, materials }: Resources, maxIndex: () => number): Pack {
  const { drawables } = scene;
  const Mesh = scene.meshes.component;
  const shapes = geometries.registry.items;
  let indices: Uint32Array = new Uint32Array(0);
  let references: Float32Array = new Float32Array(0);
  let indexCount = 0;
  let referenceCount = 0;

  const materialOf = (entity: number): number => {
    const id = Mesh.material[entity];
    return id !== 0 && materials.registry.items[id] ? id : 0;
  };

  function runFor(batch: Batch, entity: number, addressing: number, fits: boolean, first: number): Run {
    const state = drawables.states[entity];
    const page = drawables.pages[entity];
    const joined = fits ? joinableRun(batch, addressing, state, materialOf(entity), page) : undefined;
    if (joined) return joined;
    const run = startRun(batch, addressing, state, materialOf(entity), first);
    bindPage(run, page);
    return run;
  }

  function addInstance(batch: Batch, entity: number, shape: Shape, cull: Run['cull']): void {
    const clockwise = drawables.mirrored[entity] === 1;
    const last = batch.runCount > 0 ? batch.runs[batch.runCount - 1] : undefined;
    const fits = last?.shape === shape && last.cull === cull && last.clockwise === clockwise;
    const run = runFor(batch, entity, Addressing.instanced, fits, referenceCount);
    run.shape = shape;
    run.cull = cull;
    run.clockwise = clockwise;
    run.count++;
    references = grown(references, referenceCount + 1);
    references[referenceCount++] = entity * 2;
  }

  function addInstanced(batch: Batch, entity: number, shape: Shape, faces: number): void {
    if (faces === Faces.both) return addInstance(batch, entity, shape, 'none');
    if (faces !== Faces.front) addInstance(batch, entity, shape, 'front');
    if (faces !== Faces.back) addInstance(batch, entity, shape, 'back');
  }

  function addMerged(batch: Batch, entity: number, shape: Shape, faces: number): void {
    const isBoth = faces === Faces.both;
    // A run goes without culling, at half the vertices, for as long as all its meshes show both sides at once.
    const fits = isBoth || batch.runCount === 0 || batch.runs[batch.runCount - 1].cull !== 'none';
    const run = runFor(batch, entity, Addressing.merged, fits, indexCount);
    if (isBoth && run.count === 0) run.cull = 'none';

    const own = shape.indices;
    const out = (indices = grown(indices, indexCount + own.length * 2));
    const front = (entity * 2) << batch.vertexBits;
    const back = front + (1 << batch.vertexBits);
    const isMirrored = drawables.mirrored[entity] === 1;
    let at = indexCount;
    if (isBoth && run.cull !== 'none') {
      at = writeBothSides(out, at, own, isMirrored ? back : front, isMirrored ? front : back);
    } else {
      if (faces >= Faces.backThenFront)
        at = isMirrored ? writeForward(out, at, own, back) : writeReversed(out, at, own, back);
      if (faces !== Faces.back)
        at = isMirrored ? writeReversed(out, at, own, front) : writeForward(out, at, own, front);
    }
    run.count += at - indexCount;
    indexCount = at;
  }

  function streakEnd(entities: Uint32Array, from: number, end: number, faces: number): number {
    const { states, mirrored, faces: ownFaces } = drawables;
    const first = entities[from];
    if ((faces === OWN_FACES ? ownFaces[first] : faces) === Faces.backThenFront) return from + 1;
    let i = from + 1;
    for (; i < end; i++) {
      const entity = entities[i];
      if (Mesh.geometry[entity] !== Mesh.geometry[first] || states[entity] !== states[first]) break;
      if (ownFaces[entity] !== ownFaces[first] || mirrored[entity] !== mirrored[first]) break;
    }
    return i;
  }

  return (batch, entities, start, end, faces) => {
    const { geometry } = Mesh;
    const { features, faces: ownFaces } = drawables;
    batch.runCount = indexCount = referenceCount = 0;
    batch.vertexBits = geometries.vertexBits;
    const lastMergeable = Math.floor((maxIndex() + 1) / 2 ** (batch.vertexBits + 1)) - 1;
    let allFeatures = 0;
    let instancedUntil = start;
    for (let i = start; i < end; i++) {
      const entity = entities[i];
      const shape = shapes[geometry[entity]];
      if (!shape) continue;
      if (i >= instancedUntil && shape.isSmall && shape.indices.length >= MIN_STREAK_INDICES) {
        const until = streakEnd(entities, i, end, faces);
        if (until - i >= MIN_STREAK) instancedUntil = until;
      }
      const shown = faces === OWN_FACES ? ownFaces[entity] : faces;
      if (shape.isSmall && i >= instancedUntil && entity <= lastMergeable) addMerged(batch, entity, shape, shown);
      else addInstanced(batch, entity, shape, shown);
      allFeatures |= features[entity];
    }
    batch.features = allFeatures;
    if (indexCount > 0) batch.indices.write(indices.subarray(0, indexCount));
    if (referenceCount > 0) batch.references.write(references.subarray(0, referenceCount));
  };
}
