import type { Geometries, Shape } from '../geometry/geometries.ts';
import type { OwnScene } from '../scene/scene.ts';
import { RECORD_WORDS } from '../shader/record.ts';
import { Addressing } from '../shader/vertex.ts';
import { grown } from '../support/arrays.ts';
import { type Batch, type Run, admit, startRun, writeStart } from './batch.ts';

/** Single sides of single triangles, from any meshes. */
export interface TriangleList {
  entities: Uint32Array;
  /** The triangle's number in its geometry × 2, plus 1 for its back. */
  sides: Uint32Array;
  count: number;
}

/** Packs the list from `start` on. Returns false if the GPU has no room for the batch. */
export type PackTriangles = (batch: Batch, list: TriangleList, start: number) => boolean;

export function createTrianglePacker(scene: OwnScene, geometries: Geometries): PackTriangles {
  let vertices: Uint32Array = new Uint32Array(0);

  /** A large geometry joins the pool only now that it is needed there, so its entities' records lack its address. */
  function addToPool(entity: number, shape: Shape): void {
    const { records } = scene.drawables;
    const at = entity * RECORD_WORDS + 14;
    if (shape.address < 0) shape.address = geometries.pool.add(shape.vertices);
    const word = ((records.words[at] & 0xff000000) | (shape.address & 0xffffff)) >>> 0;
    if (records.words[at] !== word) records.touch(entity, entity + 1);
    records.words[at] = word;
  }

  return (batch, { entities, sides, count }, start) => {
    const { mirrored, records } = scene.drawables;
    vertices = grown(vertices, count * 6);
    batch.runCount = 0;
    let run: Run | undefined;
    for (let i = start; i < count; i++) {
      const shape = scene.shapeOf(entities[i]);
      if (!shape.layout) addToPool(entities[i], shape);
    }
    const [entityRoom, poolRoom] = [records.room(), geometries.pool.table.room()];
    let listed = 0;
    for (let i = start; i < count; i++) {
      const entity = entities[i];
      const shape = scene.shapeOf(entity);
      if (entity >= entityRoom || shape.address + shape.vertexCount > poolRoom) continue;
      if (!run || !admit(run, scene, entity)) {
        admit((run = startRun(batch, scene, Addressing.listed, entity, listed)), scene, entity);
      }
      run.count += 3;

      const isBack = sides[i] & 1;
      const first = (sides[i] >>> 1) * 3;
      for (let corner = 0; corner < 3; corner++, listed++) {
        vertices[listed * 2] = entity * 2 + isBack;
        vertices[listed * 2 + 1] =
          shape.address + shape.indices[first + (isBack === mirrored[entity] ? corner : 2 - corner)];
      }
    }
    return writeStart(batch.references, vertices, listed * 2);
  };
}
