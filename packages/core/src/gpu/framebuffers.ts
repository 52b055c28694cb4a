import type { Rect } from '../support/rect.ts';
import type { Image } from './images.ts';

export interface Attachments {
  colors?: readonly Image[];
  depth?: Image;
  /** Which layer of array images to draw into. */
  layer?: number;
  /** Which layer of `depth`, if that is another. */
  depthLayer?: number;
  /** Which mipmap level. */
  level?: number;
}

/** Where draws go: images of ours, or a framebuffer of someone else's, where null is the canvas. */
export type Target = Attachments | { foreign: object | null };

export const CANVAS: Target = { foreign: null };

export interface ClearValues {
  /** For every colour attachment. Integer images are cleared to zero. */
  color?: ArrayLike<number>;
  depth?: number;
  stencil?: number;
}

/** Pixels on their way from the GPU. They never arrive within the task that asked for them. */
export interface Readback {
  /** Fills `pixels` and returns true, if they have arrived. That ends the readback. */
  take(pixels: Uint8Array | Uint32Array): boolean;
  cancel(): void;
}

/** Rectangles count from the first row of an image, which is the bottom of a picture. */
export interface Framebuffers {
  bind(target: Target): void;
  viewport(rect: Rect): void;
  scissor(rect: Rect): void;
  /** Clears the scissor rectangle of the bound target. */
  clear(values: ClearValues): void;
  /** Copies a rectangle, resolving its samples. The bound target and the scissor stay as they were. */
  copy(from: Target, to: Target, rect: Rect, what: 'color' | 'depth'): void;
  /** Copies all of an image into a level of a layer of another, which has its size. */
  copyLevel(from: Image, to: Image, layer?: number, level?: number): void;
  /** Fills what lies under a rectangle in an image's mipmaps, each from the one before. It changes the scissor. */
  shrink(image: Image, rect: Rect, lastLevel: number): void;
  /** Reads from a target's first colour attachment, and waits for the GPU. */
  read(rect: Rect, pixels: Uint8Array | Uint32Array, from: Target): void;
  /** Starts to read from the bound target. */
  readLater(rect: Rect): Readback;
  /** Lets go of what images hold, which spares a tiled GPU from storing and loading it. */
  discard(images: Attachments): void;
  /** Runs `work` without a scissor, and then puts the target, the viewport and the scissor back. */
  aside(work: () => void): void;
}
