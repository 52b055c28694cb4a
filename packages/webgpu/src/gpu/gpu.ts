import type { Gpu, ProgramSource } from '@pellucid/core/backend';
import type { Translation } from '../glsl/translate.ts';
import { createBlits } from './blits.ts';
import { createBuffer } from './buffers.ts';
import { type OwnFramebuffers, createFramebuffers } from './framebuffers.ts';
import { SAMPLES, createImages } from './images.ts';
import type { LibraryOf } from './library.ts';
import type { Memory } from './memory.ts';
import type { Parts } from './parts.ts';
import { createProgram } from './program.ts';
import { type Reader, createReader } from './reader.ts';
import { createRecorder } from './recorder.ts';
import { createScreen } from './screen.ts';
import { createSurfaceCache } from './surface.ts';

/** What an extension is built on. */
export interface Workings extends Parts {
  readonly framebuffers: OwnFramebuffers;
  readonly reader: Reader;
}

/** Something that only this back end can do. */
export interface Extension {
  /** What a pass is given, by the name that it asks for. */
  readonly offers: Record<string, object>;
  readonly libraryOf: LibraryOf;
  /** Called before each turn's commands are submitted. */
  endTurn(): void;
}

export interface Setup {
  readonly context: GPUCanvasContext;
  translate(source: ProgramSource): Translation;
  extend(workings: Workings): Extension;
}

export interface WebGpu extends Gpu {
  /** Shows and submits what has been drawn. */
  endTurn(): void;
}

/** WebGL's extensions, and the feature that each takes here, if any. */
const EXTENSIONS = new Map<string, GPUFeatureName | undefined>([
  ['EXT_color_buffer_float', undefined],
  ['EXT_color_buffer_half_float', undefined],
  ['EXT_texture_filter_anisotropic', undefined],
  ['EXT_float_blend', 'float32-blendable'],
  ['OES_texture_float_linear', 'float32-filterable'],
]);

export function createGpu(device: GPUDevice, memory: Memory, { context, translate, extend }: Setup): WebGpu {
  const recorder = createRecorder(device);
  const parts: Parts = { device, memory, recorder, surfaceOf: createSurfaceCache(), owned: new Set() };
  const blits = createBlits(parts);
  const images = createImages(parts, blits);
  const screen = createScreen(parts, context, images, blits);
  const reader = createReader(parts);
  const framebuffers = createFramebuffers(parts, screen, blits, reader);
  const extension = extend({ ...parts, framebuffers, reader });

  return {
    limits: { textureSize: device.limits.maxTextureDimension2D, samples: SAMPLES[0] },
    images,
    framebuffers,
    supports: (name) => EXTENSIONS.has(name) && (!EXTENSIONS.get(name) || device.features.has(EXTENSIONS.get(name)!)),
    extension: (name) => extension.offers[name],
    floatSamples: () => SAMPLES,
    // naga works on this thread.
    compilesInParallel: () => false,
    startProgram: (source) => ({
      isCompiled: () => true,
      finish: () => createProgram(parts, framebuffers, extension.libraryOf, source, translate(source)),
    }),
    createBuffer: (kind, usage) => createBuffer(parts, kind, usage),
    endTurn() {
      extension.endTurn();
      screen.show();
      recorder.submit();
    },
    destroy() {
      recorder.destroy();
      for (const resource of parts.owned) resource.destroy();
      parts.owned.clear();
    },
  };
}
