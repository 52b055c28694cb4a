import { type World, query } from 'bitecs';
import { mat4, vec3 } from 'gl-matrix';
import type { Entities } from '../ecs/entities.ts';
import { forgetOnDispose } from '../scene/mesh.ts';
import type { Scene } from '../scene/scene.ts';
import { type View, aimView, createView } from '../scene/view.ts';
import type { Rect } from '../support/rect.ts';
import type { Textures } from '../texture/textures.ts';
import { type CameraComponent, cameraDefinition, cameraMatricesDefinition } from './camera.ts';
import type { InnerViewSource, InnerViews } from './inner-views.ts';
import type { Layers } from './layers.ts';

export interface CameraView extends View {
  /** The id of the texture that it draws into, or 0 for the canvas. */
  target: number;
  clears: boolean;
  /** Straight RGBA. */
  readonly background: number[];
  inner: InnerViews[];
}

export interface Cameras {
  /** The active cameras, in the order in which they draw. */
  readonly views: CameraView[];
  /** The same, each after its inner views. */
  readonly allViews: View[];
  readonly innerSources: InnerViewSource[];
  /** Fits a view to a camera whose world matrix has these rows. Returns false if its viewport has no pixels. */
  aim(view: View, camera: number, area: Rect, rows: Float64Array): boolean;
  /** `screen` is the part of the canvas that the engine draws in. */
  update(screen: Rect, clearColor: readonly number[], isWarmUp: boolean): void;
}

const rows = new Float64Array(12);
const viewMatrix = new Float64Array(16);
const projection = new Float64Array(16);

/** A camera's scale, its own or a parent's, neither zooms nor mirrors its picture. */
function viewMatrixFrom(m: Float64Array): void {
  const back = vec3.normalize([0, 0, 0], [m[2], m[6], m[10]]);
  const right = vec3.normalize([0, 0, 0], vec3.cross([0, 0, 0], [m[1], m[5], m[9]], back));
  const up = vec3.cross([0, 0, 0], back, right);
  [right, up, back].forEach((axis, row) => {
    for (let k = 0; k < 3; k++) viewMatrix[k * 4 + row] = axis[k];
    viewMatrix[12 + row] = -vec3.dot(axis, [m[3], m[7], m[11]]);
    viewMatrix[row * 4 + 3] = 0;
  });
  viewMatrix[15] = 1;
}

function projectionFrom(Camera: CameraComponent, entity: number, aspect: number): void {
  const [near, far, half] = [Camera.near[entity], Camera.far[entity], Camera.height[entity] / 2];
  if (Camera.projection[entity]) mat4.ortho(projection, -half * aspect, half * aspect, -half, half, near, far);
  else mat4.perspective(projection, (Camera.fov[entity] * Math.PI) / 180, aspect, near, far);
}

/** A left-handed pair of matrices looks along +z. The same picture is made by a mirrored view that looks along −z. */
function lookAlongMinusZ(): void {
  if ((projection[11] || projection[10]) <= 0) return;
  for (let k = 0; k < 4; k++) {
    viewMatrix[k * 4 + 2] *= -1;
    projection[8 + k] *= -1;
  }
}

/** Edges are rounded, not sizes, so that viewports side by side leave no gap. */
function fitViewport(viewport: Rect, { viewport: part }: CameraComponent, entity: number, area: Rect): void {
  const edge = (fraction: number, size: number): number => Math.round(Math.min(Math.max(fraction, 0), 1) * size);
  const [left, top] = [edge(part.x[entity], area.width), edge(part.y[entity], area.height)];
  viewport.width = edge(part.x[entity] + part.width[entity], area.width) - left;
  viewport.height = edge(part.y[entity] + part.height[entity], area.height) - top;
  viewport.x = area.x + left;
  viewport.y = area.y + area.height - top - viewport.height;
}

export function createCameras(
  world: World,
  entities: Entities,
  scene: Scene,
  layers: Layers,
  textures: Textures,
  isHosted: boolean,
): Cameras {
  const Camera: CameraComponent = entities.define(cameraDefinition(textures, () => Camera)).component;
  const given = entities.define(cameraMatricesDefinition);
  const terms = [Camera, entities.components.Transform];
  const views: CameraView[] = [];
  const allViews: View[] = [];
  const innerSources: InnerViewSource[] = [];
  const known = new Map<number, CameraView>();

  // A camera that loses its target must not fall back on the canvas, over the picture.
  textures.registry.onDispose.push((id) =>
    Camera.target.forEach((own, entity) => own === id && (Camera.active[entity] = 0)),
  );
  forgetOnDispose(textures.registry, () => Camera.target);

  function aim(view: View, entity: number, area: Rect, matrix: Float64Array): boolean {
    fitViewport(view.viewport, Camera, entity, area);
    if (!(view.viewport.width > 0 && view.viewport.height > 0)) return false;
    if (given.present[entity]) {
      for (let cell = 0; cell < 16; cell++) {
        viewMatrix[cell] = given.component.view[cell][entity];
        projection[cell] = given.component.projection[cell][entity];
      }
      lookAlongMinusZ();
    } else {
      viewMatrixFrom(matrix);
      projectionFrom(Camera, entity, view.viewport.width / view.viewport.height);
    }
    aimView(view, viewMatrix, projection);
    return true;
  }

  function addView(entity: number, screen: Rect, clearColor: readonly number[]): void {
    const target = Camera.target[entity];
    const picture = textures.registry.items[target];
    if (!Camera.active[entity] || (target && !picture?.isTarget)) return;
    const view = known.get(entity) ?? {
      ...createView(),
      camera: entity,
      target,
      clears: true,
      background: [],
      inner: [],
    };
    const area = picture ? { x: 0, y: 0, ...picture.format } : screen;
    if (!aim(view, entity, area, scene.matrixOf(entity, rows))) return;

    const { r, g, b, a } = Camera.clearColor;
    const own = [r[entity], g[entity], b[entity], a[entity]];
    Object.assign(view.background, own.some(Number.isNaN) ? clearColor : own);
    view.target = target;
    view.layers = layers.maskOf(entity);
    view.width = area.x + area.width;
    view.height = area.y + area.height;
    view.clears = Camera.clear[entity] === 1 && !(isHosted && !target);
    view.hasOpaqueBackground = view.clears && view.background[3] === 1;
    views.push(view);
  }

  function addInnerViews(camera: CameraView, isWarmUp: boolean): void {
    camera.inner.length = 0;
    for (const source of innerSources) {
      const own = source.viewsFor(camera, isWarmUp);
      if (own.length > 0) camera.inner.push({ source, views: own });
      for (const view of own) {
        Object.assign(view, { outer: camera, camera: camera.camera, layers: camera.layers });
        view.hasOpaqueBackground = view.showsBackground === true && camera.background[3] === 1;
        allViews.push(view);
      }
    }
    allViews.push(camera);
  }

  const inDrawingOrder = (a: CameraView, b: CameraView): number =>
    Number(!a.target) - Number(!b.target) ||
    Camera.order[a.camera] - Camera.order[b.camera] ||
    scene.spawnRankOf(a.camera) - scene.spawnRankOf(b.camera);

  return {
    views,
    allViews,
    innerSources,
    aim,
    update(screen, clearColor, isWarmUp) {
      views.length = allViews.length = 0;
      for (const entity of query(world, terms)) addView(entity, screen, clearColor);
      views.sort(inDrawingOrder);
      known.clear();
      for (const view of views) known.set(view.camera, view);
      for (const view of views) addInnerViews(view, isWarmUp);
    },
  };
}
