// oxlint-disable-next-line triple-slash-reference -- an ambient module cannot be imported
/// <reference path="./regl.d.ts" />
import type { Regl } from 'regl';
import createRegl from 'regl/dist/regl.min.js';
import { fail } from '../support/errors.ts';
import { createCommands } from './commands.ts';
import { isDirect3d } from './driver.ts';
import { CORE_EXTENSIONS, createFacade } from './facade.ts';
import { type Framebuffers, createFramebuffers } from './framebuffers.ts';
import { type Image, type Images, createImages } from './images.ts';
import type { ProgramSource } from './link.ts';
import { type PendingProgram, type Program, startProgram } from './program.ts';
import { type Readbacks, createReadbacks } from './readback.ts';
import { type Workshop, createWorkshop } from './workshop.ts';

export interface GpuBuffer {
  /** What a draw call takes as `elements`, or as the `buffer` of an attribute. */
  readonly handle: object;
  write(data: Float32Array | Uint32Array): void;
  destroy(): void;
}

/** Everything that lives and dies with one WebGL context. A restored context gets a new one. */
export interface Gpu {
  readonly limits: { textureSize: number; arrayLayers: number; samples: number };
  readonly images: Images;
  readonly framebuffers: Framebuffers;
  readonly readbacks: Readbacks;
  readonly workshop: Workshop;
  supports(extension: string): boolean;
  /** The numbers of samples that a target of 16-bit floats can have, the most first. None if there are no such targets. */
  floatSamples(): number[];
  createProgram(source: ProgramSource): Program;
  /** Hands a program to the driver, without waiting for it. */
  startProgram(source: ProgramSource): PendingProgram;
  createBuffer(kind: 'vertices' | 'indices', usage: 'static' | 'stream'): GpuBuffer;
  destroyImage(image: Image): void;
  /** Takes the context back after a host has used it. */
  reclaim(): void;
  destroy(): void;
}

function startRegl(gl: WebGLRenderingContext): Regl {
  try {
    return createRegl({ gl, extensions: CORE_EXTENSIONS });
  } catch (error) {
    if (!(error instanceof EvalError)) throw error;
    return fail(
      "The page's Content Security Policy stops regl from compiling its draws. Add 'unsafe-eval' to script-src.",
      error,
    );
  }
}

export function createGpu(gl: WebGL2RenderingContext, isHosted: boolean, willUseUnit: (unit: number) => void): Gpu {
  // regl believes that it works on the default vertex array. Ours stands in for it, and a host's stays untouched.
  const vertexArray = gl.createVertexArray();
  gl.bindVertexArray(vertexArray);
  gl.pixelStorei(gl.UNPACK_COLORSPACE_CONVERSION_WEBGL, gl.NONE);
  // Metal and Direct3D take flat varyings from a triangle's first vertex, and imitating GL's last is slow there.
  const provoking = isHosted ? null : gl.getExtension('WEBGL_provoking_vertex');
  provoking?.provokingVertexWEBGL(provoking.FIRST_VERTEX_CONVENTION_WEBGL);
  const facade = createFacade(gl);
  const regl = startRegl(facade.gl);
  const images = createImages(gl, isHosted, willUseUnit, () => gpu.floatSamples().length > 0);
  const framebuffers = createFramebuffers(gl);
  const readbacks = createReadbacks(gl);
  const programs = { gl, images, commandFor: createCommands(regl, facade), live: new Set<() => void>() };
  const extensions: Record<string, boolean> = {};
  const defines = isDirect3d(gl) ? '\n#define LIFTS_SAMPLES\n' : '\n';
  let workshop: Workshop | undefined;
  let floatSamples: number[] | undefined;

  const gpu: Gpu = {
    limits: {
      textureSize: gl.getParameter(gl.MAX_TEXTURE_SIZE),
      arrayLayers: gl.getParameter(gl.MAX_ARRAY_TEXTURE_LAYERS),
      samples: gl.getParameter(gl.MAX_SAMPLES),
    },
    images,
    framebuffers,
    readbacks,
    get workshop() {
      return (workshop ??= createWorkshop(gl, gpu));
    },
    supports: (name) => (extensions[name] ??= gl.getExtension(name) !== null),
    floatSamples: () =>
      (floatSamples ??= ['EXT_color_buffer_float', 'EXT_color_buffer_half_float'].some(gpu.supports)
        ? [...(gl.getInternalformatParameter(gl.RENDERBUFFER, gl.RGBA16F, gl.SAMPLES) ?? []), 1]
        : []),
    createProgram: (source) => gpu.startProgram(source).finish(),
    startProgram: (source) => startProgram(programs, { ...source, fragment: source.fragment.replace('\n', defines) }),
    createBuffer(kind, usage) {
      const handle = kind === 'indices' ? regl.elements(new Uint32Array(0)) : regl.buffer(new Float32Array(0));
      return {
        handle,
        write: (data) => void (handle as (options: object) => void)({ data, usage }),
        destroy: () => handle.destroy(),
      };
    },
    destroyImage(image) {
      framebuffers.forget(image);
      images.destroy(image);
    },
    reclaim() {
      gl.bindVertexArray(vertexArray);
      images.forgetBindings();
      regl._refresh();
    },
    destroy() {
      programs.live.forEach((destroy) => destroy());
      regl.destroy();
      readbacks.cancelAll();
      framebuffers.forget();
      images.destroyAll();
      gl.useProgram(null);
      gl.deleteVertexArray(vertexArray);
    },
  };
  return gpu;
}
