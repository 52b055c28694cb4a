import { Faces, type Scene, type View, createView, grown } from '@pellucid/core/plugin';
import { createDepthGrid } from './depth-grid.ts';
import { createProjector } from './projector.ts';
import { type Tiles, addOutline, resetTiles } from './tiles.ts';

/** Counts surfaces pixel by pixel on the CPU, and keeps the most for each tile. */
export interface Rasteriser {
  begin(view: View, tiles: Tiles): void;
  /** Adds a mesh's triangles, at rest. */
  addMesh(entity: number): void;
  addRectangle(outlines: Float32Array, at: number, layers: number): void;
  finish(): void;
}

export function createRasteriser(scene: Scene): Rasteriser {
  const grid = createDepthGrid();
  const projector = createProjector(scene);
  /** The x and y of each vertex, and then of two points on the near plane. */
  let pixels: Float64Array = new Float64Array(8);
  /** Offsets into those. */
  const polygon = new Int32Array(4);
  const extent = new Float32Array(4);
  let view = createView();
  let tiles: Tiles;

  /** Writes the point where the line from one projected vertex to another is at the near plane, or with one, that one. */
  function placePoint(at: number, inner: number, outer: number): number {
    const p = projector.points;
    const t = inner === outer ? 0 : (p[inner + 3] - view.near) / (p[inner + 3] - p[outer + 3]);
    const perW = 0.5 / (p[inner + 2] + (p[outer + 2] - p[inner + 2]) * t);
    const x = (pixels[at] = ((p[inner] + (p[outer] - p[inner]) * t) * perW + 0.5) * view.viewport.width);
    const y = (pixels[at + 1] =
      ((p[inner + 1] + (p[outer + 1] - p[inner + 1]) * t) * perW + 0.5) * view.viewport.height);
    if (x < extent[0]) extent[0] = x;
    if (y < extent[1]) extent[1] = y;
    if (x > extent[2]) extent[2] = x;
    if (y > extent[3]) extent[3] = y;
    return at;
  }

  /** Lists what is left of a triangle past the near plane, and returns the number of its corners. */
  function clip(indices: Uint32Array, first: number, spare: number): number {
    const p = projector.points;
    let corners = 0;
    for (let i = 0; i < 3; i++) {
      const from = indices[first + i] * 4;
      const to = indices[first + (i < 2 ? i + 1 : 0)] * 4;
      const isIn = p[from + 3] >= view.near;
      if (isIn) polygon[corners++] = from >> 1;
      if (isIn !== p[to + 3] >= view.near)
        polygon[corners++] = isIn ? placePoint(spare, from, to) : placePoint(spare + 2, to, from);
    }
    return corners;
  }

  /** `hidden` is the winding that is culled: 1 for counter-clockwise, −1, or 0 for neither. */
  function addPolygon(corners: number, hidden: number): void {
    let area = 0;
    for (let i = 0, j = corners - 1; i < corners; j = i++) {
      area += (pixels[polygon[j]] - pixels[polygon[i]]) * (pixels[polygon[j] + 1] + pixels[polygon[i] + 1]);
    }
    const winding = area > 0 ? 1 : -1;
    for (let i = 0, j = corners - 1; area !== 0 && winding !== hidden && i < corners; j = i++) {
      grid.addEdge(pixels, polygon[j], polygon[i], winding);
    }
  }

  /** An edge's step lands on the pixel after it, which may be in the next tile. */
  function markExtent(): void {
    for (let side = 0; side < 4; side++) {
      const size = side & 1 ? view.viewport.height : view.viewport.width;
      extent[side] = Math.min(Math.max(extent[side] + (side < 2 ? -1 : 1), 0), size);
    }
    if (extent[0] <= extent[2]) addOutline(tiles, extent, 0, 1, true);
  }

  return {
    begin(nextView, nextTiles) {
      view = nextView;
      resetTiles((tiles = nextTiles), view.viewport);
      grid.reset(view.viewport.width, view.viewport.height);
    },
    addMesh(entity) {
      const { indices, vertexCount } = scene.shapeOf(entity);
      const { faces, mirrored } = scene.drawables;
      const hidden = faces[entity] !== Faces.front ? 0 : (mirrored[entity] === 1) !== view.isMirrored ? 1 : -1;
      pixels = grown(pixels, vertexCount * 2 + 4);
      extent[0] = extent[1] = Infinity;
      extent[2] = extent[3] = -Infinity;
      projector.project(entity, view);
      for (let at = 0; at < vertexCount * 4; at += 4)
        if (projector.points[at + 3] >= view.near) placePoint(at >> 1, at, at);
      for (let i = 0; i < indices.length; i += 3) addPolygon(clip(indices, i, vertexCount * 2), hidden);
      markExtent();
    },
    addRectangle(outlines, at, layers) {
      for (let side = 0; side < 4; side++) pixels[side] = extent[side] = outlines[at * 4 + side];
      pixels[4] = extent[0];
      pixels[5] = extent[3];
      pixels[6] = extent[2];
      pixels[7] = extent[1];
      grid.addEdge(pixels, 4, 0, layers);
      grid.addEdge(pixels, 6, 2, layers);
      markExtent();
    },
    finish: () => grid.sumInto(tiles),
  };
}
