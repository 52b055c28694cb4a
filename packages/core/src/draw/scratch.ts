import type { Device } from '../gpu/device.ts';
import { type Image, type ImageSpec, isMultisampled } from '../gpu/images.ts';

/** Working images, kept from frame to frame for as long as they are asked for. */
export interface Scratch {
  get(name: string, spec: ImageSpec): Image;
  endFrame(): void;
}

interface Entry {
  name: string;
  image: Image;
  lastUsed: number;
}

const IDLE_FRAMES = 120;
/** How many idle sizes a name keeps, for cameras that take turns and needs that waver. */
const SPARE_SIZES = 2;

export function createScratch(device: Device): Scratch {
  const cache = device.lazy(() => new Map<string, Entry>());
  /** The names that got a new image in this frame. */
  const renewed = new Set<string>();
  let [frame, canvasSize] = [0, ''];

  function drop(isDropped: (entry: Entry) => boolean): void {
    cache.get().forEach((entry, key) => {
      if (!isDropped(entry)) return;
      device.gpu.destroyImage(entry.image);
      cache.get().delete(key);
    });
  }

  /** Sizes would otherwise pile up, as when a window is dragged. A canvas's old ones are not likely to come back. */
  function dropOldSizes(name: string, isResized: boolean): void {
    const idle = [...cache.get().values()].filter((entry) => entry.name === name && entry.lastUsed < frame);
    const surplus = idle.sort((a, b) => b.lastUsed - a.lastUsed).slice(isResized ? 0 : SPARE_SIZES);
    drop((entry) => surplus.includes(entry));
  }

  return {
    get(name, spec) {
      const key = `${name} ${spec.format} ${spec.width} ${spec.height} ${spec.layers} ${spec.samples}`;
      let entry = cache.get().get(key);
      if (!entry) {
        cache.get().set(key, (entry = { name, image: device.gpu.images.create(spec), lastUsed: frame }));
        renewed.add(name);
      }
      entry.lastUsed = frame;
      return entry.image;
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
      renewed.clear();
      canvasSize = size;
      frame++;
    },
  };
}
