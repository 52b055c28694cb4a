import { readOnly } from '../ecs/columns.ts';
import type { Component } from '../ecs/component.ts';
import { choice, number } from '../ecs/fields.ts';
import type { Internals } from '../frame/internals.ts';
import type { Table } from '../gpu/table.ts';
import { Facing } from '../scene/drawables.ts';
import type { View } from '../scene/view.ts';
import type { Transforms } from '../transform/transforms.ts';
import { declareEntityFeature } from './entity-feature.ts';

const fields = {
  /** 'camera' lies parallel to the screen; 'upright' turns about the world's y axis alone. */
  mode: choice(['camera', 'upright']),
  /** Counter-clockwise in its own plane, in radians. */
  roll: number(0),
};

/**
 * Turns a mesh's +z toward each camera. It keeps its world position and scale; its rotation is ignored. A negative x or
 * y scale, its own or a parent's, flips it on that axis.
 */
export type BillboardComponent = Component<typeof fields>;

const [FLIP_X, FLIP_Y] = [1, 2];

/**
 * The table holds its Facing, the cosine and sine of its roll, and its flips; or, for a member of a BillboardGroup, the
 * id of the pivot, negated. `face` does the same on the CPU.
 */
const HEAD = `
  #define BILLBOARDS
  uniform mat3 billboardAxes;
  vec3 billboardPivot;
  mat3 billboardFacing(float facing, mat3 axes) {
    vec3 right = normalize(vec3(axes[0].x + 1e-9, 0, axes[0].z));
    return facing == ${Facing.upright}.0 ? mat3(right, vec3(0, 1, 0), vec3(-right.z, 0, right.x)) : axes;
  }`;

/** A little depth is kept, because the side that normals point to is told by the determinant. */
const PLACE = `
  vec4 billboard = fetch(billboards, entity);
  int group = int(-billboard.x);
  mat4x3 carried;
  billboardPivot = vertex.origin;
  if (group > 0) {
    mat4x3 frame = transpose(mat3x4(fetch(records, group * 4), fetch(records, group * 4 + 1), fetch(records, group * 4 + 2)));
    billboardPivot = frame[3];
    carried = inverse(mat3(frame)) * mat4x3(basis[0], basis[1], basis[2], vertex.origin - billboardPivot);
    basis = mat3(frame);
    billboard = fetch(billboards, group);
  }
  if (billboard.x > 0.0) {
    vec3 scale = vec3(length(basis[0]), length(basis[1]), max(length(basis[2]), 1e-12));
    scale.xy *= 1.0 - 2.0 * vec2(ivec2(billboard.w) >> ivec2(0, 1) & 1);
    vec2 turn = billboard.yz;
    basis = billboardFacing(billboard.x, billboardAxes) *
      mat3(turn * scale.x, 0, vec2(-turn.y, turn.x) * scale.y, 0, 0, 0, scale.z);
  }
  if (group > 0) {
    vertex.origin = billboardPivot + basis * carried[3];
    basis *= mat3(carried);
  }`;

const upright = new Float64Array([1, 0, 0, 0, 1, 0, 0, 0, 1]);

function uprightAxes({ billboardAxes: axes }: View): Float64Array {
  const length = Math.hypot(axes[0] + 1e-9, axes[2]);
  upright[0] = upright[8] = (axes[0] + 1e-9) / length;
  upright[2] = axes[2] / length;
  upright[6] = -upright[2];
  return upright;
}

/** Written to, because a number that a function returns may be allocated. */
const scales = new Float64Array(3);

function measureScales(rows: Float64Array): void {
  for (let k = 0; k < 3; k++) scales[k] = Math.sqrt(rows[k] ** 2 + rows[4 + k] ** 2 + rows[8 + k] ** 2);
}

