import { cull } from '../camera/cull.ts';
import { OPAQUE_QUEUE } from '../scene/drawables.ts';
import type { Internals } from './internals.ts';
import { createResizer } from './resize.ts';
import { STAGES } from './schedule.ts';

/**
 * The frame:
 *
 *     update      the game's systems
 *     transform   world matrices
 *     cull        each mesh's style and bounds; each camera's matrices and visible meshes
 *     queue       lights and fog; plugins fill their queues
 *     sort        plugins order their queues
 *     draw        plugins draw aside, as for shadows; then each camera: setup, opaque, cutout, transparent, overlay
 *
 * Returns the function that runs one, and gives the errors that its systems threw.
 */
export function createFrame({
  settings,
  stats,
  schedule,
  device,
  scene,
  cameras,
  renderer,
}: Internals): (dt: number) => Error[] {
  const resize = createResizer(device.canvas);
  const opaque = renderer.groupedQueue(OPAQUE_QUEUE);

  schedule.add('transform', scene.updateMatrices);
  schedule.add('cull', scene.updateMeshes);
  schedule.add('cull', function cullViews() {
    if (!device.isHosted) resize(settings.pixelRatio ?? globalThis.devicePixelRatio ?? 1);
    cameras.update(device.screen(), settings.clearColor);
    for (const view of cameras.views) cull(scene, view);
  });
  renderer.addPass('opaque', (painter, view) => painter.draw(painter.batch(opaque(view))));

  return (dt) => {
    const started = performance.now();
    const errors: Error[] = [];
    stats.drawCalls = stats.triangles = 0;
    (renderer.uniforms.time as number) += dt;

    for (const stage of STAGES) schedule.run(stage, dt, errors);
    try {
      renderer.drawCameras();
    } catch (error) {
      errors.push(error as Error);
    }

    stats.frames++;
    stats.entities = scene.meshes.count;
    stats.visible = cameras.views.reduce((sum, view) => sum + view.visible.count, 0);
    stats.frameMs = performance.now() - started;
    return errors;
  };
}
