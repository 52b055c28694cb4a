import { query } from 'bitecs';
import { mat4, vec3 } from 'gl-matrix';
import type { CameraComponent } from '../camera/camera.ts';
import { readOnly } from '../ecs/columns.ts';
import { checkNumbers } from '../ecs/fields.ts';
import { type AnyEngine, insidesOf } from '../engine/live-engines.ts';
import type { Internals } from '../frame/internals.ts';
import { createResizer } from '../frame/resize.ts';
import { type View, createView } from '../scene/view.ts';
import { contentBoxOf } from '../support/content-box.ts';
import { checkOptions, fail, reasonOf, show } from '../support/errors.ts';

export interface ProjectOptions {
  /** One that draws on the canvas, or would if it were active. */
  camera?: number | undefined;
}

export interface ScreenPoint {
  /** CSS pixels, as `pick` takes them. A point behind the camera gets a place on the side where it is. */
  x: number;
  y: number;
  /** How far it is in front of the camera, along the line of sight; negative behind it. */
  depth: number;
  /** Whether it is inside the camera's viewport, and between near and far. Something may still hide it. */
  isInView: boolean;
}

export interface Ray {
  /** A perspective camera's position, or a point on an orthographic one's near plane. */
  origin: [number, number, number];
  /** Of length 1. */
  direction: [number, number, number];
}

const view = createView();
const rows = new Float64Array(12);
const [world, local, inverse] = [0, 0, 0].map(() => new Float64Array(16));

/** From the stores, so that it is fresh without a look through every Transform. */
function worldRowsOf({ transforms: { store, hierarchy } }: Internals, entity: number): Float64Array {
  const { position, rotation, scale, parent } = readOnly(store.component);
  mat4.identity(world);
  // Counted, since a system may have written a cycle.
  for (let at = entity, left = hierarchy.childCount + 64; store.present[at] && left > 0; at = parent[at], left--) {
    const [place, turn, size] = [position, rotation, scale].map((group) =>
      Object.values(group).map((axis) => axis[at]),
    );
    const unit = turn.map((part) => part / Math.hypot(...turn));
    mat4.multiply(world, mat4.fromRotationTranslationScale(local, unit, place, size), world);
  }
  return rows.map((_, i) => world[(i & 3) * 4 + (i >> 2)]);
}

/** The cameras to choose from, in the order in which they draw. */
function camerasOf({ world: own, entities, scene }: Internals, options: ProjectOptions, caller: string): number[] {
  checkOptions(`${caller}()`, options, ['camera']);
  const Camera = entities.components.Camera as CameraComponent;
  const { camera } = options;
  const found = Array.from(query(own, [Camera, entities.components.Transform]))
    .filter((each) => !Camera.target[each] && (camera === undefined ? Camera.active[each] : each === camera))
    .sort((a, b) => Camera.order[a] - Camera.order[b] || scene.spawnRankOf(a) - scene.spawnRankOf(b));
  if (found.length > 0) return found;
  return fail(
    `${caller}() needs a camera that draws on the canvas, ${camera === undefined ? 'and none is active. Spawn one.' : `and ${show(camera)} is none. Give an entity with a Camera that has no target.`}`,
  );
}

/** Aims `view`, and gives its viewport in CSS pixels from the top left; undefined if that is empty. */
function lookThrough(internals: Internals, camera: number): View['viewport'] | undefined {
  const { device, scene, settings, cameras } = internals;
  const { canvas } = device;
  // Before its first frame, a canvas does not have its size yet.
  if (!device.isHosted && !scene.isHeld() && internals.stats.frames === 0) createResizer(canvas)(settings.pixelRatio);
  const whole = { x: 0, y: 0, width: canvas.width, height: canvas.height };
  const box = contentBoxOf(canvas) ?? whole;
  const screen = device.screen();
  if (!cameras.aim(view, camera, screen.width ? screen : whole, worldRowsOf(internals, camera))) return undefined;
  const { x, y, width, height } = view.viewport;
  const [across, down] = [box.width / whole.width, box.height / whole.height];
  return {
    x: box.x + x * across,
    y: box.y + (whole.height - y - height) * down,
    width: width * across,
    height: height * down,
  };
}

/** Where a point of the world shows. By default that is in the first camera to draw on the canvas. */
export function worldToScreen(engine: AnyEngine, point: ArrayLike<number>, options: ProjectOptions = {}): ScreenPoint {
  const internals = insidesOf(engine, 'worldToScreen');
  try {
    checkNumbers(point, 3);
  } catch (error) {
    fail(`The point of worldToScreen() is wrong. ${reasonOf(error)}`);
  }
  const area = lookThrough(internals, camerasOf(internals, options, 'worldToScreen')[0]);
  if (!area) return { x: 0, y: 0, depth: 0, isInView: false };
  const { viewProjection: m, position, axes } = view;
  const [x, y, z, w] = [0, 1, 2, 3].map((k) => m[k] * point[0] + m[4 + k] * point[1] + m[8 + k] * point[2] + m[12 + k]);
  const span = 2 * Math.max(Math.abs(w), 1e-12);
  return {
    x: area.x + area.width * (0.5 + x / span),
    y: area.y + area.height * (0.5 - y / span),
    depth: [0, 1, 2].reduce((sum, k) => sum + (position[k] - point[k]) * axes[6 + k], 0),
    isInView: w > 0 && Math.max(Math.abs(x), Math.abs(y), Math.abs(z)) <= w,
  };
}

/**
 * The ray through a place on the canvas, in CSS pixels as `pick` takes them. By default it is that of the last camera
 * to clear there, so a minimap's but not a HUD's; failing that, the first camera's.
 */
export function screenToRay(engine: AnyEngine, x: number, y: number, options: ProjectOptions = {}): Ray {
  const internals = insidesOf(engine, 'screenToRay');
  if (!Number.isFinite(x) || !Number.isFinite(y))
    fail(`screenToRay() takes x and y in pixels, not ${show(x)} and ${show(y)}.`);
  const cameras = camerasOf(internals, options, 'screenToRay');
  const clearsThere = (camera: number): boolean => {
    const area =
      (internals.entities.components.Camera as CameraComponent).clear[camera] && lookThrough(internals, camera);
    return !!area && x >= area.x && x < area.x + area.width && y >= area.y && y < area.y + area.height;
  };
  const camera = cameras.findLast(clearsThere) ?? cameras[0];
  const area =
    lookThrough(internals, camera) ?? fail(`The viewport of camera ${camera} has no pixels, so no ray. Widen it.`);

  // In the camera's space, where a far origin costs no precision. The far plane may be endless, so it is not used.
  mat4.invert(inverse, view.projection);
  const place = [((x - area.x) / area.width) * 2 - 1, 1 - ((y - area.y) / area.height) * 2];
  const [near, middle] = [-1, 0].map((z) => vec3.transformMat4([0, 0, 0], [place[0], place[1], z], inverse));
  mat4.invert(inverse, view.viewMatrix);
  const origin = view.isOrthographic ? vec3.transformMat4([0, 0, 0], near, inverse) : Array.from(view.position);
  inverse.fill(0, 12, 15);
  const direction = vec3.transformMat4([0, 0, 0], vec3.subtract(middle, middle, near), inverse);
  return { origin, direction: vec3.normalize(direction, direction) } as Ray;
}
