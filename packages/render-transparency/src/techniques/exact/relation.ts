import type { View } from '@pellucid/core/plugin';
import { AXES, IS_FLAT, IS_TWO_SIDED, SLACK, TRAITS, centreAlong, extentAlong } from './volumes.ts';

/** How two volumes must be drawn. */
export const Relation = { uncertain: 0, firstBehind: 1, secondBehind: 2, anyOrder: 3, coplanar: 4 } as const;

/** A unit direction, set by `setDirection` and `setCross`. */
export const direction = new Float64Array(3);

function setDirection(x: number, y: number, z: number): boolean {
  const length = Math.sqrt(x * x + y * y + z * z);
  direction[0] = x / length;
  direction[1] = y / length;
  direction[2] = z / length;
  return length > 1e-30;
}

/** Sets `direction` square to the two vectors at these offsets. Returns false if they do not span a plane. */
export const setCross = (v: Float64Array, p: number, q: number): boolean =>
  setDirection(
    v[p + 1] * v[q + 2] - v[p + 2] * v[q + 1],
    v[p + 2] * v[q] - v[p] * v[q + 2],
    v[p] * v[q + 1] - v[p + 1] * v[q],
  );

/** Whether a face of the volume's box is square to `direction`, so that touching means coinciding. */
export function facesDirection(volumes: Float64Array, at: number): boolean {
  let across = 0;
  for (let axis = at + AXES; axis < at + AXES + 9; axis += 3) {
    if (Math.abs(centreAlong(volumes, axis, direction[0], direction[1], direction[2])) <= volumes[at + SLACK]) across++;
  }
  return across >= 2;
}

/** Where the eye is along `direction`. An orthographic camera's is endlessly far back. */
export function eyeAlong({ isOrthographic, axes, position }: View): number {
  if (!isOrthographic) return centreAlong(position, 0, direction[0], direction[1], direction[2]);
  return centreAlong(axes, 6, direction[0], direction[1], direction[2]) < 0 ? -Infinity : Infinity;
}

/** A ray crosses a plane once, so if one parts the two volumes, the volume on the eye's side is never behind. */
function relationAlong(volumes: Float64Array, a: number, b: number, view: View): number {
  const x = direction[0];
  const y = direction[1];
  const z = direction[2];
  const centreA = centreAlong(volumes, a, x, y, z);
  const centreB = centreAlong(volumes, b, x, y, z);
  const extentA = extentAlong(volumes, a, x, y, z);
  const extentB = extentAlong(volumes, b, x, y, z);
  const slack = volumes[a + SLACK] + volumes[b + SLACK];
  const gap = Math.abs(centreB - centreA) - extentA - extentB;
  if (gap < -slack) return Relation.uncertain;
  if (gap <= slack) {
    if (extentA + extentB <= slack) return Relation.coplanar;
    // Two one-sided solids that touch turn their backs on each other, so only one of the two faces is ever drawn.
    const mayCoincide = (volumes[a + TRAITS] | volumes[b + TRAITS]) & (IS_FLAT | IS_TWO_SIDED);
    if (mayCoincide && facesDirection(volumes, a) && facesDirection(volumes, b)) return Relation.uncertain;
  }
  const towardB = centreB > centreA ? 1 : -1;
  const eye = (eyeAlong(view) - centreA) * towardB;
  if (eye <= extentA) return Relation.secondBehind;
  return eye >= extentA + gap ? Relation.firstBehind : Relation.anyOrder;
}

/** Looks for a plane between two volumes: by their faces, the line through their centres, then their edges. */
export function relate(volumes: Float64Array, a: number, b: number, view: View): number {
  let found: number = Relation.uncertain;
  for (let face = 0; !found && face < 6; face++) {
    const axes = (face < 3 ? a : b) + AXES;
    if (setCross(volumes, axes + (face % 3) * 3, axes + ((face + 1) % 3) * 3))
      found = relationAlong(volumes, a, b, view);
  }
  if (
    !found &&
    setDirection(volumes[b] - volumes[a], volumes[b + 1] - volumes[a + 1], volumes[b + 2] - volumes[a + 2])
  ) {
    found = relationAlong(volumes, a, b, view);
  }
  for (let edges = 0; !found && edges < 9; edges++) {
    const isPlane = setCross(volumes, a + AXES + (edges % 3) * 3, b + AXES + Math.floor(edges / 3) * 3);
    if (isPlane) found = relationAlong(volumes, a, b, view);
  }
  return found;
}
