import { type Scene, type View, aimView } from '@pellucid/core/plugin';
import { mat4 } from 'gl-matrix';

const rows = new Float64Array(12);
const viewMatrix = new Float64Array(16);
const projection = new Float64Array(16);
/** The low corner of the casters in the light's space, then the high one. */
const bounds = new Float64Array(6);
/** In the light's space: a caster, and the light itself. */
const [centre, light] = [0, 1].map(() => new Float64Array(3));

const along = (axis: number, x: number, y: number, z: number): number =>
  viewMatrix[axis] * x + viewMatrix[4 + axis] * y + viewMatrix[8 + axis] * z;

/** With an extent, those beside the square are left out: one far away would use up the depth's precision. */
function boundCasters({ drawables }: Scene, extent: number, casts: (entity: number) => boolean): boolean {
  const { spheres } = drawables;
  let hasCasters = false;
  bounds.fill(Infinity, 0, 3).fill(-Infinity, 3);
  for (let at = 0; at < spheres.length; at += 4) {
    const radius = spheres[at + 3];
    if (!(radius >= 0) || !casts(at / 4)) continue;
    hasCasters = true;
    for (let axis = 0; axis < 3; axis++) centre[axis] = along(axis, spheres[at], spheres[at + 1], spheres[at + 2]);
    const aside = Math.max(Math.abs(centre[0] - light[0]), Math.abs(centre[1] - light[1]));
    if (extent > 0 && aside > extent + radius) continue;
    for (let axis = 0; axis < 3; axis++) {
      bounds[axis] = Math.min(bounds[axis], centre[axis] - radius);
      bounds[axis + 3] = Math.max(bounds[axis + 3], centre[axis] + radius);
    }
  }
  return hasCasters;
}

/**
 * Aims a square view along a light, over `extent` world units around it, or with 0, over all casters. Returns the width
 * of a texel in world units, or 0 if there is nothing to see.
 */
export function fitShadowView(view: View, scene: Scene, extent: number, casts: (entity: number) => boolean): number {
  scene.matrixOf(view.camera, rows);
  const isVertical = Math.abs(rows[6]) > 10 * Math.hypot(rows[2], rows[10]);
  mat4.lookAt(viewMatrix, [0, 0, 0], [-rows[2], -rows[6], -rows[10]], isVertical ? [0, 0, -1] : [0, 1, 0]);
  for (let axis = 0; axis < 3; axis++) light[axis] = along(axis, rows[3], rows[7], rows[11]);
  if (!boundCasters(scene, extent, casts)) return 0;
  if (bounds[2] > bounds[5]) bounds[2] = bounds[5] = light[2];
  const widest = Math.max(bounds[3] - bounds[0], bounds[4] - bounds[1]);
  if (!(extent > 0 || widest > 0) || Number.isNaN(light[0] + light[1])) return 0;

  // The size moves in steps and the centre by whole texels, or every edge would crawl as things move.
  const size = extent > 0 ? extent : 1.125 ** Math.ceil(Math.log(widest * 1.02) / Math.log(1.125));
  const texel = size / view.width;
  // The view stands in the middle of what it sees, because shaders measure from there.
  for (let axis = 0; axis < 3; axis++) {
    const middle = extent > 0 && axis < 2 ? light[axis] : (bounds[axis] + bounds[axis + 3]) / 2;
    viewMatrix[12 + axis] = -Math.round(middle / texel) * texel;
  }
  const reach = (bounds[5] - bounds[2]) * 0.51 + texel * 5;
  mat4.ortho(projection, -size / 2, size / 2, -size / 2, size / 2, -reach, reach);
  aimView(view, viewMatrix, projection);
  return texel;
}
