import { RECORD_WORDS, type Scene, type View } from '@pellucid/core/plugin';
import { Kind, Word } from '../shared/record.ts';

/** Turns the owner's axes, as `basis` holds them by now, into the particle's. `placeCard` does the same on the CPU. */
export const PLACE_CARD = `
  vertex.origin = world[3];
  mat3 axes = mat3(unitOf(basis[0]), unitOf(basis[1]), unitOf(basis[2]));
  bool converges = words[2].z == ${Kind.billboard}.0 && depthTerms.y != 0.0;
  vec3 ray = converges ? unitOf(vertex.origin - eyeOrigin) * axes : vec3(0, 0, 1), way = words[1] * axes;
  vec2 streak = (way.xy * ray.z - ray.xy * way.z) * sign(ray.z);
  float size = words[0].y, roll = words[0].z, added = length(streak);
  vec2 up = added > 1e-9 ? streak / added : vec2(-sin(roll), cos(roll));
  basis = axes * mat3(vec3(up.y, -up.x, 0) * size, vec3(up, 0) * (size + added), vec3(0, 0, size));`;

/** In the owner's axes. */
const [ray, way] = [new Float64Array(3), new Float64Array(3)];

/**
 * A stretched card stays in its plane, along its velocity as that looks from the eye. So it is still parallel to all
 * other billboards, which is what makes them cheap to put in an exact order.
 */
export function placeCard(scene: Scene, copy: number, rows: Float64Array, view?: View): void {
  const { floats } = scene.drawables.records;
  const at = copy * RECORD_WORDS;
  const eye = floats[at + Word.kind] === Kind.billboard && view && !view.isOrthographic ? view.position : undefined;
  scene.matrixOf(floats[at + Word.owner], rows, view);
  for (let axis = 0; axis < 3; axis++) {
    const length = Math.sqrt(rows[axis] ** 2 + rows[4 + axis] ** 2 + rows[8 + axis] ** 2) || 1;
    ray[axis] = eye || axis < 2 ? 0 : 1;
    way[axis] = 0;
    for (let k = 0; k < 3; k++) {
      const part = (rows[k * 4 + axis] /= length);
      way[axis] += part * floats[at + Word.vector + k];
      if (eye) ray[axis] += part * (floats[at + k * 4 + 3] - eye[k]);
    }
  }
  const perUnit = Math.sign(ray[2]) / (Math.sqrt(ray[0] ** 2 + ray[1] ** 2 + ray[2] ** 2) || 1);
  const streakX = (way[0] * ray[2] - ray[0] * way[2]) * perUnit;
  const streakY = (way[1] * ray[2] - ray[1] * way[2]) * perUnit;
  const added = Math.sqrt(streakX * streakX + streakY * streakY);
  const size = floats[at + Word.size];
  const upX = added > 1e-9 ? streakX / added : -Math.sin(floats[at + Word.roll]);
  const upY = added > 1e-9 ? streakY / added : Math.cos(floats[at + Word.roll]);
  for (let row = 0; row < 12; row += 4) {
    const right = rows[row];
    rows[row] = (right * upY - rows[row + 1] * upX) * size;
    rows[row + 1] = (right * upX + rows[row + 1] * upY) * (size + added);
    rows[row + 2] *= size;
    rows[row + 3] = floats[at + row + 3];
  }
}
