import { readOnly } from '../ecs/columns.ts';
import type { Component } from '../ecs/component.ts';
import { integer } from '../ecs/fields.ts';
import type { Internals } from '../frame/internals.ts';
import type { Scene } from '../scene/scene.ts';
import type { View } from '../scene/view.ts';
import { declareEntityFeature } from './entity-feature.ts';

const fields = { layer: integer(0, { min: 0, max: 15 }) };

/** The mesh wins against the surface that it lies on, and against decals of a lower `layer`. */
export type DecalComponent = Component<typeof fields>;

/**
 * The depth is written as if the mesh stood off its surface by more than snapping and rounding can part the two. It is
 * not moved on the screen, and unlike a polygon offset this needs no draw of its own.
 *
 * Under MSAA, passes with a depth image of their own know the scene's depth only to about a pixel's slope. A solid decal
 * must clear that too, or the see-through surface under it would be drawn over it.
 *
 * In a shadow map, whose view gives the width of a texel as `decalSink`, it stands behind its surface instead. So it
 * shades neither that surface nor itself, and an opaque surface hides its tint, while all that glass lets through
 * reaches it.
 */
const LIFT = `
  float decalLevel = fetch(decals, entity).x;
  if (decalLevel > 0.0) {
    bool isParallel = depthTerms.y == 0.0, isSunk = decalSink > 0.0;
    float span = isParallel ? 1.0 : gl_Position.w, decalLift = isSunk ? -decalLevel : decalLevel;
    vec3 slack = isSunk ? vec3(decalSink, 0, 0) : decalSlack;
    float facing = abs(dot(vertex.normal, isParallel ? eyePlane.xyz : fromEye));
    facing = max(facing, abs(span) * (vertex.normal == vec3(0) ? 0.1 : 0.01)) + 1e-30;
    float slope = slack.z * length(cross(vertex.normal, eyePlane.xyz)) * (0.65 + 0.6 / decalLevel);
    float height = span * slack.x * (0.5 + slope) + dot(abs(vertex.normal), abs(vertex.origin)) * 5e-7;
    float nearer = decalLift * (height / facing + slack.y);
    gl_Position.z -= nearer * abs(isParallel ? depthTerms.x : depthTerms.z) + decalLift * gl_Position.w * 1e-6;
    if (isSunk) gl_Position.z = min(gl_Position.z, gl_Position.w * 0.9999);
    vDepth -= nearer * span;
  }`;

/** A triangle's depths are off by up to this share of its size, which shows on a vast floor. */
const DEPTH_ROUNDING = 6e-7;
/** Under perspective, as shares of the distance. */
const [LEAST_SLACK, MOST_SLACK] = [3e-4, 0.03];

function largestTriangleIn(scene: Scene, { visible: { entities, count } }: View): number {
  let largest = 0;
  for (let i = 0; i < count; i++) {
    const width = scene.drawables.spheres[entities[i] * 4 + 3] * 2;
    const quads = width > largest ? scene.shapeOf(entities[i]).indices.length / 6 : 0;
    if (quads > 0) largest = Math.max(largest, width / Math.sqrt(quads));
  }
  return largest;
}

export function addDecal(internals: Internals): void {
  const { entities, renderer, scene } = internals;
  const store = entities.define({ name: 'Decal', fields });
  /** A pixel's height and the error in depth, which under perspective are for a depth of 1; and 1 under MSAA. */
  const slack = (renderer.uniforms.decalSlack = new Float32Array(3));
  renderer.uniforms.decalSink = 0;
  const measured = new WeakMap<View, { revision: number; error: number }>();
  let isUsed = false;
  declareEntityFeature(internals, {
    store,
    anyRange: true,
    table: 'decals',
    write(entity, floats, at) {
      floats[at] = readOnly(store.component).layer[entity] + 1;
      isUsed = true;
    },
    reads: [],
    vertexHead: 'uniform vec3 decalSlack; uniform float decalSink;',
    projected: LIFT,
  });
  renderer.addPass('setup', (painter, view) => {
    if (!isUsed) return;
    const { revision } = view.visible;
    if (measured.get(view)?.revision !== revision)
      measured.set(view, { revision, error: largestTriangleIn(scene, view) * DEPTH_ROUNDING });
    const { error } = measured.get(view)!;
    slack[0] = 2 / Math.abs(view.projection[5] * view.viewport.height);
    slack[1] = view.isOrthographic ? error : Math.min(LEAST_SLACK + error / Math.abs(view.projection[14]), MOST_SLACK);
    slack[2] = Number(painter.samples > 1);
  });
}
