import { addBillboard } from '../features/billboard.ts';
import { addDecal } from '../features/decal.ts';
import { addFog } from '../features/fog.ts';
import { addLights } from '../features/lights.ts';
import { addLinearFiltering } from '../features/linear-filtering.ts';
import { addShading } from '../features/shading.ts';
import { addUvRect } from '../features/uv-rect.ts';
import { createFrame } from '../frame/frame.ts';
import { createInternals } from '../frame/internals.ts';
import { createLoop } from '../frame/loop.ts';
import { type EngineOptions, type Settings, checkClearColor, checkRatio, settingsOf } from '../frame/options.ts';
import type { Stage } from '../frame/schedule.ts';
import { warmUp } from '../frame/warm-up.ts';
import type { Backend, Canvas } from '../gpu/gpu.ts';
import type { Color } from '../support/color.ts';
import { checkOptions, fail, show } from '../support/errors.ts';
import type { CoreComponents, Engine, Plugin, PluginContext } from './engine.ts';
import { createInstaller } from './installer.ts';
import { liveEngines } from './live-engines.ts';

const throwFirst = ([error]: Error[]): void => {
  if (error) throw error;
};

/** The back end is opened last, so that a canvas is left untouched if an option is refused. */
export function assembleEngine(settings: Settings, openBackend: () => Backend): Engine {
  const internals = createInternals(settings, openBackend);
  const { world, schedule, entities, transforms, device, resources, scene, renderer, warn } = internals;
  const runFrame = createFrame(internals);
  for (const add of [addLights, addShading, addLinearFiltering, addUvRect, addBillboard, addFog, addDecal])
    add(internals);

  const install = createInstaller();
  const loop = createLoop(frame);
  const cleanUps = [device.dispose, resources.dispose, entities.dispose, schedule.clear];
  const rows = new Float64Array(12);
  let isDisposed = false;

  // A game that draws only on demand would otherwise lose a frame that it ran while the context was on its way back.
  void device.revival?.then(() => !isDisposed && internals.stats.frames > 0 && throwFirst(frame(0)));

  function frame(dt: number, stages?: readonly Stage[]): Error[] {
    device.isInFrame = true;
    const errors = runFrame(dt, stages);
    device.isInFrame = false;
    if (isDisposed) release();
    return errors;
  }

  function release(): void {
    while (cleanUps.length > 0) cleanUps.pop()!();
  }

  function whileAlive<Args extends unknown[], Result>(method: (...args: Args) => Result): (...args: Args) => Result {
    return (...args) => {
      if (isDisposed) fail('This engine has been disposed. Create a new one.');
      if (args[0] instanceof Promise) fail('The engine was given a promise. Await it first.');
      return method(...args);
    };
  }

  const engine: Engine = {
    world,
    canvas: device.canvas,
    components: entities.components as unknown as CoreComponents,
    stats: internals.stats,
    get clearColor(): ArrayLike<number> {
      return Object.freeze([...settings.clearColor]);
    },
    set clearColor(color: Color) {
      Object.assign(settings.clearColor, checkClearColor(color));
    },
    get pixelRatio() {
      return settings.asked.pixelRatio;
    },
    set pixelRatio(ratio) {
      settings.asked.pixelRatio = checkRatio('pixelRatio', ratio);
    },
    get maxPixelRatio() {
      return settings.asked.maxPixelRatio;
    },
    set maxPixelRatio(ratio) {
      settings.asked.maxPixelRatio = checkRatio('maxPixelRatio', ratio);
    },
    use: whileAlive((plugin: Plugin) => install(context, plugin) as never),
    spawn: whileAlive(entities.spawn),
    set: whileAlive(entities.set),
    clone: whileAlive(transforms.clone),
    despawn: whileAlive(transforms.despawn),
    worldMatrix: whileAlive((entity, out = [] as never) => {
      entities.checkExists(entity);
      if (!transforms.store.present[entity]) fail(`Entity ${entity} has no Transform. Give it one with set().`);
      scene.updateMatrices();
      scene.matrixOf(entity, rows);
      for (let i = 0; i < 16; i++) out[i] = i % 4 === 3 ? Number(i === 15) : rows[(i % 4) * 4 + (i >> 2)];
      return out;
    }),
    createGeometry: whileAlive(resources.geometries.create),
    createTexture: whileAlive(resources.textures.create),
    loadTexture: whileAlive(resources.textures.load),
    createRenderTarget: whileAlive(resources.textures.createTarget),
    createMaterial: whileAlive((material) => resources.materials.create(material, renderer.checkMaterial)),
    addSystem: whileAlive(schedule.add),
    warmUp: whileAlive(() => warmUp(internals, context.refresh)),
    step: whileAlive((dt = 0) => {
      if (!(Number.isFinite(dt) && dt >= 0)) fail(`step() takes the seconds since the last frame, not ${show(dt)}.`);
      if (device.isInFrame)
        fail('step() was called from inside a frame. Call it from the game loop, not from a system.');
      throwFirst(frame(dt));
    }),
    start: whileAlive(loop.start),
    stop: loop.stop,
    dispose() {
      isDisposed = true;
      liveEngines.delete(engine);
      loop.stop();
      // A frame that is under way is finished first.
      if (!device.isInFrame) release();
    },
  };

  const context: PluginContext = {
    engine,
    scene,
    renderer,
    warn,
    defineComponent: entities.define,
    layersOf: internals.layers.shownOn,
    refresh: whileAlive(() => {
      // From inside those stages, things are as fresh as they can be, and running them again would not end.
      if (schedule.running !== undefined && schedule.running !== 'update') return;
      const errors: Error[] = [];
      for (const stage of ['transform', 'cull', 'queue', 'sort'] as const) schedule.run(stage, 0, errors);
      throwFirst(errors);
    }),
    onDispose: (cleanUp) => void cleanUps.push(cleanUp),
  };
  liveEngines.set(engine, { ...internals, frame });
  return engine;
}

const OPTIONS = ['canvas', 'clearColor', 'antialias', 'linearBlending', 'hdr', 'pixelRatio', 'maxPixelRatio', 'world'];

/** An engine on any back end. `caller` is what to call the game's call in an error. */
export function createEngineOn(caller: string, options: EngineOptions, open: (canvas: Canvas) => Backend): Engine {
  checkOptions(`${caller}()`, options, OPTIONS);
  const { canvas } = options;
  if (typeof canvas?.getContext !== 'function') {
    fail(`${caller}({ canvas }) needs a canvas element or an OffscreenCanvas as its canvas, not ${show(canvas)}.`);
  }
  return assembleEngine(settingsOf(options), () => open(canvas));
}
