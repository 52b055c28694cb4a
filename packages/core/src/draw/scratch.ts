import type { Device } from '../gpu/device.ts';
import { type Image, type ImageSpec, isMultisampled } from '../gpu/images.ts';

/** Working images, kept from frame to frame for as long as they are asked for. */
export interface Scratch {
  get(name: string, spec: ImageSpec): Image;
  endFrame(): void;
}

const IDLE_FRAMES = 120;

export function createScratch(device: Device): Scratch {
  const cache = device.lazy(() => new Map<string, { name: string; image: Image; lastUsed: number }>());
  /** The names that got a new image in this frame. Their other sizes go at once, or a dragged window would pile up. */
  const renewed = new Set<string>();
  let frame = 0;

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
      cache.get().forEach(({ name, image, lastUsed }, key) => {
        // Nothing can sample these, and the next frame would otherwise load them before it drew over them.
        if (lastUsed === frame && isMultisampled(image))
          device.gpu.framebuffers.discard(image.format.startsWith('depth') ? { depth: image } : { colors: [image] });
        if (frame - lastUsed <= (renewed.has(name) ? 0 : IDLE_FRAMES)) return;
        device.gpu.destroyImage(image);
        cache.get().delete(key);
      });
      renewed.clear();
      frame++;
    },
  };
}
