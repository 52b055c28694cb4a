import type { OwnScene } from '../scene/scene.ts';
import { resetQueue } from '../support/queue.ts';
import type { View } from './view.ts';

const planes = new Float64Array(24);

/** The six planes of a frustum, facing inward, with normals of unit length. */
function findPlanes(viewProjection: Float64Array): void {
  for (let plane = 0; plane < 6; plane++) {
    const at = plane * 4;
    for (let k = 0; k < 4; k++) {
      planes[at + k] = viewProjection[k * 4 + 3] + (plane & 1 ? -1 : 1) * viewProjection[k * 4 + (plane >> 1)];
    }
    // An endless far plane has no normal, and lets everything pass.
    const length = Math.hypot(planes[at], planes[at + 1], planes[at + 2]) || 1;
    for (let k = 0; k < 4; k++) planes[at + k] /= length;
  }
}

/** A NaN anywhere fails the test, which is what keeps a broken entity away from the sort. */
function isInside(x: number, y: number, z: number, radius: number): boolean {
  for (let at = 0; at < 24; at += 4) {
    if (!(planes[at] * x + planes[at + 1] * y + planes[at + 2] * z + planes[at + 3] >= -radius)) return false;
  }
  return true;
}

/** Fills `view.visible`, unless neither the scene nor the camera has changed. */
export function cull(scene: OwnScene, view: View): void {
  if (view.culledAt === scene.revision) return;
  view.culledAt = scene.revision;
  findPlanes(view.viewProjection);
  const { entities, count } = scene.inSpawnOrder();
  const { spheres } = scene.drawables;
  const visible = resetQueue(view.visible, count);
  let total = 0;
  for (let i = 0; i < count; i++) {
    const entity = entities[i];
    const at = entity * 4;
    if (isInside(spheres[at], spheres[at + 1], spheres[at + 2], spheres[at + 3])) visible[total++] = entity;
  }
  view.visible.count = total;
}
