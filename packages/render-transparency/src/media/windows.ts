import { type Scene, type View, aimView } from '@pellucid/core/plugin';
import { mat4 } from 'gl-matrix';
import { WINDOW_VECTORS, WindowKind } from '../transmission/window-shader.ts';
import { type Body, distanceFrom, heightOver } from './body.ts';
import { type Lens, facesToward, lensAround, lensInMirror, lensOutward, lensThrough } from './lenses.ts';

/** A measured mesh, as one camera meets it. */
export interface Medium {
  body: Body;
  /** What each unit of length absorbs of each colour, as a logarithm. */
  absorption: number[];
  ior: number;
  /** How much of its bending applies. That dies away as it fades, and as the camera nears its surface, or the picture would jump there. */
  strength: number;
  holdsCamera: boolean;
  /** Whether the camera's near plane may cut its surface. */
  isNear: boolean;
}

/** What an inner view is for. */
export interface Window {
  medium: Medium;
  lens: Lens;
  kind: number;
}

/** The bending is whole from so many times the near plane's reach from the surface. */
const EASING = 4;
/** A box that is smaller on the screen, in pixels, is not worth a view for each face. */
const SMALL = 48;
/** How many times wider than the camera's view the world outside is drawn. */
const WIDEST = 1.8;
/** A sheet is the top of water if its normal points at least so far up. Otherwise it is a pane, which nobody is inside. */
export const LEVEL = 0.7;

/** How far the corners of the near plane are from the eye. */
const reachOfNearPlane = ({ near, projection, isOrthographic }: View): number =>
  Math.abs(near) * (isOrthographic ? 1 : Math.hypot(1, 1 / projection[0], 1 / projection[5]));

export function meetMedium(view: View, body: Body, absorption: number[], ior: number, cover: number): Medium {
  const isSheet = body.kind === 'sheet';
  const distance = isSheet && body.toWorld[5] < LEVEL ? Infinity : distanceFrom(body, view.position);
  const reach = reachOfNearPlane(view) + 1e-9;
  const holdsCamera = distance < (isSheet ? 0 : reach);
  // A solid stands in for its own fade, since the camera's view lacks what is in it. A sheet is faded as any glass is.
  const share = isSheet && !holdsCamera ? 1 : cover;
  const eased = Math.min(Math.max((Math.abs(distance) / reach - 1) / (EASING - 1), 0), 1);
  const strength = eased * eased * (3 - 2 * eased) * share;
  return {
    body,
    absorption: absorption.map((part) => part * share),
    ior,
    strength,
    holdsCamera,
    isNear: distance < reach,
  };
}

/** How far a body reaches under a plane. */
const depthOf = ({ toWorld: m }: Body, [x, y, z]: number[]): number =>
  [0, 4, 8].reduce((sum, at) => sum + Math.abs(m[at] * x + m[at + 1] * y + m[at + 2] * z), 0);

/** The inner views that a medium would need, if anything is in it. */
export function windowsOf(view: View, medium: Medium): Window[] {
  const { body, strength } = medium;
  const ior = 1 + (medium.ior - 1) * strength;
  if (medium.holdsCamera) {
    const outward = { medium, lens: lensOutward(view, Math.min(ior ** 2, WIDEST) || 1), kind: WindowKind.outward };
    const top = ior > 1.01 && body.profile[2] >= 0 && facesToward(view, body, -1).find(({ plane }) => plane[1] > LEVEL);
    return top ? [outward, { medium, lens: lensInMirror(view, top), kind: WindowKind.mirror }] : [outward];
  }
  const faces = facesToward(view, body);
  if (faces.length === 0) return [];
  const around = lensAround(view, faces);
  if (body.kind === 'sheet') {
    const depth = Math.min(
      Math.abs(view.projection[14] / (view.isOrthographic ? view.projection[10] / 2 : view.projection[10] + 1)),
      1e5,
    );
    return [{ medium, lens: lensThrough(view, faces[0], ior, depth), kind: WindowKind.onSheet }];
  }
  const isFlatFaced = body.kind === 'box' && ior !== 1 && Math.max(around.width, around.height) > SMALL;
  const lenses = isFlatFaced ? faces.map((face) => lensThrough(view, face, ior, depthOf(body, face.plane))) : [around];
  return lenses.map((lens) => ({ medium, lens, kind: WindowKind.onSolid }));
}

export const aimThrough = (view: View, { lens }: Window): void => aimView(view, lens.viewMatrix, lens.projection);

/** The depth under its plane at which things in a window typically lie. */
function typicalDepthOf({ drawables: { spheres } }: Scene, { visible }: View, { medium, lens, kind }: Window): number {
  if (medium.body.kind !== 'sheet' && kind !== WindowKind.outward) return depthOf(medium.body, lens.plane) / 2;
  const [x, y, z, offset] = lens.plane;
  let sum = 1e-3;
  for (let i = 0; i < visible.count; i++) {
    const at = visible.entities[i] * 4;
    sum += Math.abs(spheres[at] * x + spheres[at + 1] * y + spheres[at + 2] * z + offset);
  }
  return sum / Math.max(visible.count, 1);
}

const planeFrom = (plane: number[], { uniforms }: View): number[] => [
  ...plane.slice(0, 3),
  heightOver(plane, uniforms.eyeOrigin as Float32Array),
];

/** Writes a window for the glass in the camera's view, as `WINDOWS` reads it, and gives its own view what a guide needs. */
export function writeWindow(
  out: Float32Array,
  index: number,
  scene: Scene,
  camera: View,
  view: View,
  window: Window,
): void {
  const { x, y, width, height } = view.viewport;
  const m = mat4.translate(new Float64Array(16), view.viewProjection, camera.uniforms.eyeOrigin as Float32Array);
  const rowAt = (row: number): number[] => [m[row], m[4 + row], m[8 + row], m[12 + row]];
  const toPicture = (row: number, start: number, size: number, whole: number): number[] =>
    rowAt(row).map((part, k) => ((part * size) / 2 + m[k * 4 + 3] * (start + size / 2)) / whole);
  const windowDepth = typicalDepthOf(scene, view, window);
  const rect = [
    (x + 0.5) / view.width,
    (y + 0.5) / view.height,
    (x + width - 0.5) / view.width,
    (y + height - 0.5) / view.height,
  ];
  const facts = [window.medium.body.entity, window.medium.strength, windowDepth, window.kind];
  const rows = [toPicture(0, x, width, view.width), toPicture(1, y, height, view.height), rowAt(3)];
  out.set([...rows, planeFrom(window.lens.plane, camera), rect, facts].flat(), index * WINDOW_VECTORS * 4);
  Object.assign(view.uniforms, { windowPlane: planeFrom(window.lens.plane, view), windowDepth });
}
