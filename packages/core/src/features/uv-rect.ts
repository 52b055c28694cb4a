import { readOnly } from '../ecs/columns.ts';
import type { Component } from '../ecs/component.ts';
import { number } from '../ecs/fields.ts';
import type { Internals } from '../frame/internals.ts';
import type { Shape } from '../geometry/geometries.ts';
import { VERTEX_WORDS } from '../geometry/geometry-data.ts';
import { declareEntityFeature } from './entity-feature.ts';

const fields = { x: number(0), y: number(0), width: number(1), height: number(1) };

/** The part of its texture that a mesh shows, in fractions from the top left: a cell of an atlas or of a flipbook. */
export type UvRectComponent = Component<typeof fields>;

const U_WORD = 3;
const tiling = new WeakMap<Shape, boolean[]>();

/** For u and for v: whether a geometry's own coordinates leave the range from 0 to 1. */
function tilingOf(shape: Shape): boolean[] {
  if (!tiling.has(shape)) {
    const axes = [false, false];
    for (let at = U_WORD; at < shape.vertices.length; at += VERTEX_WORDS) {
      for (let axis = 0; axis < 2; axis++) axes[axis] ||= Math.abs(shape.vertices[at + axis] - 0.5) > 0.501;
    }
    tiling.set(shape, axes);
  }
  return tiling.get(shape)!;
}

export function addUvRect(internals: Internals): void {
  const { entities, scene } = internals;
  const store = entities.define({ name: 'UvRect', fields });
  const UvRect = readOnly(store.component);

  /** Sizes are stored less one, and a cell with equal ends has none, so that zeros mean the whole texture. */
  function writeAxis(floats: Float32Array, at: number, start: number, size: number, isTiled: boolean): void {
    floats[at] = start;
    floats[at + 2] = size - 1;
    if (isTiled || Math.abs(size) >= 1) return;
    floats[at + 4] = Math.min(start, start + size);
    floats[at + 6] = Math.max(start, start + size);
  }

  declareEntityFeature(internals, {
    store,
    anyRange: true,
    table: 'uvRects',
    texels: 2,
    write(entity, floats, at) {
      if (!scene.drawables.queues[entity]) return;
      const isTiled = tilingOf(scene.shapeOf(entity));
      writeAxis(floats, at, UvRect.x[entity], UvRect.width[entity], isTiled[0]);
      writeAxis(floats, at + 1, UvRect.y[entity], UvRect.height[entity], isTiled[1]);
    },
    reads: [],
    defines: ['UV_CELLS'],
    varyings: ['flat vec4 vUvCell', 'float vUvShift'],
    vertexHead: '#define UV_RECTS\nvec2 uvInCell;',
    place: 'vec4 rect = fetch(uvRects, entity * 2); uvInCell = vertex.uv = rect.xy + vertex.uv * (rect.zw + 1.0);',
    // Whatever moves the coordinates may mean to leave the cell.
    project: 'vUvCell = fetch(uvRects, entity * 2 + 1); vUvShift = distance(vertex.uv, uvInCell);',
  });
}
