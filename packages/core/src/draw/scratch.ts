import type { Device } from '../gpu/device.ts';
import { type Image, type ImageSpec, OutOfMemoryError, isMultisampled } from '../gpu/images.ts';

/** Working images, kept from frame to frame for as long as they are asked for. */
export interface Scratch {
  get(name: string, spec: ImageSpec): Image;
  /**
   * Runs `work`. If the GPU refuses one of its images and `stepDown` says that less will do, the images that it took are
   * freed and it is run again.
   */
  attempt<Result>(work: () => Result, stepDown: (refused: ImageSpec) => boolean | undefined): Result;
  endFrame(): void;
}

interface Entry {
  name: string;
  image: Image;
  lastUsed: number;
  /** Counts up from each image to the next that a frame takes. */
  turn: number;
}

const IDLE_FRAMES = 120;
/** How many idle sizes a name keeps, for cameras that take turns and needs that waver. */
const SPARE_SIZES = 2;
const MAX_ATTEMPTS = 32;

export function createScratch(device: Device): Scratch {
  const cache = device.lazy(() => new Map<string, Entry>());
  /** The names that got a new image in this frame. */
  const renewed = new Set<string>();
  /** By key: the frame in which it was refused. The GPU is not asked again for a while. */
  const refusals = device.lazy(() => new Map<string, number>());
  let lastRefused: { error: Error; spec: ImageSpec } | undefined;
  let [frame, turns, canvasSize] = [0, 0, ''];

  function drop(isDropped: (entry: Entry) => boolean): void {
    cache.get().forEach((entry, key) => {
      if (!isDropped(entry)) return;
      device.gpu.images.destroy(entry.image);
      cache.get().delete(key);
    });
  }

  /** Sizes would otherwise pile up, as when a window is dragged. A canvas's old ones are not likely to come back. */
  function dropOldSizes(name: string, isResized: boolean): void {
    const idle = [...cache.get().values()].filter((entry) => entry.name === name && entry.lastUsed < frame);
    const surplus = idle.sort((a, b) => b.lastUsed - a.lastUsed).slice(isResized ? 0 : SPARE_SIZES);
    drop((entry) => surplus.includes(entry));
  }

  function create(key: string, spec: ImageSpec): Image {
    if (!refusals.get().has(key)) {
      for (const isSecondTry of [false, true]) {
        if (isSecondTry) drop(({ lastUsed }) => lastUsed < frame);
        try {
          return device.gpu.images.create(spec);
        } catch (error) {
          if (!(error instanceof OutOfMemoryError)) throw error;
        }
      }
      refusals.get().set(key, frame);
    }
    lastRefused = { error: new OutOfMemoryError(spec), spec };
    throw lastRefused.error;
  }

  return {
    get(name, spec) {
      const key = `${name} ${spec.format} ${spec.width} ${spec.height} ${spec.layers} ${spec.samples}`;
      let entry = cache.get().get(key);
      if (!entry) {
        cache.get().set(key, (entry = { name, image: create(key, spec), lastUsed: -1, turn: 0 }));
        renewed.add(name);
      }
      if (entry.lastUsed < frame) entry.turn = ++turns;
      entry.lastUsed = frame;
      return entry.image;
    },
    attempt(work, stepDown) {
      const start = turns;
      for (let attempts = 1; ; attempts++) {
        try {
          return work();
        } catch (error) {
          if (!lastRefused || error !== lastRefused.error || attempts === MAX_ATTEMPTS || !stepDown(lastRefused.spec))
            throw error;
          drop(({ turn }) => turn > start);
          refusals.release();
        }
      }
    },
    endFrame() {
      cache.get().forEach(({ image, lastUsed }) => {
        // Nothing can sample these, and the next frame would otherwise load them before it drew over them.
        if (lastUsed === frame && isMultisampled(image))
          device.gpu.framebuffers.discard(image.format.startsWith('depth') ? { depth: image } : { colors: [image] });
      });
      const size = `${device.canvas.width} ${device.canvas.height}`;
      for (const name of renewed) dropOldSizes(name, size !== canvasSize);
      drop(({ lastUsed }) => frame - lastUsed > IDLE_FRAMES);
      refusals.get().forEach((at, key, all) => frame - at > IDLE_FRAMES && all.delete(key));
      renewed.clear();
      canvasSize = size;
      frame++;
    },
  };
}
