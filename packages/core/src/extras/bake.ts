import type { Gpu } from '../gpu/gpu.ts';
import type { Image, ImageSpec } from '../gpu/images.ts';
import type { Uniforms, Uploadable } from '../gpu/uniforms.ts';
import type { OwnScene, Scene } from '../scene/scene.ts';
import { workshopOf } from '../texture/workshop.ts';

/** What an image is made with. All images but the finished one are freed afterwards. */
export interface Oven {
  /** The longest side that an image can have. */
  readonly maxSize: number;
  /** Switches a WebGL extension on, and tells whether the device has it. */
  supports(extension: string): boolean;
  /** `levels` are its first mipmap levels: bytes, or the bits of 16-bit floats. */
  create(spec: ImageSpec, levels?: readonly (Uint8Array | Uint16Array)[]): Image;
  /** Covers `image` with GLSL whose `main` sets `color`, and returns it. */
  fill(image: Image, fragment: string, uniforms: Uniforms): Image;
  /** The bytes of an 'rgba8' image. This waits for the GPU. */
  read(image: Image): Uint8Array;
}

/** The value of a sampler uniform. */
export interface BakedImage extends Uploadable {
  /** Frees it, until a shader reads it again. */
  release(): void;
}

const createOven = (gpu: Gpu, made: Image[]): Oven => ({
  maxSize: gpu.limits.textureSize,
  supports: gpu.supports,
  create(spec, levels = []) {
    const image = gpu.images.create(spec);
    made.push(image);
    levels.forEach((texels, level) => {
      const [width, height] = [spec.width, spec.height].map((size) => Math.max(1, size >> level));
      gpu.images.write(image, { x: 0, y: 0, width, height }, texels as Uint8Array, 0, level);
    });
    return image;
  },
  fill(image, fragment, uniforms) {
    workshopOf(gpu).open(() => workshopOf(gpu).fill(image, fragment, uniforms));
    return image;
  },
  read(image) {
    const bytes = new Uint8Array(image.width * image.height * 4);
    gpu.framebuffers.read({ x: 0, y: 0, width: image.width, height: image.height }, bytes, { colors: [image] });
    return bytes;
  },
});

/** An image of a plugin's own. `make` runs when a shader first reads it, and again after a lost context. */
export function bakeImage(scene: Scene, make: (oven: Oven) => Image): BakedImage {
  const { get, release } = (scene as OwnScene).device.lazy(
    (gpu) => {
      const made: Image[] = [];
      let finished: Image | undefined;
      try {
        return (finished = make(createOven(gpu, made)));
      } finally {
        for (const image of made) if (image !== finished) gpu.images.destroy(image);
      }
    },
    (image, gpu) => gpu.images.destroy(image),
  );
  return { upload: get, release };
}
