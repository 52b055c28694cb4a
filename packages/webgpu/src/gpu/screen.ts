import type { Canvas, Image, Images } from '@pellucid/core/backend';
import type { Blits } from './blits.ts';
import type { Parts } from './parts.ts';
import { createSurface } from './surface.ts';
import { textureOf, wrapTexture } from './texture.ts';

/** The image that stands for the canvas, whose own rows run the other way. */
export interface Screen {
  /** With `willChange`, it is copied to the canvas by the next `show`. */
  image(willChange: boolean): Image;
  show(): void;
}

/** A canvas cannot be larger than a texture, so one that is gets smaller. */
export function fitToDevice(canvas: Canvas, { limits }: GPUDevice): void {
  const excess = Math.max(canvas.width, canvas.height) / limits.maxTextureDimension2D;
  if (excess > 1)
    Object.assign(canvas, { width: Math.floor(canvas.width / excess), height: Math.floor(canvas.height / excess) });
}

export function createScreen({ device }: Parts, context: GPUCanvasContext, images: Images, blits: Blits): Screen {
  const { canvas } = context;
  let image: Image | undefined;
  let hasChanged = false;
  context.configure({ device, format: navigator.gpu.getPreferredCanvasFormat(), alphaMode: 'premultiplied' });

  return {
    image(willChange) {
      const { width, height } = canvas;
      if (image && (image.width !== width || image.height !== height)) image = void images.destroy(image);
      image ??= images.create({ format: 'rgba8', width, height });
      hasChanged ||= willChange;
      return image;
    },
    show() {
      if (hasChanged && image) blits.flip(textureOf(image), createSurface([wrapTexture(context.getCurrentTexture())]));
      hasChanged = false;
    },
  };
}
