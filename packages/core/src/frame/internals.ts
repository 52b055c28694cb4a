import { type World, createWorld } from 'bitecs';
import { type Cameras, createCameras } from '../camera/cameras.ts';
import { type Layers, createLayers } from '../camera/layers.ts';
import { type OwnRenderer, createRenderer } from '../draw/renderer.ts';
import { type Stats, createStats } from '../draw/stats.ts';
import { type Entities, createEntities } from '../ecs/entities.ts';
import { type Device, createDevice } from '../gpu/device.ts';
import type { Backend } from '../gpu/gpu.ts';
import type { FeatureSwitch } from '../scene/features.ts';
import { type Resources, createResources } from '../scene/resources.ts';
import { type OwnScene, createScene } from '../scene/scene.ts';
import { type Warn, createWarn } from '../support/errors.ts';
import { type Transforms, createTransforms } from '../transform/transforms.ts';
import type { Settings } from './options.ts';
import { type Schedule, createSchedule } from './schedule.ts';

/** The parts of an engine, each built on those before it. */
export interface Internals {
  settings: Settings;
  warn: Warn;
  stats: Stats;
  world: World;
  schedule: Schedule;
  entities: Entities;
  device: Device;
  resources: Resources;
  transforms: Transforms;
  scene: OwnScene;
  layers: Layers;
  cameras: Cameras;
  renderer: OwnRenderer;
  /** The billboards' shader feature, once that has been added. */
  billboards?: FeatureSwitch;
}

export function createInternals(settings: Settings, openBackend: () => Backend): Internals {
  const warn = createWarn();
  const stats = createStats();
  const { world = createWorld() } = settings;
  const schedule = createSchedule(world);
  const entities = createEntities(world);
  const device = createDevice(openBackend());
  const resources = createResources(device, warn, settings.hdr);
  const transforms = createTransforms(world, entities);
  const scene = createScene(entities, transforms, resources, device, warn);
  const layers = createLayers(entities, transforms, scene);
  const cameras = createCameras(world, entities, scene, layers, resources.textures, device.isHosted);
  const renderer = createRenderer({ device, scene, cameras, resources, settings, stats, warn });
  return {
    settings,
    warn,
    stats,
    world,
    schedule,
    entities,
    device,
    resources,
    transforms,
    scene,
    layers,
    cameras,
    renderer,
  };
}
