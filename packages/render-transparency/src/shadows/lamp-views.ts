import { type View, aimView } from '@pellucid/core/plugin';
import { mat3, mat4, quat } from 'gl-matrix';

/** How a spot or point light looks at the scene: through one view, or through the six faces of a cube. */
export interface Lamp {
  readonly position: Float64Array;
  /** From the world to its first view. */
  readonly turn: Float64Array;
  range: number;
  near: number;
  isCube: boolean;
  /** The tangent of half the angle that a view must take in. */
  spread: number;
}

/** A cone that is wider than this, from its axis, would spend most texels on its rim. It gets a cube. */
const WIDEST_CONE = 1.1;
/** A view has this many texels more on each side, so that a filtered look-up at a seam stays within its face. */
const BORDER = 2;

/** For each face: its right, up and backward directions, in the first view. */
const FACE_AXES = [
  [1, 0, 0, 0, 1, 0, 0, 0, 1],
  [-1, 0, 0, 0, 1, 0, 0, 0, -1],
  [0, 1, 0, 0, 0, 1, 1, 0, 0],
  [0, -1, 0, 0, 0, 1, -1, 0, 0],
  [0, 0, 1, 1, 0, 0, 0, 1, 0],
  [0, 0, -1, 1, 0, 0, 0, -1, 0],
];

const [viewMatrix, projection] = [0, 0].map(() => new Float64Array(16));
const [toFirst, toFace] = [0, 0].map(() => new Float64Array(9));

export const createLamp = (): Lamp => ({
  position: new Float64Array(3),
  turn: new Float64Array(4),
  range: 0,
  near: 0,
  isCube: false,
  spread: 1,
});

/** `rows` is the light's world matrix, and `angle` that of its cone: π for a point light. */
export function placeLamp(lamp: Lamp, rows: Float64Array, range: number, angle: number): void {
  for (let k = 0; k < 3; k++) lamp.position[k] = rows[k * 4 + 3];
  lamp.range = Math.max(range, 1e-6);
  // Depth is precise enough out to some thousands of times this.
  lamp.near = Math.min(lamp.range / 1000, 0.05);
  lamp.isCube = angle > WIDEST_CONE;
  lamp.spread = lamp.isCube ? 1 : Math.tan(Math.max(angle, 0.01));
  // A cube keeps to the world's axes, so that it is not drawn again when its light turns.
  const [x, y, z] = [rows[2], rows[6], rows[10]];
  if (lamp.isCube || !(x || y || z)) return void quat.identity(lamp.turn);
  const length = Math.hypot(x, y, z);
  mat4.lookAt(
    viewMatrix,
    [0, 0, 0],
    [-x / length, -y / length, -z / length],
    Math.abs(y) > 0.99 * length ? [0, 0, -1] : [0, 1, 0],
  );
  quat.normalize(lamp.turn, quat.fromMat3(lamp.turn, mat3.fromMat4(toFirst, viewMatrix)));
}

export const zoomOf = ({ spread }: Lamp, size: number): number => (1 - (2 * BORDER) / size) / spread;

export function aimLampView(view: View, lamp: Lamp, face: number): void {
  const { position, near, range } = lamp;
  mat3.multiply(toFace, mat3.transpose(toFace, FACE_AXES[face]), mat3.fromQuat(toFirst, lamp.turn));
  mat4.identity(viewMatrix);
  for (let column = 0; column < 3; column++) {
    for (let row = 0; row < 3; row++) {
      viewMatrix[column * 4 + row] = toFace[column * 3 + row];
      viewMatrix[12 + row] -= toFace[column * 3 + row] * position[column];
    }
  }
  mat4.perspective(projection, 2 * Math.atan(1 / zoomOf(lamp, view.width)), 1, near, range);
  aimView(view, viewMatrix, projection);
}

/** Whether the light gets as far as a drawable's bounds. A view's corners go farther. */
export function reaches({ position, range }: Lamp, spheres: Float32Array, id: number): boolean {
  let squared = 0;
  for (let k = 0; k < 3; k++) squared += (spheres[id * 4 + k] - position[k]) ** 2;
  return squared < (range + spheres[id * 4 + 3]) ** 2;
}
