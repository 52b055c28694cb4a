// Follows a pick through glass a leg at a time: each draws one pixel along the ray, and bends it at what that shows.
// Like the picture, it takes each index against air, whatever the glass is in. So a ray need not know where it is.
import { vec3 } from 'gl-matrix';
import type { Painter } from '../draw/painter.ts';
import type { PluginContext } from '../engine/engine.ts';
import { Faces } from '../scene/drawables.ts';
import type { View } from '../scene/view.ts';
import type { MeshPass } from '../shader/mesh-pass.ts';
import { append, createQueue, resetQueue } from '../support/queue.ts';
import { type Crossing, REMEMBERED, crossingOf, crossingPass } from './pick-crossing.ts';
import { type Aim, type Hit, type Look, MIN_ALPHA, type PaintPixel, type PickOptions } from './pick-pixel.ts';
import { hitAt, lensOf, meshIn } from './pick-pixel.ts';
import { type Ray, crossSlab, enter, leave, pointOn, rayOf } from './pick-ray.ts';
import { type GlassBending, glassByScene } from './pickable-glass.ts';

/** Undefined if the scene has no glass. */
export type LookThroughGlass = (aim: Aim, options: PickOptions) => Look | undefined;

interface Path {
  readonly camera: View;
  /** Where the camera was at the start. */
  readonly eye: Float64Array;
  readonly options: PickOptions;
  readonly ray: Ray;
  /** As the shader takes them, the latest first. */
  readonly crossedFaces: Float32Array;
  start: number;
  legs: number;
  nearestGlass?: Hit;
}

/** What is known of a mesh as of when it was drawn. */
interface Candidate {
  entity: number;
  isWanted: boolean;
  bending: GlassBending | undefined;
}

/** Light can be mirrored round a gem for ever. */
const MAX_LEGS = 24;
const BEFORE_ALL = -1e30;

function bend(path: Path, mesh: number, crossing: Crossing, { form, strength }: GlassBending): void {
  const { ray, crossedFaces } = path;
  const { along, normal, thickness } = crossing;
  const ior = 1 + (crossing.ior - 1) * strength;
  let { isBack } = crossing;
  let sameFaceUntil = along + 0.01 * Math.abs(along) + 1e-3;
  if (form === 'slab') {
    crossSlab(ray, along, normal, ior, thickness);
    // Shifted sideways, the ray meets a leaning slab again.
    sameFaceUntil += 4 * thickness;
  } else if (form === 'body' && isBack) isBack = leave(ray, along, normal, ior);
  else enter(ray, along, normal, ior);
  crossedFaces.copyWithin(4, 0).set([mesh, Number(isBack), sameFaceUntil]);
  path.start = along;
}

export function createGlassLooker(context: PluginContext, paintPixel: PaintPixel): LookThroughGlass {
  const { scene, renderer, warn } = context;
  const [bodies, others] = [createQueue(), createQueue()];
  let pass: MeshPass | undefined;

  /** The plugins may be added in either order. */
  function passIfNeeded(): MeshPass | undefined {
    const glass = glassByScene.get(scene);
    return glass?.isInUse() ? (pass ??= crossingPass(glass.optics)) : undefined;
  }

  /** Glass that the filter turns down is drawn all the same, since it moves what is behind it. */
  function listCandidates({ visible }: View, { camera, options: { filter } }: Path): Map<number, Candidate> {
    const candidates = new Map<number, Candidate>();
    for (const queue of [bodies, others]) resetQueue(queue, 0);
    for (const mesh of visible.entities.subarray(0, visible.count)) {
      const entity = scene.ownerOf(mesh);
      const isWanted = !filter || filter(entity);
      const bending = glassByScene.get(scene)!.bendingOf(mesh, camera);
      if (!isWanted && !bending) continue;
      append(bending?.form === 'body' ? bodies : others, mesh);
      candidates.set(mesh, { entity, isWanted, bending });
    }
    return candidates;
  }

  function draw(painter: Painter, { ray, start, crossedFaces, options, nearestGlass }: Path): void {
    const uniforms = {
      minAlpha: options.minAlpha ?? MIN_ALPHA,
      rayStart: start,
      rayFrom: vec3.subtract(
        new Float32Array(3),
        ray.from,
        painter.view.uniforms.eyeOrigin as Float32Array,
      ) as Float32Array,
      rayDirection: Float32Array.from(ray.direction),
      crossedFaces,
      skipsThinGlass: nearestGlass !== undefined,
    };
    painter.draw(painter.batch(others), pass, uniforms);
    painter.draw(painter.batch(bodies, 0, bodies.count, Faces.both), pass, uniforms);
  }

  function arrive(path: Path, candidates: Map<number, Candidate>, words: Uint32Array): Hit | Look | undefined {
    const mesh = meshIn(words, candidates, warn);
    if (!mesh) return mesh === 0 ? path.nearestGlass : undefined;
    const { entity, isWanted, bending } = candidates.get(mesh)!;
    const crossing = crossingOf(words);
    const hit = hitAt(entity, pointOn(path.ray, crossing.along), path.eye);
    if (!bending) return hit;
    if (isWanted && !crossing.isFaint) {
      if (!crossing.isClear) return hit;
      path.nearestGlass ??= hit;
    }
    bend(path, mesh, crossing, bending);
    return ++path.legs < MAX_LEGS ? nextLeg(path) : path.nearestGlass;
  }

  const nextLeg =
    (path: Path): Look =>
    (read) =>
      paintPixel(path.camera, path.ray, (painter) => {
        const candidates = listCandidates(painter.view, path);
        draw(painter, path);
        return read(painter, (words) => arrive(path, candidates, words));
      });

  renderer.addRehearsal((painter, view) => {
    if (!view.outer && passIfNeeded()) painter.draw(painter.batch(view.visible), pass);
  });
  return (aim, options) =>
    passIfNeeded() &&
    nextLeg({
      camera: aim.view,
      eye: aim.view.position.slice(),
      options,
      ray: rayOf(lensOf(aim)),
      crossedFaces: new Float32Array(REMEMBERED * 4),
      start: BEFORE_ALL,
      legs: 0,
    });
}
