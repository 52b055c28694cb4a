import { type Scene, type View, aimView } from '@pellucid/core/plugin';
import { mat4 } from 'gl-matrix';

const rows = new Float64Array(12);
const viewMatrix = new Float64Array(16);
const projection = new Float64Array(16);
/** The low corner of the casters in the light's space, then the high one. */
const bounds = new Float64Array(6);

const along = (axis: number, x: number, y: number, z: number): number =>
  viewMatrix[axis] * x + viewMatrix[4 + axis] * y + viewMatrix[8 + axis] * z;

function boundCasters({ drawables }: Scene, casts: (entity: number) => boolean): void {
  const { spheres } = drawables;
  bounds.fill(Infinity, 0, 3).fill(-Infinity, 3);
  for (let at = 0; at < spheres.length; at += 4) {
    const radius = spheres[at + 3];
    if (!(radius >= 0) || !casts(at / 4)) continue;
    for (let axis = 0; axis < 3; axis++) {
      const centre = along(axis, spheres[at], spheres[at + 1], spheres[at + 2]);
      bounds[axis] = Math.min(bounds[axis], centre - radius);
      bounds[axis + 3] = Math.max(bounds[axis + 3], centre + radius);
    }
  }
}

/**
 * Aims a square view along a light, over `extent` world units around it, or with 0, over all casters. Returns the width
 * of a texel in world units, or 0 if there is nothing to see.
 */
export function fitShadowView(view: View, scene: Scene, extent: number, casts: (entity: number) => boolean): number {
  scene.matrixOf(view.camera, rows);
  const isVertical = Math.abs(rows[6]) > 10 * Math.hypot(rows[2], rows[10]);
  mat4.lookAt(viewMatrix, [0, 0, 0], [-rows[2], -rows[6], -rows[10]], isVertical ? [0, 0, -1] : [0, 1, 0]);
  boundCasters(scene, casts);
  const widest = Math.max(bounds[3] - bounds[0], bounds[4] - bounds[1]);
  if (!(widest > 0)) return 0;

  // The size moves in steps and the centre by whole texels, or every edge would crawl as things move.
  const size = extent > 0 ? extent : 1.125 ** Math.ceil(Math.log(widest * 1.02) / Math.log(1.125));
  const texel = size / view.width;
  const [x, y] = [0, 1].map((axis) => {
    const centre = extent > 0 ? along(axis, rows[3], rows[7], rows[11]) : (bounds[axis] + bounds[axis + 3]) / 2;
    return Math.round(centre / texel) * texel;
  });
  const margin = (bounds[5] - bounds[2]) * 0.01 + texel * 4;
  mat4.ortho(
    projection,
    x - size / 2,
    x + size / 2,
    y - size / 2,
    y + size / 2,
    -bounds[5] - margin,
    -bounds[2] + margin,
  );
  aimView(view, viewMatrix, projection);
  return texel;
}
