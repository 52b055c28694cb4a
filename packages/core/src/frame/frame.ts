import { cull } from '../camera/cull.ts';
import type { Pass } from '../draw/passes.ts';
import { OPAQUE_QUEUE } from '../scene/drawables.ts';
import type { Internals } from './internals.ts';
import { createResizer } from './resize.ts';
import { STAGES, type Stage } from './schedule.ts';

export type RunFrame = (dt: number, stages?: readonly Stage[]) => Error[];

/**
 * The frame:
 *
 *     update      the game's systems
 *     transform   world matrices
 *     cull        each mesh's style and bounds; each camera's matrices and visible meshes
 *     queue       lights and fog; plugins fill their queues
 *     sort        plugins order their queues
 *     draw        plugins draw aside, as for shadows; then each camera: setup, opaque, cutout, transparent, post, overlay
 *
 * Returns the function that runs one, and gives the errors that its systems threw.
 */
export function createFrame({
  settings,
  stats,
  schedule,
  device,
  resources,
  scene,
  cameras,
  renderer,
  layers,
}: Internals): RunFrame {
  const resize = createResizer(device.canvas);
  const opaque = renderer.groupedQueue(OPAQUE_QUEUE);

  // Queues and views are made from the cull stage on. What they point to must last until they have been drawn.
  let isDrawing = false;
  const isHeld = (): boolean => isDrawing || STAGES.indexOf(schedule.running!) >= STAGES.indexOf('cull');
  const registries = [resources.geometries, resources.textures, resources.materials].map(({ registry }) => registry);
  const sweep = (): void => registries.forEach((registry) => registry.sweep());
  for (const holder of [scene, ...registries]) holder.isHeld = isHeld;

  // A pick runs the stages without ending a frame.
  schedule.add('transform', sweep);
  schedule.add('transform', scene.updateMatrices);
  schedule.add('cull', function updateMeshes() {
    resources.geometries.announceUpdates?.();
    layers.update(renderer.isRehearsing);
    scene.updateMeshes();
  });
  schedule.add('cull', function cullViews() {
    // Resizing blanks a canvas.
    if (!device.isHosted && !renderer.isRehearsing) resize(settings.pixelRatio);
    cameras.update(device.screen(), settings.clearColor, renderer.isRehearsing);
    for (const view of cameras.allViews) cull(scene, view);
  });
  const drawOpaque: Pass = (painter, view) => painter.draw(painter.batch(opaque(view)));
  renderer.addPass('opaque', drawOpaque);
  renderer.addRehearsal(drawOpaque);

  return (dt, stages = STAGES) => {
    const started = performance.now();
    const errors: Error[] = [];
    stats.drawCalls = stats.triangles = 0;
    (renderer.uniforms.time as number) += dt;

    for (const stage of stages) schedule.run(stage, dt, errors);
    isDrawing = true;
    try {
      renderer.drawCameras();
    } catch (error) {
      errors.push(error as Error);
    }
    isDrawing = false;
    sweep();

    stats.frames++;
    stats.entities = scene.meshes.count;
    stats.visible = cameras.allViews.reduce((sum, view) => sum + view.visible.count, 0);
    stats.frameMs = performance.now() - started;
    return errors;
  };
}
