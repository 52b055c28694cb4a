import {
  Faces,
  type Queue,
  type Rect,
  type Scene,
  type View,
  createQueue,
  grown,
  resetQueue,
} from '@pellucid/core/plugin';
import { createDepthGrid } from './depth-grid.ts';
import { createProjector } from './projector.ts';
import { createRegion, findRegion } from './region.ts';

/** How many surfaces lie behind one another. The arrays follow the queue that was counted. */
export interface LayerCounts {
  /** At any pixel; at least 1. */
  deepest: number;
  /** No surface is nearer than this view depth. */
  nearest: number;
  /** The most at any pixel near each entity; at least 1. */
  near: Int32Array;
  /** Sets `rect` around the entities that have at least this many layers near them. */
  boundDeep(layers: number, rect: Rect): Rect;
}

/** Where a material moves the vertices the count is a guess, so it is raised by this much around the entity. */
const DISPLACED_LAYERS = 2;

/**
 * Counts by rasterising on the CPU. An occlusion query would answer a frame too late and a read-back would stall the
 * GPU; this way the number of passes is known in time, is no more than needed, and depends on no earlier frame.
 */
export function createLayerCounter(scene: Scene): (view: View, queue: Queue) => LayerCounts {
  const grid = createDepthGrid();
  const projector = createProjector(scene);
  const region = createRegion();
  const single = createQueue();
  /** Left, bottom, right and top of each entity, within the viewport. */
  let boxes: Int32Array = new Int32Array(0);
  let counted = 0;
  let viewport: Rect = region;
  const polygon = new Float64Array(8);
  const extent = new Float64Array(4);

  function addCorner(count: number, clipX: number, clipY: number, w: number): number {
    const x = (polygon[count * 2] = ((clipX / w + 1) * viewport.width) / 2);
    const y = (polygon[count * 2 + 1] = ((clipY / w + 1) * viewport.height) / 2);
    if (x < extent[0]) extent[0] = x;
    if (y < extent[1]) extent[1] = y;
    if (x > extent[2]) extent[2] = x;
    if (y > extent[3]) extent[3] = y;
    return count + 1;
  }

  /** Adds the start of an edge if it is past the near plane, and the point where the edge crosses that plane. */
  function clipEdge(count: number, from: number, to: number, near: number): number {
    const p = projector.points;
    const isIn = p[from + 3] >= near;
    if (isIn) count = addCorner(count, p[from], p[from + 1], p[from + 2]);
    if (isIn === p[to + 3] >= near) return count;
    const inner = isIn ? from : to;
    const outer = isIn ? to : from;
    const t = (p[inner + 3] - near) / (p[inner + 3] - p[outer + 3]);
    const x = p[inner] + (p[outer] - p[inner]) * t;
    const y = p[inner + 1] + (p[outer + 1] - p[inner + 1]) * t;
    return addCorner(count, x, y, p[inner + 2] + (p[outer + 2] - p[inner + 2]) * t);
  }

  function addPolygon(corners: number, weight: number): void {
    for (let i = 0, j = corners - 1; i < corners; j = i++) {
      grid.addEdge(polygon[j * 2], polygon[j * 2 + 1], polygon[i * 2], polygon[i * 2 + 1], weight);
    }
  }

  function addMesh(entity: number, view: View): void {
    const { indices } = scene.shapeOf(entity);
    const isOneSided = scene.drawables.faces[entity] === Faces.front;
    const isMirrored = scene.drawables.mirrored[entity] === 1;
    projector.project(entity, view);
    for (let i = 0; i < indices.length; i += 3) {
      const a = indices[i] * 4;
      const b = indices[i + 1] * 4;
      const c = indices[i + 2] * 4;
      const winding = projector.winding(a, b, c);
      if (winding === 0 || (isOneSided && winding > 0 === isMirrored)) continue;
      addPolygon(
        clipEdge(clipEdge(clipEdge(0, a, b, view.near), b, c, view.near), c, a, view.near),
        Math.sign(winding),
      );
    }
  }

  function addMargin(entity: number, view: View): void {
    resetQueue(single, 1)[single.count++] = entity;
    const { x, y, width, height } = findRegion(region, scene, view, single);
    for (let corner = 0; corner < 4; corner++) {
      const atX = x - viewport.x + (corner === 1 || corner === 2 ? width : 0);
      const atY = y - viewport.y + (corner >= 2 ? height : 0);
      addCorner(corner, (atX * 2) / viewport.width - 1, (atY * 2) / viewport.height - 1, 1);
    }
    addPolygon(4, DISPLACED_LAYERS);
  }

  function addEntity(index: number, entity: number, view: View): void {
    extent[0] = extent[1] = Infinity;
    extent[2] = extent[3] = -Infinity;
    addMesh(entity, view);
    if (scene.reachOf(entity) !== undefined) addMargin(entity, view);
    for (let side = 0; side < 4; side++) {
      const edge = side < 2 ? Math.floor(extent[side] - 0.01) : Math.ceil(extent[side] + 0.01);
      boxes[index * 4 + side] = Math.min(Math.max(edge, 0), side & 1 ? viewport.height : viewport.width);
    }
    grid.mark(boxes, index * 4);
  }

  const counts: LayerCounts = {
    deepest: 0,
    nearest: 0,
    near: new Int32Array(0),
    boundDeep(layers, rect) {
      let [left, bottom, right, top] = [viewport.width, viewport.height, 0, 0];
      for (let i = 0; i < counted; i++) {
        if (counts.near[i] < layers) continue;
        left = Math.min(left, boxes[i * 4]);
        bottom = Math.min(bottom, boxes[i * 4 + 1]);
        right = Math.max(right, boxes[i * 4 + 2]);
        top = Math.max(top, boxes[i * 4 + 3]);
      }
      rect.x = viewport.x + left;
      rect.y = viewport.y + bottom;
      rect.width = Math.max(0, right - left);
      rect.height = Math.max(0, top - bottom);
      return rect;
    },
  };

  return (view, queue) => {
    viewport = view.viewport;
    counted = queue.count;
    boxes = grown(boxes, counted * 4);
    counts.near = grown(counts.near, counted);
    grid.reset(viewport.width, viewport.height);
    for (let i = 0; i < counted; i++) addEntity(i, queue.entities[i], view);
    grid.sum();
    counts.deepest = 1;
    for (let i = 0; i < counted; i++) {
      counts.near[i] = Math.max(1, grid.deepestIn(boxes, i * 4));
      counts.deepest = Math.max(counts.deepest, counts.near[i]);
    }
    counts.nearest = findRegion(region, scene, view, queue).nearest;
    return counts;
  };
}
