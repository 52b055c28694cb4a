// oxlint-disable-next-line triple-slash-reference -- an ambient module cannot be imported
/// <reference path="./regl.d.ts" />
import type { Regl } from 'regl';
import createRegl from 'regl/dist/regl.min.js';
import type { Gpu } from '../gpu/gpu.ts';
import { fail } from '../support/errors.ts';
import { createBuffer } from './buffers.ts';
import { createCommands } from './commands.ts';
import { isDirect3d } from './driver.ts';
import { CORE_EXTENSIONS, createFacade } from './facade.ts';
import { createFramebuffers } from './framebuffers.ts';
import { type GlImages, createImages } from './images.ts';
import { startProgram } from './program.ts';

export interface GlGpu extends Gpu {
  /** Takes the context back after a host has used it. */
  reclaim(): void;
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

export function createGpu(gl: WebGL2RenderingContext, isHosted: boolean, willUseUnit: (unit: number) => void): GlGpu {
  // regl believes that it works on the default vertex array. Ours stands in for it, and a host's stays untouched.
  const vertexArray = gl.createVertexArray();
  gl.bindVertexArray(vertexArray);
  gl.pixelStorei(gl.UNPACK_COLORSPACE_CONVERSION_WEBGL, gl.NONE);
  // Metal and Direct3D take flat varyings from a triangle's first vertex, and imitating GL's last is slow there.
  const provoking = isHosted ? null : gl.getExtension('WEBGL_provoking_vertex');
  provoking?.provokingVertexWEBGL(provoking.FIRST_VERTEX_CONVENTION_WEBGL);
  const facade = createFacade(gl);
  const regl = startRegl(facade.gl);
  const drawsFloats = (): boolean => gpu.floatSamples().length > 0;
  const images: GlImages = createImages(gl, isHosted, willUseUnit, drawsFloats, (image) => framebuffers.forget(image));
  const framebuffers = createFramebuffers(gl, images);
  const programs = { gl, images, commandFor: createCommands(regl, facade), live: new Set<() => void>() };
  const extensions: Record<string, boolean> = {};
  const defines = isDirect3d(gl) ? '\n#define LIFTS_SAMPLES\n' : '\n';
  let floatSamples: number[] | undefined;

  const gpu: GlGpu = {
    limits: {
      textureSize: gl.getParameter(gl.MAX_TEXTURE_SIZE),
      samples: gl.getParameter(gl.MAX_SAMPLES),
    },
    images,
    framebuffers,
    supports: (name) => (extensions[name] ??= gl.getExtension(name) !== null),
    floatSamples: () =>
      (floatSamples ??= ['EXT_color_buffer_float', 'EXT_color_buffer_half_float'].some(gpu.supports)
        ? [...(gl.getInternalformatParameter(gl.RENDERBUFFER, gl.RGBA16F, gl.SAMPLES) ?? []), 1]
        : []),
    compilesInParallel: () => gpu.supports('KHR_parallel_shader_compile'),
    startProgram: (source) => startProgram(programs, { ...source, fragment: source.fragment.replace('\n', defines) }),
    createBuffer: (kind, usage) => createBuffer(gl, regl, isHosted, kind, usage),
    reclaim() {
      gl.bindVertexArray(vertexArray);
      images.forgetBindings();
      regl._refresh();
    },
    destroy() {
      programs.live.forEach((destroy) => destroy());
      regl.destroy();
      framebuffers.cancelReadbacks();
      images.destroyAll();
      gl.useProgram(null);
      gl.deleteVertexArray(vertexArray);
    },
  };
  return gpu;
}
