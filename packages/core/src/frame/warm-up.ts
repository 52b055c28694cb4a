import type { CameraComponent } from '../camera/camera.ts';
import type { Order } from '../draw/programs.ts';
import type { Store } from '../ecs/store.ts';
import type { Gpu } from '../gpu/gpu.ts';
import type { Internals } from './internals.ts';
import { rehearse } from './rehearsal.ts';

/** A piece of work on the GPU. It returns false to be run again later. */
type Job = () => unknown;

/** The page gets a turn after this many milliseconds of work. */
const SLICE_MS = 4;

/** Sets a flag for all who have its component, and returns the function that takes that back. */
function switchOn(store: Store, flags: () => Uint8Array): () => void {
  const off: number[] = [];
  flags().forEach((flag, entity) => flag || (store.present[entity] && off.push(entity)));
  for (const entity of off) flags()[entity] = 1;
  return () => off.forEach((entity) => (flags()[entity] = 0));
}

/** Where the driver can, all are started before any is waited for. Elsewhere asking blocks, so they take turns. */
function compileJobs(gpu: Gpu, orders: Order[]): Job[] {
  if (!gpu.compilesInParallel())
    return orders.map(
      ({ source, deliver }) =>
        () =>
          void deliver(gpu.startProgram(source).finish()),
    );
  return orders.map(({ source, deliver }) => {
    const pending = gpu.startProgram(source);
    return () => pending.isCompiled() && void deliver(pending.finish());
  });
}

/** What has been disposed by the time its turn comes is left out. */
function uploadJobs({ scene, resources: { textures, materials, geometries } }: Internals): Job[] {
  const { pages } = textures;
  const shapes = geometries.registry.items;
  const inUse = new Set(scene.drawables.geometries.filter((_, entity) => scene.meshes.present[entity]));
  for (const recipe of materials.registry.items) if (recipe) materials.uniformsOf(recipe);
  return [
    ...pages.all.map((_, id) => () => pages.all[id]?.upload()),
    ...Array.from(inUse, (id) => () => shapes[id]?.layout ?? shapes[id]?.parts.get()),
    geometries.pool.table.upload,
  ];
}

/** Hidden meshes and idle cameras count too, so they are switched on for as long as it takes to look. */
function plan(internals: Internals, gpu: Gpu, refresh: () => void): Job[] {
  const { entities, scene, renderer } = internals;
  const cameras = entities.stores.get('Camera')!;
  const undos = [
    switchOn(scene.meshes, () => scene.meshes.component.visible),
    switchOn(cameras, () => (cameras.component as CameraComponent).active),
  ];
  renderer.isRehearsing = true;
  try {
    refresh();
    const orders = rehearse(internals);
    return [...uploadJobs(internals), ...compileJobs(gpu, orders)];
  } finally {
    for (const undo of undos) undo();
    try {
      refresh();
    } finally {
      renderer.isRehearsing = false;
    }
  }
}

/** It gives up quietly if the engine is disposed or the context lost. A job that fails stops no other. */
export async function warmUp(internals: Internals, refresh: () => void): Promise<void> {
  const { device } = internals;
  // This also lets a frame finish, if it was a system that called.
  await device.revival;
  const errors: unknown[] = [];
  const owner = device.use((gpu) => gpu);
  let jobs = device.use((gpu) => plan(internals, gpu, refresh));

  function work(left: Job[]): Job[] {
    const until = performance.now() + SLICE_MS;
    return left.filter((job, i) => {
      try {
        return (i > 0 && performance.now() > until) || job() === false;
      } catch (error) {
        errors.push(error);
        return false;
      }
    });
  }

  while (jobs?.length) {
    await new Promise((resolve) => setTimeout(resolve));
    jobs = device.use((gpu) => (gpu === owner ? work(jobs!) : undefined));
  }
  if (jobs && errors.length > 0) throw errors[0];
}
