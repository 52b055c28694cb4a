import type { Geometries } from '../geometry/geometries.ts';
import type { OwnScene } from '../scene/scene.ts';
import { Addressing } from '../shader/vertex.ts';
import { grown } from '../support/arrays.ts';
import { type Batch, bindPage, joinableRun, startRun } from './batch.ts';

/** Single sides of single triangles, from any meshes. */
export interface TriangleList {
  entities: Uint32Array;
  /** The triangle's number in its geometry × 2, plus 1 for its back. */
  sides: Uint32Array;
  count: number;
}

export type PackTriangles = (batch: Batch, list: TriangleList) => void;

export function createTrianglePacker(scene: OwnScene, geometries: Geometries): PackTriangles {
  let vertices: Uint32Array = new Uint32Array(0);

  return (batch, { entities, sides, count }) => {
    const { states, pages, features, mirrored, materials } = scene.drawables;
    vertices = grown(vertices, count * 6);
    batch.runCount = batch.features = 0;
    for (let i = 0; i < count; i++) {
      const entity = entities[i];
      const shape = scene.shapeOf(entity);
      // A large geometry joins the pool only now that it is needed there.
      if (shape.address < 0) shape.address = geometries.pool.add(shape.vertices);
      const material = materials[entity];
      const run =
        joinableRun(batch, Addressing.listed, states[entity], material, pages[entity]) ??
        startRun(batch, Addressing.listed, states[entity], material, i * 3);
      bindPage(run, pages[entity]);
      run.count += 3;
      batch.features |= features[entity];

      const isBack = sides[i] & 1;
      const first = (sides[i] >>> 1) * 3;
      for (let corner = 0; corner < 3; corner++) {
        vertices[i * 6 + corner * 2] = entity * 2 + isBack;
        vertices[i * 6 + corner * 2 + 1] =
          shape.address + shape.indices[first + (isBack === mirrored[entity] ? corner : 2 - corner)];
      }
    }
    if (count > 0) batch.references.write(vertices.subarray(0, count * 6));
  };
}
