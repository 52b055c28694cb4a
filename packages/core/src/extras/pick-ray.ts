import { mat4, quat, vec3 } from 'gl-matrix';
import type { Lens } from './pick-pixel.ts';

/**
 * The ray through the middle of a one-pixel view. Where it bends, the whole view is carried round with it, so a pixel
 * keeps its size, the far plane its distance, and places along the ray are measured from the camera all the way:
 *
 *     from, after ●
 *                  ╲
 *     from ●─ ─ ─ ─ ●  glass
 *                    ╲
 */
export interface Ray extends Lens {
  readonly from: Float64Array;
  readonly direction: Float64Array;
}

const vector = (): Float64Array => new Float64Array(3);
const matrix = (): Float64Array => new Float64Array(16);
const isParallel = ({ projection }: Lens): boolean => projection[11] === 0;

export function rayOf(lens: Lens): Ray {
  const toWorld = mat4.invert(matrix(), lens.viewMatrix) ?? matrix();
  const unproject = mat4.invert(matrix(), lens.projection) ?? matrix();
  const [near, farther] = [-1, 0].map((depth) => {
    const inView = vec3.transformMat4(vector(), [0, 0, depth], unproject);
    return vec3.transformMat4(inView, inView, toWorld);
  });
  const [from, direction] = [vector(), vector()];
  vec3.normalize(direction, vec3.subtract(direction, farther, near));
  const eyeToNear = vec3.subtract(vector(), near, mat4.getTranslation(vector(), toWorld));
  vec3.scaleAndAdd(from, near, direction, -vec3.dot(eyeToNear, direction));
  return { ...lens, from, direction };
}

export const pointOn = ({ from, direction }: Ray, along: number): vec3 =>
  vec3.scaleAndAdd(vector(), from, direction, along);

/** Makes it run from another place in another direction. */
function carry(ray: Ray, from: vec3, direction: vec3): void {
  const aside = vec3.cross(vector(), direction, ray.direction);
  // Not `rotationTo`, which takes a slight bend for none.
  const turn = quat.normalize(new Float64Array(4), [
    aside[0],
    aside[1],
    aside[2],
    1 + vec3.dot(direction, ray.direction),
  ]);
  if (quat.length(turn) === 0) quat.rotationTo(turn, direction, ray.direction);
  const back = mat4.fromRotationTranslation(matrix(), turn, ray.from);
  mat4.multiply(ray.viewMatrix, ray.viewMatrix, mat4.translate(back, back, vec3.negate(vector(), from)));
  ray.from.set(from);
  ray.direction.set(direction);
}

function turnAt(ray: Ray, along: number, direction: vec3): void {
  carry(ray, vec3.scaleAndAdd(vector(), pointOn(ray, along), direction, -along), direction);
}

/** Snell's law, for a normal that faces the ray. Undefined past the critical angle. */
function refracted({ direction }: Ray, normal: vec3, ratio: number): vec3 | undefined {
  const cosine = -vec3.dot(direction, normal);
  const squared = 1 - ratio * ratio * (1 - cosine * cosine);
  if (squared < 0) return undefined;
  const bent = vec3.scale(vector(), direction, ratio);
  return vec3.scaleAndAdd(bent, bent, normal, ratio * cosine - Math.sqrt(squared));
}

export function enter(ray: Ray, along: number, normal: vec3, ior: number): void {
  turnAt(ray, along, refracted(ray, normal, 1 / ior) ?? ray.direction);
}

/** Returns false if it is mirrored instead. */
export function leave(ray: Ray, along: number, normal: vec3, ior: number): boolean {
  const bent = refracted(ray, normal, ior);
  turnAt(ray, along, bent ?? vec3.scaleAndAdd(vector(), ray.direction, normal, -2 * vec3.dot(ray.direction, normal)));
  return bent !== undefined;
}

/** A slab shows what the eye sees where the bent ray ends. */
export function crossSlab(ray: Ray, along: number, normal: vec3, ior: number, thickness: number): void {
  const end = vec3.scaleAndAdd(
    vector(),
    pointOn(ray, along),
    refracted(ray, normal, 1 / ior) ?? ray.direction,
    thickness,
  );
  const sight = vec3.subtract(vector(), end, ray.from);
  if (!isParallel(ray)) carry(ray, ray.from, vec3.normalize(sight, sight));
  else carry(ray, vec3.scaleAndAdd(end, end, ray.direction, -vec3.dot(sight, ray.direction)), ray.direction);
}
