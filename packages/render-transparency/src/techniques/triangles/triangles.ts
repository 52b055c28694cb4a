import { Faces, type TriangleList, type View, createRadixSort, grown } from '@pellucid/core/plugin';
import { createProjector } from '../../screen/projector.ts';
import type { Technique } from '../contract.ts';

/** Sorts all triangles together by the view depth of their centres. */
export const trianglesTechnique: Technique = {
  name: 'triangles',
  rehearse: () => (painter, queue) =>
    painter.draw(painter.batchTriangles({ ...queue, sides: new Uint32Array(queue.count) })),
  create({ scene }) {
    const projector = createProjector(scene);
    const sort = createRadixSort();
    const [found, sorted]: TriangleList[] = [0, 1].map(() => ({
      entities: new Uint32Array(0),
      sides: new Uint32Array(0),
      count: 0,
    }));
    let keys: Float32Array = new Float32Array(0);
    let places: Uint32Array = new Uint32Array(0);

    function reserve(list: TriangleList, count: number): void {
      list.entities = grown(list.entities, count);
      list.sides = grown(list.sides, count);
    }

    function add(entity: number, side: number, key: number): void {
      found.entities[found.count] = entity;
      found.sides[found.count] = side;
      keys[found.count++] = key;
    }

    /** Only the side that faces the camera is listed, unless a material may turn the triangle over. */
    function addMesh(entity: number, view: View): void {
      const { indices } = scene.shapeOf(entity);
      const isTwoSided = scene.drawables.faces[entity] !== Faces.front;
      const isMirrored = scene.drawables.mirrored[entity] === 1;
      const mayTurn = scene.reachOf(entity) !== undefined;
      reserve(found, found.count + indices.length);
      keys = grown(keys, found.count + indices.length);
      projector.project(entity, view);
      const { points } = projector;
      for (let triangle = 0; triangle * 3 < indices.length; triangle++) {
        const a = indices[triangle * 3] * 4;
        const b = indices[triangle * 3 + 1] * 4;
        const c = indices[triangle * 3 + 2] * 4;
        const key = -(points[a + 3] + points[b + 3] + points[c + 3]);
        const showsFront = projector.winding(a, b, c) > 0 !== isMirrored;
        if (isTwoSided && (mayTurn || !showsFront)) add(entity, triangle * 2 + 1, key);
        if (mayTurn || showsFront) add(entity, triangle * 2, key);
      }
    }

    return (painter, queue) => {
      found.count = 0;
      for (let i = 0; i < queue.count; i++) addMesh(queue.entities[i], painter.view);
      places = grown(places, found.count);
      for (let i = 0; i < found.count; i++) places[i] = i;
      sort(places, keys, found.count);
      reserve(sorted, (sorted.count = found.count));
      for (let i = 0; i < found.count; i++) {
        sorted.entities[i] = found.entities[places[i]];
        sorted.sides[i] = found.sides[places[i]];
      }
      painter.draw(painter.batchTriangles(sorted));
    };
  },
};
