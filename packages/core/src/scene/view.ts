import { mat3, mat4, vec3 } from 'gl-matrix';
import type { Uniforms } from '../gpu/uniforms.ts';
import { type Queue, createQueue } from '../support/queue.ts';
import { type Rect, createRect } from '../support/rect.ts';

/** One look at the scene: a camera's, or that of a light or of a pick. */
export interface View {
  /** The entity that looks. */
  camera: number;
  /** The size of what is drawn into. */
  width: number;
  height: number;
  readonly viewport: Rect;
  readonly viewMatrix: Float64Array;
  readonly projection: Float64Array;
  readonly viewProjection: Float64Array;
  readonly position: Float64Array;
  /** The camera's right, up and backward directions, three numbers each. */
  readonly axes: Float64Array;
  isOrthographic: boolean;
  /** Whether its matrices show the world as a mirror would, so that front faces wind clockwise on the screen. */
  isMirrored: boolean;
  /** The depth of the near plane. */
  near: number;
  /** Whether what lies behind the scene is known to be opaque. */
  hasOpaqueBackground: boolean;
  /** The meshes inside the frustum, in spawn order. Its revision changes with the scene and with the camera. */
  readonly visible: Queue;
  /** Given to every shader that draws in this view. */
  readonly uniforms: Uniforms;
  /** The bits of shader features that everything in this view has. */
  features: number;
  /** @internal The set of those that `FeatureSwitch.setIn` has given it. */
  featureSet: number;
  /** It sees the meshes that share a bit with this mask. A camera's view has its camera's `Layers`. */
  layers: number;
  /** Leaves the meshes for which it gives false out of `visible`. Its answers may change only with the scene or the camera. */
  shows?: ((drawable: number) => boolean) | undefined;
  /** Of an inner view: the camera's view that it serves. */
  outer?: View | undefined;
  /** If false, as in an inner view that is to be laid over something, neither the clear colour nor a sky is drawn. */
  showsBackground?: boolean | undefined;
  /** @internal The `shows` that `visible` was made with. */
  culledWith?: View['shows'];
  /** @internal The mask that `visible` was made with. */
  culledFor: number;
  /** @internal The scene revision that `visible` was made from, or −1 after the camera has moved. */
  culledAt: number;
  /** @internal What billboards turn to: `axes`, made right-handed. */
  readonly billboardAxes: Float64Array;
}

export function createView(): View {
  const [viewMatrix, projection, viewProjection] = [0, 0, 0].map(() => new Float64Array(16));
  const position = new Float64Array(3);
  const axes = new Float64Array(9);
  const viewport = createRect();
  return {
    camera: 0,
    width: 0,
    height: 0,
    viewport,
    viewMatrix,
    projection,
    viewProjection,
    position,
    axes,
    isOrthographic: false,
    isMirrored: false,
    near: 0,
    hasOpaqueBackground: false,
    visible: createQueue(),
    uniforms: {
      viewProjection: new Float32Array(16),
      eyeOrigin: new Float32Array(3),
      eyeProjection: new Float32Array(16),
      eyePlane: new Float32Array(4),
      cameraPosition: new Float32Array(3),
      cameraAxes: new Float32Array(9),
      billboardAxes: new Float32Array(9),
      get viewportSize() {
        return [viewport.width, viewport.height];
      },
    },
    features: 0,
    featureSet: 0,
    layers: 1,
    shows: undefined,
    outer: undefined,
    showsBackground: true,
    culledWith: undefined,
    culledFor: 1,
    culledAt: -1,
    billboardAxes: new Float64Array(9),
  };
}

/** The columns of the view matrix's inverse are cross products of its rows. */
function locateCamera({ viewMatrix: m, axes, position }: View): void {
  const rows = [0, 1, 2].map((row): vec3 => [m[row], m[4 + row], m[8 + row]]);
  position.fill(0);
  rows.forEach((row, k) => {
    const column = vec3.cross([0, 0, 0], rows[(k + 1) % 3], rows[(k + 2) % 3]);
    vec3.scale(column, column, 1 / vec3.dot(row, column));
    vec3.scaleAndAdd(position, position, column, -m[12 + k]);
    vec3.normalize(axes.subarray(k * 3), column);
  });
}

/** Shaders measure from `eyeOrigin`, the camera's position as a float. The large numbers cancel here, in doubles. */
function centreOnEye({ uniforms, position, axes, viewProjection }: View): void {
  const [eyeOrigin, eyePlane] = [uniforms.eyeOrigin, uniforms.eyePlane] as Float32Array[];
  eyeOrigin.set(position);
  mat4.translate(uniforms.eyeProjection as Float32Array, viewProjection, eyeOrigin);
  eyePlane[3] = 0;
  for (let k = 0; k < 3; k++) {
    eyePlane[k] = -axes[6 + k];
    eyePlane[3] += (position[k] - eyeOrigin[k]) * axes[6 + k];
  }
}

/** Perspective is judged by w and not by z, which a mirror's slanted near plane bends. */
function isMirrored({ viewProjection: m, isOrthographic }: View): boolean {
  const away = isOrthographic ? 2 : 3;
  return mat3.determinant([m[0], m[1], m[away], m[4], m[5], m[4 + away], m[8], m[9], m[8 + away]]) > 0;
}

/**
 * A mirror shows a billboard mirrored, like all else. The matrix does not tell which axis was turned over: it is taken
 * to be up if that points down, as in a lake, and otherwise right.
 */
function orientBillboards({ axes, billboardAxes, uniforms }: View): void {
  billboardAxes.set(axes);
  const turned = axes[4] < -1e-6 ? 3 : 0;
  if (mat3.determinant(axes) < 0) for (let k = turned; k < turned + 3; k++) billboardAxes[k] *= -1;
  (uniforms.billboardAxes as Float32Array).set(billboardAxes);
}

/** Sets a view's matrices, and all that follows from them. */
export function aimView(view: View, viewMatrix: Float64Array, projection: Float64Array): void {
  if (mat4.exactEquals(view.viewMatrix, viewMatrix) && mat4.exactEquals(view.projection, projection)) return;
  view.viewMatrix.set(viewMatrix);
  view.projection.set(projection);
  mat4.multiply(view.viewProjection, projection, viewMatrix);
  locateCamera(view);
  view.isOrthographic = projection[11] === 0;
  view.isMirrored = isMirrored(view);
  view.near = (projection[14] + projection[15]) / (projection[10] + projection[11]);
  view.culledAt = -1;
  centreOnEye(view);
  orientBillboards(view);

  const { uniforms } = view;
  (uniforms.viewProjection as Float32Array).set(view.viewProjection);
  (uniforms.cameraPosition as Float32Array).set(view.position);
  (uniforms.cameraAxes as Float32Array).set(view.axes);
  uniforms.isOrthographic = view.isOrthographic;
  uniforms.depthTerms = [projection[10], projection[11], projection[14], projection[15]];
}
