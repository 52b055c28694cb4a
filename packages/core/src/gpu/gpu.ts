import type { Rect } from '../support/rect.ts';
import type { Framebuffers } from './framebuffers.ts';
import type { Images } from './images.ts';
import type { PendingProgram, ProgramSource } from './program.ts';

export type Canvas = HTMLCanvasElement | OffscreenCanvas;

export interface GpuBuffer {
  /** What a draw call takes as `elements`, or as the `buffer` of an attribute. */
  readonly handle: object;
  /** Replaces what it holds. Returns false if the GPU has no room: nothing may then be drawn from it until less is written. */
  write(data: Float32Array | Uint32Array): boolean;
  destroy(): void;
}

/**
 * All that the engine asks of a GPU, for as long as one context or device lasts. Calls take effect in their order.
 * Shaders, clip space and the order of rows are those of OpenGL ES 3.0.
 */
export interface Gpu {
  readonly limits: { textureSize: number; samples: number };
  readonly images: Images;
  readonly framebuffers: Framebuffers;
  /** Whether the device can do what a WebGL extension of this name offers. It is switched on if so. */
  supports(extension: string): boolean;
  /** Something that only this back end offers, for the plugin that knows its name. */
  extension?(name: string): object | undefined;
  /** The numbers of samples that a target of 16-bit floats can have, the most first. None if there are no such targets. */
  floatSamples(): number[];
  /** Whether a pending program can be asked if it is ready. */
  compilesInParallel(): boolean;
  /** Hands a program to the driver, without waiting for it. */
  startProgram(source: ProgramSource): PendingProgram;
  createBuffer(kind: 'vertices' | 'indices', usage: 'static' | 'stream'): GpuBuffer;
  destroy(): void;
}

/** What another renderer had bound when the engine took its turn. */
export interface Host {
  framebuffer: object | null;
  samples: number;
  hasAlpha: boolean;
}

/** A canvas's way to a `Gpu`. The engine works in turns, each from `enter` to `leave`. */
export interface Backend {
  readonly canvas: Canvas;
  /** Made by `enter`, and undefined again once it has been lost. The engine then puts all that it needs on the next. */
  readonly gpu: Gpu | undefined;
  /** If it is lost for a moment only: resolves when it is back. */
  readonly revival?: Promise<unknown> | undefined;
  /** @internal */
  readonly isHosted?: boolean;
  /** @internal Set during a turn. */
  readonly host?: Host | undefined;
  /** No turn is taken while this holds. */
  isLost(): boolean;
  /** What there is to draw in. */
  screen(): Rect;
  enter(isInFrame: boolean): void;
  /** What was drawn into `CANVAS` now shows. */
  leave(): void;
  dispose(): void;
}
