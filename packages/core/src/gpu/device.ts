import { createWarn } from '../support/errors.ts';
import { type Rect, createRect } from '../support/rect.ts';
import { type CheckedBuffer, createCheckedBuffer } from './checked-buffer.ts';
import type { Canvas, Lease } from './contexts.ts';
import { CANVAS } from './framebuffers.ts';
import { type Gpu, createGpu } from './gpu.ts';
import type { HostState, SaveHostState } from './host-state.ts';

export type { Canvas };

/**
 * The way to the GPU, across lost contexts. Everything is put there lazily from copies on the CPU, so that recovering
 * is no more than starting again with an empty `Gpu`.
 */
export interface Device {
  readonly canvas: Canvas;
  readonly isHosted: boolean;
  readonly revival: Lease['revival'];
  /** Set by the engine while it runs a frame. */
  isInFrame: boolean;
  /** Valid inside `use`. */
  readonly gpu: Gpu;
  /** Valid inside `use`, if the context is a host's. */
  readonly host: HostState | undefined;
  /** What there is to draw in: the whole canvas, or a host's viewport. Empty while the context is lost. */
  screen(): Rect;
  /** Runs `work` on the GPU. Gives undefined if the context is lost, before or in the middle of it. */
  use<Result>(work: (gpu: Gpu) => Result): Result | undefined;
  /** A value that is made on first use, and made again after a lost context. */
  lazy<Value>(create: (gpu: Gpu) => Value, destroy?: (value: Value, gpu: Gpu) => void): Lazy<Value>;
  /** To be called inside `use`. */
  createBuffer(...options: Parameters<Gpu['createBuffer']>): CheckedBuffer;
  /** Warns, once, that a table or a buffer does not fit. */
  noteRefusal(): void;
  dispose(): void;
}

export interface Lazy<Value> {
  /** To be called inside `Device.use`. */
  get(): Value;
  release(): void;
}

export function createDevice({ gl, revival, end }: Lease, saveHostState: SaveHostState | undefined): Device {
  const { canvas } = gl;
  const isHosted = saveHostState !== undefined;
  const warn = createWarn();
  let gpu: Gpu | undefined;
  let host: HostState | undefined;
  let isInUse = false;
  let isDisposed = false;

  function onLost(event: Event): void {
    // Without this, the browser never restores the context.
    event.preventDefault();
    gpu = undefined;
  }

  function use<Result>(work: (gpu: Gpu) => Result): Result | undefined {
    // The event comes late, so the context is asked.
    if (isDisposed || gl.isContextLost()) return undefined;
    const isOutermost = !isInUse;
    isInUse = true;
    try {
      if (isOutermost) host = saveHostState?.(device.isInFrame);
      gpu ??= createGpu(gl, isHosted, (unit) => host?.saveUnit(unit));
      if (isOutermost && isHosted) gpu.reclaim();
      const result = work(gpu);
      return gl.isContextLost() ? undefined : result;
    } catch (error) {
      if (gl.isContextLost()) return undefined;
      throw error;
    } finally {
      if (isOutermost) {
        // So that the game can read the canvas's pixels.
        if (!isHosted) gpu?.framebuffers.bind(CANVAS);
        isInUse = false;
        host?.restore();
        host = undefined;
      }
    }
  }

  function lazy<Value>(create: (gpu: Gpu) => Value, destroy?: (value: Value, gpu: Gpu) => void): Lazy<Value> {
    let made: { owner: Gpu; value: Value } | undefined;
    return {
      get() {
        if (!made || made.owner !== gpu) made = { owner: gpu!, value: create(gpu!) };
        return made.value;
      },
      release() {
        const old = made;
        made = undefined;
        if (old && old.owner === gpu && destroy) use(() => destroy(old.value, old.owner));
      },
    };
  }

  const device: Device = {
    canvas,
    isHosted,
    revival,
    isInFrame: false,
    get gpu() {
      return gpu!;
    },
    get host() {
      return host;
    },
    screen() {
      if (gl.isContextLost() || !canvas.width || !canvas.height) return createRect();
      if (!isHosted) return createRect(gl.drawingBufferWidth, gl.drawingBufferHeight);
      const [x, y, width, height] = gl.getParameter(gl.VIEWPORT) ?? [0, 0, 0, 0];
      return { x, y, width, height };
    },
    use,
    lazy,
    createBuffer: (kind, usage) => createCheckedBuffer(gl, device, kind, usage),
    noteRefusal: () =>
      warn(
        'meshes',
        'The GPU is out of memory for meshes, so some are drawn more slowly, without their effects, or not at all. ' +
          'Despawn entities, or dispose geometries and textures.',
      ),
    dispose() {
      if (gpu) use((live) => live.destroy());
      canvas.removeEventListener('webglcontextlost', onLost);
      gpu = undefined;
      isDisposed = true;
      end();
    },
  };

  // Starts now, so that a page on which regl cannot run is told so by createEngine.
  use(() => {});
  canvas.addEventListener('webglcontextlost', onLost);
  return device;
}
