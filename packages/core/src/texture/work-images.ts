import type { Device } from '../gpu/device.ts';
import type { Image, ImageSpec } from '../gpu/images.ts';

/** The images that a texture passes through on its way into a page. They stay a little, for a video's next frame. */
export interface WorkImages {
  get(role: string, spec: ImageSpec): Image;
  /** To be called before each texture, inside `Device.use`. */
  makeRoom(size: { width: number; height: number }): void;
  endFrame(): void;
  clear(): void;
}

const IDLE_FRAMES = 30;
/** Past this many, a texture of another size starts afresh. */
const MAX_TEXELS = 16 * 2 ** 20;

export function createWorkImages(device: Device): WorkImages {
  const held = device.lazy(
    () => new Map<string, Image>(),
    (images, gpu) => images.forEach(gpu.images.destroy),
  );
  let [idleFrames, texels, lastSize] = [0, 0, ''];

  function clear(): void {
    held.release();
    texels = 0;
  }

  return {
    get(role, spec) {
      const key = role + JSON.stringify(spec);
      if (!held.get().has(key)) {
        held.get().set(key, device.gpu.images.create(spec));
        texels += spec.width * spec.height;
      }
      idleFrames = 0;
      return held.get().get(key)!;
    },
    makeRoom({ width, height }) {
      const size = `${width} ${height}`;
      if (texels > MAX_TEXELS && size !== lastSize) clear();
      lastSize = size;
    },
    endFrame() {
      if (++idleFrames === IDLE_FRAMES) clear();
    },
    clear,
  };
}
