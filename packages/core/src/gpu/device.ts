import { createWarn } from '../support/errors.ts';
import { type Rect, createRect } from '../support/rect.ts';
import type { Backend, Canvas, Gpu, GpuBuffer, Host } from './gpu.ts';

/**
 * The way to the GPU, across lost contexts and devices. Everything is put there lazily from copies on the CPU, so that recovering
 * is no more than starting again with an empty `Gpu`.
 */
export interface Device {
  readonly canvas: Canvas;
  readonly isHosted: boolean;
  readonly revival: Backend['revival'];
  /** Set by the engine while it runs a frame. */
  isInFrame: boolean;
  /** Valid inside `use`. */
  readonly gpu: Gpu;
  /** Valid inside `use`, if the context is a host's. */
  readonly host: Host | undefined;
  /** What there is to draw in: the whole canvas, or a host's viewport. Empty while the context is lost. */
  screen(): Rect;
  /** Runs `work` on the GPU. Gives undefined if the context is lost, before or in the middle of it. */
  use<Result>(work: (gpu: Gpu) => Result): Result | undefined;
  /** A value that is made on first use, and made again after a lost context. */
  lazy<Value>(create: (gpu: Gpu) => Value, destroy?: (value: Value, gpu: Gpu) => void): Lazy<Value>;
  /** To be called inside `use`. */
  createBuffer(...options: Parameters<Gpu['createBuffer']>): GpuBuffer;
  /** Warns, once, that a table or a buffer does not fit. */
  noteRefusal(): void;
  dispose(): void;
}

export interface Lazy<Value> {
  /** To be called inside `Device.use`. */
  get(): Value;
  release(): void;
}

export function createDevice(backend: Backend): Device {
  const { canvas, isLost, isHosted = false } = backend;
  const warn = createWarn();
  let isInUse = false;
  let isDisposed = false;

  function use<Result>(work: (gpu: Gpu) => Result): Result | undefined {
    if (isDisposed || isLost()) return undefined;
    const isOutermost = !isInUse;
    isInUse = true;
    try {
      if (isOutermost) backend.enter(device.isInFrame);
      const result = work(backend.gpu!);
      return isLost() ? undefined : result;
    } catch (error) {
      if (isLost()) return undefined;
      throw error;
    } finally {
      if (isOutermost) {
        isInUse = false;
        backend.leave();
      }
    }
  }

  function lazy<Value>(create: (gpu: Gpu) => Value, destroy?: (value: Value, gpu: Gpu) => void): Lazy<Value> {
    let made: { owner: Gpu; value: Value } | undefined;
    return {
      get() {
        const { gpu } = backend;
        if (!made || made.owner !== gpu) made = { owner: gpu!, value: create(gpu!) };
        return made.value;
      },
      release() {
        const old = made;
        made = undefined;
        if (old && old.owner === backend.gpu && destroy) use(() => destroy(old.value, old.owner));
      },
    };
  }

  const device: Device = {
    canvas,
    isHosted,
    isInFrame: false,
    get revival() {
      return backend.revival;
    },
    get gpu() {
      return backend.gpu!;
    },
    get host() {
      return backend.host;
    },
    screen: () => (isLost() || !canvas.width || !canvas.height ? createRect() : backend.screen()),
    use,
    lazy,
    createBuffer(kind, usage) {
      const buffer = backend.gpu!.createBuffer(kind, usage);
      return { ...buffer, write: (data) => buffer.write(data) || (device.noteRefusal(), false) };
    },
    noteRefusal: () =>
      warn(
        'meshes',
        'The GPU is out of memory for meshes, so some are drawn more slowly, without their effects, or not at all. ' +
          'Despawn entities, or dispose geometries and textures.',
      ),
    dispose() {
      if (backend.gpu) use((gpu) => gpu.destroy());
      isDisposed = true;
      backend.dispose();
    },
  };

  // Starts now, so that a page on which the back end cannot run is told so at once.
  use(() => {});
  return device;
}
