import type { CameraView } from '../../camera/cameras.ts';
import { cull } from '../../camera/cull.ts';
import type { Internals } from '../../frame/internals.ts';
import type { Shape } from '../../geometry/geometries.ts';
import { grown } from '../../support/arrays.ts';
import { contentBoxOf } from '../../support/content-box.ts';
import { MARGIN, STROKES } from './stroke-shader.ts';

/** A reach goes in steps, so that it seldom changes; and by the need alone, so that earlier frames leave no trace. */
const roundedUp = (needed: number): number => 2 ** Math.ceil(Math.log2(Math.max(needed, 1e-30)));

/**
 * Styles the meshes that are lines or points, and keeps their bounds wide enough. How far a pixel reaches in the
 * world depends on the cameras, so that is settled after they are. `radii` has each shape's widest, as its knots do.
 */
export function followStrokes(internals: Internals, radii: WeakMap<Shape, number>): void {
  const { scene, cameras, renderer, schedule, device, settings } = internals;
  const { drawables } = scene;
  const feature = scene.declareFeature(STROKES);
  const strokes = new Set<number>();
  /** By entity: 0 for what is no stroke. */
  let reaches: Float32Array = new Float32Array(0);
  /** By entity: the radius of its sphere without the reach. */
  let bare: Float32Array = new Float32Array(0);
  /** By entity: the reach that this frame calls for. */
  let needs: Float32Array = new Float32Array(0);

  scene.strokeReachOf = (entity) => (entity < reaches.length ? reaches[entity] : 0);

  scene.addStyler(
    undefined,
    (start, end) => {
      for (let entity = start; entity < end; entity++) {
        if (drawables.queues[entity] && scene.shapeOf(entity).isStroke) {
          feature.giveTo(entity);
          reaches = grown(reaches, end);
          bare = grown(bare, end);
          reaches[entity] ||= 1e-30;
          strokes.add(entity);
        } else if (entity < reaches.length && reaches[entity]) {
          reaches[entity] = 0;
          strokes.delete(entity);
        }
      }
    },
    { anyRange: true },
  );

  scene.boundsAdjusters.push((start, end) => {
    for (let entity = start; entity < end && entity < reaches.length; entity++) {
      if (reaches[entity])
        drawables.spheres[entity * 4 + 3] = (bare[entity] = drawables.spheres[entity * 4 + 3]) + reaches[entity];
    }
  });

  /** The reach that an entity's strokes need where `drawable` is, which is the entity or one of its copies. */
  function reachAt(entity: number, drawable: number): number {
    const { spheres } = drawables;
    const radius = radii.get(scene.shapeOf(entity)) ?? 0;
    let needed = 0;
    for (let i = 0; i < cameras.views.length; i++) {
      const { layers, position, axes, projection, viewport, isOrthographic, uniforms } = cameras.views[i];
      if (!(layers & internals.layers.maskOf(entity))) continue;
      let depth = drawable === entity ? bare[entity] : spheres[drawable * 4 + 3] - reaches[entity];
      for (let k = 0; k < 3; k++) depth += (position[k] - spheres[drawable * 4 + k]) * axes[6 + k];
      const focus = Math.min(Math.abs(projection[0]) * viewport.width, Math.abs(projection[5]) * viewport.height) / 2;
      const pixels = Math.max(radius, 0) * (uniforms.strokeScale as number) + MARGIN;
      needed = Math.max(needed, (pixels * (isOrthographic ? 1 : depth)) / focus);
    }
    return needed + Math.max(-radius, 0);
  }

  /** One that is only the pattern for its copies has no bounds, and must not be given any. */
  const hasBounds = (entity: number): boolean => drawables.spheres[entity * 4 + 3] >= 0;

  function findNeeds(): void {
    let hasPatterns = false;
    needs = grown(needs, reaches.length);
    for (const entity of strokes) {
      needs[entity] = hasBounds(entity) ? reachAt(entity, entity) : 0;
      hasPatterns ||= !hasBounds(entity);
    }
    if (!hasPatterns) return;
    const { entities, count } = scene.inSpawnOrder();
    for (let i = 0; i < count; i++) {
      const owner = scene.ownerOf(entities[i]);
      if (owner !== entities[i] && owner < reaches.length && reaches[owner] && hasBounds(entities[i]))
        needs[owner] = Math.max(needs[owner], reachAt(owner, entities[i]));
    }
  }

  /** Returns whether it has changed. */
  function fitReach(entity: number): boolean {
    const reach = roundedUp(needs[entity]);
    if (!(Math.abs(reach - reaches[entity]) > 0)) return false;
    reaches[entity] = reach;
    if (hasBounds(entity)) drawables.spheres[entity * 4 + 3] = bare[entity] + reaches[entity];
    scene.settle(entity, entity + 1);
    return true;
  }

  function pixelsPerCssPixel(): number {
    const box = contentBoxOf(device.canvas);
    return box && box.width >= 1 ? device.canvas.width / box.width : (settings.asked.pixelRatio ?? 1);
  }

  schedule.add('cull', function fitStrokes() {
    if (strokes.size === 0) return;
    const scale = (renderer.uniforms.strokeScale = pixelsPerCssPixel());
    for (const view of cameras.allViews)
      view.uniforms.strokeScale = ((view.outer ?? view) as CameraView).target ? 1 : scale;
    findNeeds();
    let hasChanged = false;
    for (const entity of strokes) hasChanged = fitReach(entity) || hasChanged;
    if (!hasChanged) return;
    // The bounds of copies hold their owner's reach.
    scene.copies.write();
    for (const view of cameras.allViews) cull(scene, view);
  });
}
