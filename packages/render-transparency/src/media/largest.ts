import { type PluginContext, type Queue, type View, resetQueue } from '@pellucid/core/plugin';

/** How many measured meshes are looked into, for each camera. */
const MOST = 6;

const sizes = new Float64Array(MOST + 1);

/** About how wide a mesh is on the screen, in halves of the screen; 0 if it is out of view. */
function sizeOnScreen(
  spheres: Float32Array,
  entity: number,
  { viewMatrix: m, projection: p, isOrthographic }: View,
): number {
  const at = entity * 4;
  const radius = spheres[at + 3];
  const x = m[0] * spheres[at] + m[4] * spheres[at + 1] + m[8] * spheres[at + 2] + m[12];
  const y = m[1] * spheres[at] + m[5] * spheres[at + 1] + m[9] * spheres[at + 2] + m[13];
  const depth = -(m[2] * spheres[at] + m[6] * spheres[at + 1] + m[10] * spheres[at + 2] + m[14]);
  const farthest = isOrthographic ? 1 : depth + radius;
  const isAside = (Math.abs(x) - radius) * Math.abs(p[0]) > farthest * (1 + Math.abs(p[8]) + Math.abs(p[12]));
  const isAbove = (Math.abs(y) - radius) * Math.abs(p[5]) > farthest * (1 + Math.abs(p[9]) + Math.abs(p[13]));
  return isAside || isAbove || !(farthest > 0) ? 0 : radius / (isOrthographic ? 1 : Math.max(depth, 1e-3));
}

/** Those of `entities` that are largest in a view, the largest first. One that is right above the camera counts too, as a sheet of water may be. */
export function listLargest(
  queue: Queue,
  { scene, layersOf }: PluginContext,
  entities: Set<number>,
  view: View,
): Uint32Array {
  const list = resetQueue(queue, MOST + 1);
  for (const entity of entities) {
    const { spheres } = scene.drawables;
    if (!(spheres[entity * 4 + 3] > 0) || !(layersOf(entity) & view.layers)) continue;
    const isBelow =
      Math.hypot(spheres[entity * 4] - view.position[0], spheres[entity * 4 + 2] - view.position[2]) <
      spheres[entity * 4 + 3];
    const size = sizeOnScreen(spheres, entity, view) || (isBelow ? 1e-9 : 0);
    if (size === 0) continue;
    let at = queue.count;
    for (; at > 0 && (sizes[at - 1] < size || (sizes[at - 1] === size && list[at - 1] > entity)); at--) {
      sizes[at] = sizes[at - 1];
      list[at] = list[at - 1];
    }
    sizes[at] = size;
    list[at] = entity;
    queue.count = Math.min(queue.count + 1, MOST);
  }
  return list.subarray(0, queue.count);
}
