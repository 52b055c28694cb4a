import type { Scene, View } from '@pellucid/core/plugin';

/** The cosine of how far a ribbon may turn, either way, from how it starts. */
const STRAIGHT = 0.9;

const rows = new Float64Array(12);
/** Where a stretch starts and ends on the screen. */
const ends = new Float64Array(4);

/** Returns false if the stretch reaches behind the near plane. */
function projectStretch(scene: Scene, view: View, stretch: number): boolean {
  const m = view.viewMatrix;
  scene.matrixOf(stretch, rows, view);
  for (let end = 0; end < 2; end++) {
    const x = rows[3] + rows[0] * (end - 0.5);
    const y = rows[7] + rows[4] * (end - 0.5);
    const z = rows[11] + rows[8] * (end - 0.5);
    const depth = view.isOrthographic ? 1 : -(m[2] * x + m[6] * y + m[10] * z + m[14]);
    if (!view.isOrthographic && depth < view.near) return false;
    for (let k = 0; k < 2; k++) ends[end * 2 + k] = (m[k] * x + m[4 + k] * y + m[8 + k] * z + m[12 + k]) / depth;
  }
  return true;
}

/** Whether a ribbon's stretches, a range of `drawables`, keep one way across the screen, and so cannot overlap. */
export function runsStraight(scene: Scene, view: View, drawables: Uint32Array, start: number, end: number): boolean {
  let wayX = 0;
  let wayY = 0;
  let reached = -Infinity;
  for (let i = start; i < end; i++) {
    if (!projectStretch(scene, view, drawables[i])) return false;
    const x = ends[2] - ends[0];
    const y = ends[3] - ends[1];
    const length = Math.sqrt(x * x + y * y);
    if (i === start) wayX = x / length;
    if (i === start) wayY = y / length;
    // After a gap it may go on from anywhere.
    const goesBack = ends[0] * wayX + ends[1] * wayY < reached - length * 0.01;
    if (goesBack || !(x * wayX + y * wayY > length * STRAIGHT)) return false;
    reached = ends[2] * wayX + ends[3] * wayY;
  }
  return true;
}
