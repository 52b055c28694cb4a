import type { Queue, Rect, Scene, View } from '@pellucid/core/plugin';

/** Where on the screen, and how deep, something can be. */
export interface Region extends Rect {
  nearest: number;
  farthest: number;
}

export const createRegion = (): Region => ({ x: 0, y: 0, width: 0, height: 0, nearest: 0, farthest: 0 });

/** Left, bottom, right and top, for a shader. */
export const edgesOf = ({ x, y, width, height }: Rect): number[] => [x, y, x + width, y + height];

/** Low and high x, then low and high y, in clip space after the division. */
const span = new Float64Array(4);

/** Widens `span` by the box, aligned with the view, around a sphere at view position (x, y, z). */
function spanSphere({ projection: p }: View, x: number, y: number, z: number, radius: number): void {
  for (let corner = 0; corner < 4; corner++) {
    const side = corner & 1 ? radius : -radius;
    const atZ = z + (corner & 2 ? radius : -radius);
    const w = p[11] * atZ + p[15];
    for (let axis = 0; axis < 2; axis++) {
      const clip = p[axis * 5] * ((axis ? y : x) + side) + p[8 + axis] * atZ + p[12 + axis];
      span[axis * 2] = Math.min(span[axis * 2], w > 0 ? clip / w : -1);
      span[axis * 2 + 1] = Math.max(span[axis * 2 + 1], w > 0 ? clip / w : 1);
    }
  }
}

/** From −1…1 to a pixel edge inside the viewport. */
export const toPixels = (clip: number, start: number, size: number): number =>
  start + Math.min(Math.max((clip + 1) / 2, 0), 1) * size;

/** Finds a region that holds all of a queue's entities, from their bounding spheres. */
export function findRegion(region: Region, scene: Scene, view: View, { entities, count }: Queue): Region {
  const { spheres } = scene.drawables;
  const { viewMatrix: m, viewport } = view;
  span[0] = span[2] = region.nearest = Infinity;
  span[1] = span[3] = region.farthest = -Infinity;
  for (let i = 0; i < count; i++) {
    const at = entities[i] * 4;
    const x = spheres[at];
    const y = spheres[at + 1];
    const z = spheres[at + 2];
    const radius = spheres[at + 3];
    const viewZ = m[2] * x + m[6] * y + m[10] * z + m[14];
    spanSphere(view, m[0] * x + m[4] * y + m[8] * z + m[12], m[1] * x + m[5] * y + m[9] * z + m[13], viewZ, radius);
    region.nearest = Math.min(region.nearest, -viewZ - radius);
    region.farthest = Math.max(region.farthest, -viewZ + radius);
  }
  region.nearest = Math.max(region.nearest, view.near);
  region.x = Math.floor(toPixels(span[0], viewport.x, viewport.width));
  region.y = Math.floor(toPixels(span[2], viewport.y, viewport.height));
  region.width = Math.max(0, Math.ceil(toPixels(span[1], viewport.x, viewport.width)) - region.x);
  region.height = Math.max(0, Math.ceil(toPixels(span[3], viewport.y, viewport.height)) - region.y);
  return region;
}
