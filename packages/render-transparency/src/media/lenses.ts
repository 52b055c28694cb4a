// Where the inner views stand. Through a flat face, things look nearly as they would from farther back along its
// normal, so a plain camera there sees each of them whole, and the glass only has a little left to shift:
//
//     inner eye ●
//               │╲
//           eye ●╲ ╲
//     ──────────┴──●────── face
//                   ╲        the bent ray, carried back, meets the inner eye
import type { View } from '@pellucid/core/plugin';
import { mat4, vec3, vec4 } from 'gl-matrix';
import { type Body, heightOver, planeOfFace } from './body.ts';

/** An inner view's matrices, and what the glass needs to look into its picture. */
export interface Lens {
  viewMatrix: Float64Array;
  projection: Float64Array;
  /** Depths in the picture are measured down from this plane. */
  plane: number[];
  /** About how many pixels it needs along each side. */
  width: number;
  height: number;
}

/** At a flatter slant the inner eye would be too far off for the nearer part of a pool. */
const LEAST_COSINE = 0.3;
/** Room for ripples and for the last of the bending, as a share of the picture. */
const MARGIN = 0.03;

const toClip = ({ viewProjection }: View, [x, y, z]: vec3): vec4 =>
  vec4.transformMat4([0, 0, 0, 0], [x, y, z, 1], viewProjection);
const axisOf = ({ axes }: View, axis: number): vec3 => [axes[axis * 3], axes[axis * 3 + 1], axes[axis * 3 + 2]];

/** The part of a face of the body's cube that is in the view. */
function outlineOf(view: View, { toWorld }: Body, axis: number, side: number): vec3[] {
  let corners = [0, 1, 3, 2].map((corner) => {
    const local: vec3 = [0, 0, 0];
    [side / 2, (corner & 1) - 0.5, (corner >> 1) - 0.5].forEach((value, k) => (local[(axis + k) % 3] = value));
    return vec3.transformMat4(local, local, toWorld);
  });
  for (let plane = 0; plane < 6; plane++) {
    const heights = corners
      .map((corner) => toClip(view, corner))
      .map((clip) => clip[3] + clip[plane >> 1] * (plane & 1 ? -1 : 1));
    corners = corners.flatMap((corner, i, all) => {
      const next = (i + 1) % all.length;
      const crossing =
        heights[i] > 0 !== heights[next] > 0 &&
        vec3.lerp([0, 0, 0], corner, all[next], heights[i] / (heights[i] - heights[next]));
      return [...(heights[i] > 0 ? [corner] : []), ...(crossing ? [crossing] : [])];
    });
  }
  return corners;
}

/** Left, right, bottom and top. */
function boundsOf(points: number[][]): number[] {
  return [0, 1].flatMap((axis) => [Math.min, Math.max].map((pick) => pick(...points.map((point) => point[axis]))));
}

const onScreen = (view: View, points: vec3[]): number[][] =>
  points.map((point) => toClip(view, point)).map(([x, y, , w]) => [x / w, y / w]);

function sizeOf({ viewport }: View, [left, right, bottom, top]: number[]): Pick<Lens, 'width' | 'height'> {
  return { width: ((right - left) / 2) * viewport.width, height: ((top - bottom) / 2) * viewport.height };
}

/** The camera's own projection, with these bounds of its screen filling the picture. */
function cropped({ projection }: View, [left, right, bottom, top]: number[]): Float64Array {
  const [aside, above] = [(right - left) * MARGIN, (top - bottom) * MARGIN];
  const crop = mat4.ortho(new Float64Array(16), left - aside, right + aside, bottom - above, top + above, 1, -1);
  return mat4.multiply(crop, crop, projection) as Float64Array;
}

/** The faces of a body's cube that the eye is in front of, or with a `side` of −1 behind. */
export function facesToward(view: View, body: Body, toward = 1): { plane: number[]; outline: vec3[] }[] {
  const faces =
    body.kind === 'sheet'
      ? [[1, 1]]
      : [0, 1, 2].flatMap((axis) => [
          [axis, -1],
          [axis, 1],
        ]);
  return faces.flatMap(([axis, side]) => {
    const plane = planeOfFace(body, axis, side);
    const height = view.isOrthographic ? vec3.dot(plane as vec3, axisOf(view, 2)) : heightOver(plane, view.position);
    const outline = height * toward > 1e-6 ? outlineOf(view, body, axis, side) : [];
    return outline.length > 0 ? [{ plane, outline }] : [];
  });
}

export type Face = ReturnType<typeof facesToward>[number];