/** A world matrix cannot tell a flip from a half turn, so the scales are asked. */
export function flipsOf({ store, hierarchy }: Transforms, entity: number): number {
  const { scale, parent } = readOnly(store.component);
  let flips = 0;
  // Counted, since a system may have written a cycle that the hierarchy has not yet seen.
  for (let at = entity, left = hierarchy.childCount; at && left >= 0; at = parent[at], left--) {
    flips ^= (scale.x[at] < 0 ? FLIP_X : 0) | (scale.y[at] < 0 ? FLIP_Y : 0);
  }
  return flips;
}

export const isMirroredBy = (flips: number): boolean => flips === FLIP_X || flips === FLIP_Y;

export function addBillboard(internals: Internals): void {
  const { scene, renderer, transforms } = internals;
  const { drawables } = scene;
  const store = internals.entities.define({ name: 'Billboard', fields });
  const Billboard = readOnly(store.component);
  const matrix = new Float64Array(12);

  internals.billboards = declareEntityFeature(internals, {
    store,
    anyRange: true,
    table: 'billboards',
    write(entity, floats, at) {
      floats[at] = drawables.facing[entity] = Billboard.mode[entity] ? Facing.upright : Facing.camera;
      floats[at + 1] = Math.cos(Billboard.roll[entity]);
      floats[at + 2] = Math.sin(Billboard.roll[entity]);
    },
    reads: [],
    vertexHead: HEAD,
    place: PLACE,
  });
  const table = renderer.uniforms.billboards as Table;

  function face(entity: number, rows: Float64Array, view: View): void {
    if (!drawables.facing[entity] || drawables.facing[entity] === Facing.custom) return;
    const axes = drawables.facing[entity] === Facing.upright ? uprightAxes(view) : view.billboardAxes;
    const cos = table.floats[entity * 4 + 1];
    const sin = table.floats[entity * 4 + 2];
    const flips = table.floats[entity * 4 + 3];
    measureScales(rows);
    const scaleX = scales[0] * (flips & FLIP_X ? -1 : 1);
    const scaleY = scales[1] * (flips & FLIP_Y ? -1 : 1);
    const scaleZ = scales[2];
    for (let k = 0; k < 3; k++) {
      rows[k * 4] = (axes[k] * cos + axes[3 + k] * sin) * scaleX;
      rows[k * 4 + 1] = (axes[3 + k] * cos - axes[k] * sin) * scaleY;
      rows[k * 4 + 2] = axes[6 + k] * scaleZ;
    }
  }

  function flip(entity: number): void {
    const flips = flipsOf(transforms, entity);
    drawables.mirrored[entity] = Number(isMirroredBy(flips));
    if (table.floats[entity * 4 + 3] === flips) return;
    table.touch(entity, entity + 1);
    table.floats[entity * 4 + 3] = flips;
  }

  /** It may face any way, so its sphere is centred on its origin. */
  function bound(entity: number): void {
    const { spheres } = drawables;
    const { box } = scene.shapeOf(entity);
    scene.matrixOf(entity, matrix);
    for (let axis = 0; axis < 3; axis++) spheres[entity * 4 + axis] = matrix[axis * 4 + 3];
    measureScales(matrix);
    const squaredRadius =
      (scales[0] * (Math.abs(box.centreX) + box.halfX)) ** 2 +
      (scales[1] * (Math.abs(box.centreY) + box.halfY)) ** 2 +
      (scales[2] * (Math.abs(box.centreZ) + box.halfZ)) ** 2;
    spheres[entity * 4 + 3] = Math.sqrt(squaredRadius);
    if (!Number.isFinite(Billboard.roll[entity])) spheres[entity * 4 + 3] = NaN;
  }

  scene.placers.push(face);
  scene.boundsAdjusters.push((start, end) => {
    for (let entity = start; entity < Math.min(end, store.present.length); entity++) {
      if (!store.present[entity]) continue;
      flip(entity);
      if (drawables.spheres[entity * 4 + 3] >= 0) bound(entity);
    }
  });
}
