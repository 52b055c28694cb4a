import { Faces, type Queue, type TriangleList, type View, createRadixSort, grown } from '@pellucid/core/plugin';
import { decalsOf } from '../../queue/decals.ts';
import { createProjector } from '../../screen/projector.ts';
import type { Technique } from '../contract.ts';
import { pluginParts } from '../parts.ts';

/** Sorts all triangles together by the view depth of their centres. */
export const trianglesTechnique: Technique = {
  name: 'triangles',
  rehearse: () => (painter, queue) =>
    painter.draw(painter.batchTriangles({ ...queue, sides: new Uint32Array(queue.count) })),
  create({ scene }) {
    const projector = createProjector(scene);
    const decals = decalsOf(pluginParts.get(scene)!.context);
    const sort = createRadixSort();
    const [found, sorted]: TriangleList[] = [0, 1].map(() => ({
      entities: new Uint32Array(0),
      sides: new Uint32Array(0),
      count: 0,
    }));
    let keys: Float32Array = new Float32Array(0);
    let places: Uint32Array = new Uint32Array(0);
    /** By place in the queue: where the mesh's triangles start, their greatest key, and the most that one spans in keys. */
    let starts: Uint32Array = new Uint32Array(0);
    let nearest: Float32Array = new Float32Array(0);
    let spans: Float32Array = new Float32Array(0);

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
    function addMesh({ entities }: Queue, place: number, view: View): void {
      const entity = entities[place];
      const { indices } = scene.shapeOf(entity);
      const isTwoSided = scene.drawables.faces[entity] !== Faces.front;
      const isMirrored = scene.drawables.mirrored[entity] === 1;
      const mayTurn = scene.reachOf(entity) !== undefined;
      reserve(found, found.count + indices.length);
      keys = grown(keys, found.count + indices.length);
      projector.project(entity, view);
      const { points } = projector;
      let greatest = -Infinity;
      let widest = 0;
      for (let triangle = 0; triangle * 3 < indices.length; triangle++) {
        const a = indices[triangle * 3] * 4;
        const b = indices[triangle * 3 + 1] * 4;
        const c = indices[triangle * 3 + 2] * 4;
        const key = -(points[a + 3] + points[b + 3] + points[c + 3]);
        const showsFront = projector.winding(a, b, c) > 0 !== isMirrored;
        if (isTwoSided && (mayTurn || !showsFront)) add(entity, triangle * 2 + 1, key);
        if (mayTurn || showsFront) add(entity, triangle * 2, key);
        const depths =
          Math.max(points[a + 3], points[b + 3], points[c + 3]) - Math.min(points[a + 3], points[b + 3], points[c + 3]);
        greatest = Math.max(greatest, key);
        widest = Math.max(widest, depths * 3);
      }
      starts[place + 1] = found.count;
      nearest[place] = greatest;
      spans[place] = widest;
    }

    /**
     * Brings a decal's triangles as far forward as those under them can be, which keeps a label on the far side of a
     * bottle behind the near side. In a tie the queue's order holds, and it has the decal later.
     */
    function raise(decal: number, host: number): void {
      const reach = spans[decal] + spans[host];
      for (let i = starts[decal]; i < starts[decal + 1]; i++) {
        keys[i] = Math.max(keys[i], Math.min(keys[i] + reach + Math.abs(keys[i]) * 1e-6, nearest[host]));
        nearest[decal] = Math.max(nearest[decal], keys[i]);
      }
      spans[decal] += reach;
    }

    return (painter, queue) => {
      found.count = 0;
      starts = grown(starts, queue.count + 1);
      nearest = grown(nearest, queue.count);
      spans = grown(spans, queue.count);
      for (let i = 0; i < queue.count; i++) addMesh(queue, i, painter.view);
      decals.findHosts(queue, painter.view, raise);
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