/** The camera's own eye, kept to some faces' part of the screen. It serves where the surface is curved, or bends nothing. */
export function lensAround(view: View, faces: Face[]): Lens {
  const corners = faces.flatMap(({ outline }) => outline);
  const bounds = boundsOf(onScreen(view, corners));
  const back = axisOf(view, 2);
  const plane = [...back, -Math.max(...corners.map((corner) => vec3.dot(corner, back)))];
  return { viewMatrix: view.viewMatrix, projection: cropped(view, bounds), plane, ...sizeOf(view, bounds) };
}

/** The camera's eye again, with `wider` times its view: from inside, more of the world shows through a wall. */
export function lensOutward(view: View, wider: number): Lens {
  const back = axisOf(view, 2);
  const plane = [...back, -vec3.dot(view.position, back)];
  return {
    viewMatrix: view.viewMatrix,
    projection: cropped(view, [-wider, wider, -wider, wider]),
    plane,
    ...sizeOf(view, [-1, 1, -1, 1]),
  };
}

export function lensInMirror(view: View, { plane, outline }: Face): Lens {
  const mirror = Float64Array.from(
    { length: 16 },
    (_, i) => Number(i % 5 === 0) - (i % 4 < 3 ? 2 * plane[i % 4] * plane[i >> 2] : 0),
  );
  const bounds = boundsOf(onScreen(view, outline));
  const viewMatrix = mat4.multiply(mirror, view.viewMatrix, mirror) as Float64Array;
  return { viewMatrix, projection: cropped(view, bounds), plane, ...sizeOf(view, bounds) };
}

/** The direction of the ray in the middle of what shows of a face. */
function middleRayOf(view: View, outline: vec3[]): vec3 {
  if (view.isOrthographic) return vec3.negate([0, 0, 0], axisOf(view, 2));
  const sum: vec3 = [0, 0, 0];
  for (const corner of outline)
    vec3.scaleAndAdd(sum, sum, vec3.sub([0, 0, 0], corner, view.position), 1 / toClip(view, corner)[3]);
  return vec3.normalize(sum, sum);
}

/** Its picture is turned so that the face lies in it as on the screen, and no part of a wide pool gets too few pixels. */
export function lensThrough(view: View, { plane, outline }: Face, ior: number, depth: number): Lens {
  const normal = plane.slice(0, 3) as vec3;
  const ray = middleRayOf(view, outline);
  const cosine = Math.max(-vec3.dot(ray, normal), view.isOrthographic ? 1e-3 : LEAST_COSINE);
  /** How many times nearer to the face things seem than they are. */
  const squash = Math.sqrt(Math.max(ior ** 2 - 1 + cosine ** 2, 0.01)) / cosine;
  const forward = vec3.negate([0, 0, 0], axisOf(view, 2));
  vec3.scaleAndAdd(
    forward,
    forward,
    normal,
    vec3.dot(forward, normal) * ((view.isOrthographic ? squash : 1 / squash) - 1),
  );
  vec3.normalize(forward, forward);
  const span = Math.max(...outline.map((corner) => vec3.distance(corner, outline[0])));
  const eye = view.isOrthographic
    ? vec3.scaleAndAdd([0, 0, 0], outline[0], forward, -2 * span)
    : vec3.scaleAndAdd([0, 0, 0], view.position, normal, heightOver(plane, view.position) * (squash - 1));
  const viewMatrix = mat4.lookAt(
    new Float64Array(16),
    eye,
    vec3.add([0, 0, 0], eye, forward),
    axisOf(view, 1),
  ) as Float64Array;

  const seen = outline.map((corner) => vec3.transformMat4([0, 0, 0], corner, viewMatrix));
  const near = Math.min(...seen.map(([, , z]) => -z)) * 0.9;
  const [left, right, bottom, top] = boundsOf(
    seen.map(([x, y, z]) => (view.isOrthographic ? [x, y] : [(x * near) / -z, (y * near) / -z])),
  );
  const [aside, above] = [(right - left) * MARGIN, (top - bottom) * MARGIN];
  const sides = [left - aside, right + aside, bottom - above, top + above] as const;
  const farthest = Math.max(...seen.map(([, , z]) => -z));
  const far = view.isOrthographic
    ? farthest + depth / -vec3.dot(forward, normal)
    : farthest * (1 + depth / heightOver(plane, eye));
  const projection = (view.isOrthographic ? mat4.ortho : mat4.frustum)(
    new Float64Array(16),
    ...sides,
    near,
    far * 1.1,
  ) as Float64Array;
  return { viewMatrix, projection, plane, ...sizeOf(view, boundsOf(onScreen(view, outline))) };
}
