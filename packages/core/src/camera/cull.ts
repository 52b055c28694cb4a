import type { OwnScene } from '../scene/scene.ts';
import type { View } from '../scene/view.ts';
import { type Queue, resetQueue } from '../support/queue.ts';
import { layersByScene } from './layers.ts';

/** The length of the normal of the frustum plane w + side × (x, y or z) = 0. */
const normalLength = (m: Float64Array, axis: number, side: number): number =>
  Math.hypot(m[3] + side * m[axis], m[7] + side * m[4 + axis], m[11] + side * m[8 + axis]);

/** A NaN anywhere fails the test, which is what keeps a broken entity away from the sort. */
function keepInside(visible: Queue, { entities, count }: Queue, spheres: Float32Array, m: Float64Array): void {
  const kept = resetQueue(visible, count);
  const [xx, yx, zx, wx, xy, yy, zy, wy, xz, yz, zz, wz, x0, y0, z0, w0] = m;
  const [left, right] = [normalLength(m, 0, 1), normalLength(m, 0, -1)];
  const [bottom, top] = [normalLength(m, 1, 1), normalLength(m, 1, -1)];
  const [near, far] = [normalLength(m, 2, 1), normalLength(m, 2, -1)];
  let total = 0;
  for (let i = 0; i < count; i++) {
    const entity = entities[i];
    const x = spheres[entity * 4];
    const y = spheres[entity * 4 + 1];
    const z = spheres[entity * 4 + 2];
    const radius = spheres[entity * 4 + 3];
    const clipW = wx * x + wy * y + wz * z + w0;
    const clipX = xx * x + xy * y + xz * z + x0;
    if (!(clipX >= -clipW - radius * left && clipX <= clipW + radius * right)) continue;
    const clipY = yx * x + yy * y + yz * z + y0;
    if (!(clipY >= -clipW - radius * bottom && clipY <= clipW + radius * top)) continue;
    const clipZ = zx * x + zy * y + zz * z + z0;
    if (clipZ >= -clipW - radius * near && clipZ <= clipW + radius * far) kept[total++] = entity;
  }
  visible.count = total;
}

/** Fills `view.visible`, unless neither the scene nor the camera has changed. */
export function cull(scene: OwnScene, view: View): void {
  if (view.culledAt === scene.revision && view.culledFor === view.layers) return;
  view.culledFor = view.layers;
  view.culledAt = scene.revision;
  keepInside(view.visible, scene.inSpawnOrder(), scene.drawables.spheres, view.viewProjection);
  layersByScene.get(scene)!.keepShared(view);
}
