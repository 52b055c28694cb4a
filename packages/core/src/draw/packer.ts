import type { Geometries, Shape } from '../geometry/geometries.ts';
import { Faces } from '../scene/drawables.ts';
import type { OwnScene } from '../scene/scene.ts';
import { RECORD_WORDS } from '../shader/record.ts';
import { Addressing } from '../shader/vertex.ts';
import { grown } from '../support/arrays.ts';
import { append, resetQueue } from '../support/queue.ts';
import { type Batch, INSTANCE_WORDS, OWN_FACES, type Run, admit, startRun, writeStart } from './batch.ts';
import { createMerger } from './merger.ts';

/** Both return false if the GPU has no room for the batch. */
export interface Packer {
  /** `faces` overrides each entity's own, unless it is OWN_FACES. */
  pack(batch: Batch, entities: Uint32Array, start: number, end: number, faces: number): boolean;
  /** All that a batch needs after its meshes have moved. */
  writeInstances(batch: Batch): boolean;
}

/** Packs entities in their order: small meshes are merged, and the others instanced from their own buffers. */
export function createPacker(scene: OwnScene, geometries: Geometries): Packer {
  const { drawables } = scene;
  const merger = createMerger(scene, geometries);
  let instances: Uint32Array = new Uint32Array(0);

  /** A copy of the record spares each of a large mesh's vertices four fetches. */
  function writeInstances({ instanced: { entities, count }, references }: Batch): boolean {
    const { words } = drawables.records;
    const out = (instances = grown(instances, count * INSTANCE_WORDS));
    for (let i = 0, at = 0; i < count; i++) {
      out[at++] = entities[i] * 2;
      for (let k = 0, from = entities[i] * RECORD_WORDS; k < RECORD_WORDS; k++) out[at++] = words[from + k];
    }
    return writeStart(references, out, count * INSTANCE_WORDS);
  }

  function addInstance(batch: Batch, entity: number, shape: Shape, cull: Run['cull']): void {
    const clockwise = drawables.mirrored[entity] === 1;
    let run = batch.runCount > 0 ? batch.runs[batch.runCount - 1] : undefined;
    if (run?.shape !== shape || run.cull !== cull || run.clockwise !== clockwise || !admit(run, scene, entity)) {
      admit((run = startRun(batch, scene, Addressing.instanced, entity, batch.instanced.count)), scene, entity);
    }
    run.shape = shape;
    run.cull = cull;
    run.clockwise = clockwise;
    run.count++;
    append(batch.instanced, entity);
  }

  function addInstanced(batch: Batch, entity: number, faces: number): void {
    // Between frames, a queue may hold a mesh whose geometry has been disposed since it was culled.
    const shape = geometries.registry.items[drawables.geometries[entity]];
    if (!shape) return;
    if (faces === Faces.both) return addInstance(batch, entity, shape, 'none');
    if (faces !== Faces.front) addInstance(batch, entity, shape, 'front');
    if (faces !== Faces.back) addInstance(batch, entity, shape, 'back');
  }

  const pack: Packer['pack'] = (batch, entities, start, end, faces) => {
    batch.runCount = 0;
    resetQueue(batch.instanced, 0);
    merger.begin(batch, entities, end);
    for (let i = start; i < end;) {
      const until = merger.instancedUntil(entities, i, end, faces);
      if (until === i) i = merger.addRun(batch, entities, i, end, faces);
      for (; i < until; i++)
        addInstanced(batch, entities[i], faces === OWN_FACES ? drawables.faces[entities[i]] : faces);
    }
    return merger.finish(batch) && writeInstances(batch);
  };

  return { pack, writeInstances };
}
