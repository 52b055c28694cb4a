import type { Scene, View } from '@pellucid/core/plugin';

/** The rectangle that some meshes take up in a light's view. */
export interface Footprint {
  /** Left, bottom, right and top, in clip space, as of `project`. */
  readonly edges: Float64Array;
  reset(): void;
  add(drawable: number): void;
  project(view: View): void;
}

const rows = new Float64Array(12);
const corner = new Float64Array(3);
const IDENTITY = Float64Array.of(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0);

/** A filter's depth and tint are sampled this many texels beyond its edge. */
const BLUR = 3;

export const overlapOf = ({ edges: a }: Footprint, { edges: b }: Footprint): number =>
  Math.max(Math.min(a[2], b[2]) - Math.max(a[0], b[0]), 0) * Math.max(Math.min(a[3], b[3]) - Math.max(a[1], b[1]), 0);

export function createFootprint(scene: Scene): Footprint {
  const edges = new Float64Array(4);
  /** The low corner and the high one: in the world, or in the space of a lone mesh. */
  const box = new Float64Array(6);
  let [count, last] = [0, 0];

  /** A pane is much thinner than its sphere, so a lone rigid mesh goes by its own box. */
  function fitOwnBox(): boolean {
    if (count > 1 || scene.drawables.facing[last] || scene.poseOf(last) || scene.reachOf(last)) return false;
    const { centreX, centreY, centreZ, halfX, halfY, halfZ } = scene.shapeOf(last).box;
    box[0] = centreX - halfX;
    box[1] = centreY - halfY;
    box[2] = centreZ - halfZ;
    box[3] = centreX + halfX;
    box[4] = centreY + halfY;
    box[5] = centreZ + halfZ;
    return true;
  }

  function include(m: Float64Array, margin: number): void {
    const w = m[3] * corner[0] + m[7] * corner[1] + m[11] * corner[2] + m[15];
    for (let k = 0; k < 2; k++) {
      const at = (m[k] * corner[0] + m[4 + k] * corner[1] + m[8 + k] * corner[2] + m[12 + k]) / w;
      // What reaches behind a lamp may show anywhere.
      edges[k] = w > 0 ? Math.max(Math.min(edges[k], at - margin), -1) : -1;
      edges[k + 2] = w > 0 ? Math.min(Math.max(edges[k + 2], at + margin), 1) : 1;
    }
  }

  return {
    edges,
    reset() {
      count = 0;
      box.fill(Infinity, 0, 3).fill(-Infinity, 3);
    },
    add(drawable) {
      const { spheres } = scene.drawables;
      count++;
      last = drawable;
      for (let k = 0; k < 3; k++) {
        box[k] = Math.min(box[k], spheres[drawable * 4 + k] - spheres[drawable * 4 + 3]);
        box[k + 3] = Math.max(box[k + 3], spheres[drawable * 4 + k] + spheres[drawable * 4 + 3]);
      }
    },
    project({ viewProjection, viewport }) {
      const m = fitOwnBox() ? scene.matrixOf(last, rows) : IDENTITY;
      edges.fill(1, 0, 2).fill(-1, 2);
      for (let bits = 0; bits < 8; bits++) {
        const x = box[bits & 1 ? 3 : 0];
        const y = box[bits & 2 ? 4 : 1];
        const z = box[bits & 4 ? 5 : 2];
        for (let k = 0; k < 3; k++) corner[k] = m[k * 4] * x + m[k * 4 + 1] * y + m[k * 4 + 2] * z + m[k * 4 + 3];
        include(viewProjection, BLUR / viewport.width);
      }
    },
  };
}
