import type { View } from '../camera/view.ts';
import type { Component } from '../ecs/component.ts';
import { choice, number } from '../ecs/fields.ts';
import type { Internals } from '../engine/internals.ts';
import { Facing } from '../scene/drawables.ts';
import { addEntityFeature } from './entity-feature.ts';

const fields = {
  /** 'camera' lies parallel to the screen; 'upright' turns about the world's y axis alone. */
  mode: choice(['camera', 'upright']),
  /** Counter-clockwise in its own plane, in radians. */
  roll: number(0),
};

/** Turns a mesh's +z toward each camera. It keeps its world position and scale; its rotation is ignored. */
export type BillboardComponent = Component<typeof fields>;

/** The table holds its Facing, then the cosine and sine of the roll. `face` does the same on the CPU. */
const PLACE = `
  vec4 billboard = fetch(billboards, entity);
  if (billboard.x > 0.0) {
    mat3 facing = cameraAxes;
    if (billboard.x > 1.0) {
      vec3 right = normalize(vec3(cameraAxes[0].x + 1e-9, 0, cameraAxes[0].z));
      facing = mat3(right, vec3(0, 1, 0), vec3(-right.z, 0, right.x));
    }
    vec3 scale = vec3(length(basis[0]), length(basis[1]), length(basis[2]));
    if (determinant(basis) < 0.0) scale.x = -scale.x;
    vec2 turn = billboard.yz;
    basis = facing * mat3(turn * scale.x, 0, vec2(-turn.y, turn.x) * scale.y, 0, 0, 0, scale.z);
  }`;

const upright = new Float64Array([1, 0, 0, 0, 1, 0, 0, 0, 1]);

function uprightAxes({ axes }: View): Float64Array {
  const length = Math.hypot(axes[0] + 1e-9, axes[2]);
  upright[0] = upright[8] = (axes[0] + 1e-9) / length;
  upright[2] = axes[2] / length;
  upright[6] = -upright[2];
  return upright;
}

const scaleOf = (rows: Float64Array, axis: number): number =>
  Math.sqrt(rows[axis] ** 2 + rows[4 + axis] ** 2 + rows[8 + axis] ** 2);

export function addBillboard(internals: Internals): void {
  const { scene } = internals;
  const { drawables } = scene;
  const store = internals.entities.define({ name: 'Billboard', fields });
  const Billboard = store.component;
  const matrix = new Float64Array(12);

  function face(entity: number, rows: Float64Array, view: View): void {
    if (!store.present[entity]) return;
    const axes = Billboard.mode[entity] ? uprightAxes(view) : view.axes;
    const cos = Math.cos(Billboard.roll[entity]);
    const sin = Math.sin(Billboard.roll[entity]);
    const scaleX = scaleOf(rows, 0) * (drawables.mirrored[entity] ? -1 : 1);
    const scaleY = scaleOf(rows, 1);
    const scaleZ = scaleOf(rows, 2);
    for (let k = 0; k < 3; k++) {
      rows[k * 4] = (axes[k] * cos + axes[3 + k] * sin) * scaleX;
      rows[k * 4 + 1] = (axes[3 + k] * cos - axes[k] * sin) * scaleY;
      rows[k * 4 + 2] = axes[6 + k] * scaleZ;
    }
  }

  /** It may face any way, so its sphere is centred on its origin. */
  function bound(entity: number): void {
    const { spheres } = drawables;
    const { box } = scene.shapeOf(entity);
    scene.matrixOf(entity, matrix);
    for (let axis = 0; axis < 3; axis++) spheres[entity * 4 + axis] = matrix[axis * 4 + 3];
    const squaredRadius =
      (scaleOf(matrix, 0) * (Math.abs(box.centreX) + box.halfX)) ** 2 +
      (scaleOf(matrix, 1) * (Math.abs(box.centreY) + box.halfY)) ** 2 +
      (scaleOf(matrix, 2) * (Math.abs(box.centreZ) + box.halfZ)) ** 2;
    spheres[entity * 4 + 3] = Number.isFinite(Billboard.roll[entity]) ? Math.sqrt(squaredRadius) : NaN;
  }

  scene.placers.push(face);
  scene.boundsAdjusters.push((start, end) => {
    for (let entity = start; entity < Math.min(end, store.present.length); entity++) {
      if (store.present[entity] && drawables.spheres[entity * 4 + 3] >= 0) bound(entity);
    }
  });
  addEntityFeature(internals, {
    store,
    table: 'billboards',
    write(entity, floats, at) {
      floats[at] = drawables.facing[entity] = Billboard.mode[entity] ? Facing.upright : Facing.camera;
      floats[at + 1] = Math.cos(Billboard.roll[entity]);
      floats[at + 2] = Math.sin(Billboard.roll[entity]);
    },
    place: PLACE,
  });
}
