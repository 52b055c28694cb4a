import { OPAQUE_STATE } from '../gpu/draw-state.ts';
import type { Gpu } from '../gpu/gpu.ts';
import type { Image } from '../gpu/images.ts';
import type { DrawCall, Program } from '../gpu/program.ts';
import type { Uniforms } from '../gpu/uniforms.ts';
import { PRELUDE, SCREEN_VERTEX } from '../shader/common.ts';
import { createRect } from '../support/rect.ts';

/** Makes images from images. It may be used between any two draws of a pass, whose target it leaves as it was. */
export interface Workshop {
  /** Whatever else is done here must be done inside `work`. */
  open(work: () => void): void;
  /** Covers `image` with a fragment shader that sets `color`, and returns it. */
  fill(image: Image, fragment: string, uniforms: Uniforms): Image;
  /** Does so only in the tiles, one for each texel of `mask`, for which the GLSL `isWanted(vec2 uv)` holds. */
  fillTiles(image: Image, fragment: string, uniforms: Uniforms & { mask: Image }, isWanted: string): void;
  /** Copies all of `image` into another of its size, or into a level of a layer of a page, and returns that. */
  copy(image: Image, to: Image, layer?: number, level?: number): Image;
}

const tileVertex = (isWanted: string): string => `#version 300 es${PRELUDE}
in float reference;
uniform sampler2D mask;
${isWanted}
void main() {
  ivec2 size = textureSize(mask, 0);
  int tile = gl_VertexID / 6, corner = gl_VertexID % 6;
  vec2 at = vec2(tile % size.x, tile / size.x);
  if (isWanted((at + 0.5) / vec2(size))) at += vec2(corner & 1, corner > 1 && corner < 5);
  gl_Position = vec4(at / vec2(size) * 2.0 - 1.0, reference, 1);
}`;

function createWorkshop(gpu: Gpu): Workshop {
  const { framebuffers } = gpu;
  const programs = new Map<string, Program>();
  const zero = gpu.createBuffer('vertices', 'static');
  zero.write(new Float32Array(1));
  const call: DrawCall = {
    state: { ...OPAQUE_STATE, depthTest: 'always', depthWrite: false },
    cull: 'none',
    clockwise: false,
    attributes: {
      reference: { buffer: zero.handle, size: 1, offset: 0, stride: 4, type: 'float', normalized: false, divisor: 1 },
    },
    elements: null,
    first: 0,
    count: 3,
    instances: 1,
    uniforms: [],
  };

  function draw(image: Image, code: string, uniforms: Uniforms, count: number, isWanted?: string): Image {
    const key = code + isWanted;
    if (!programs.has(key)) {
      const vertex = isWanted ? tileVertex(isWanted) : SCREEN_VERTEX;
      const fragment = `#version 300 es${PRELUDE}\nout vec4 color;\n${code}`;
      programs.set(key, gpu.startProgram({ name: "a texture's treatment", vertex, fragment }).finish());
    }
    framebuffers.bind({ colors: [image] });
    framebuffers.viewport(createRect(image.width, image.height));
    programs.get(key)!.draw({ ...call, count, uniforms: [uniforms] });
    return image;
  }

  return {
    open: framebuffers.aside,
    fill: (image, code, uniforms) => draw(image, code, uniforms, 3),
    fillTiles: (image, code, uniforms, isWanted) =>
      void draw(image, code, uniforms, uniforms.mask.width * uniforms.mask.height * 6, isWanted),
    copy(image, to, layer, level) {
      framebuffers.copyLevel(image, to, layer, level);
      return to;
    },
  };
}

const workshops = new WeakMap<Gpu, Workshop>();

export const workshopOf = (gpu: Gpu): Workshop =>
  workshops.get(gpu) ?? workshops.set(gpu, createWorkshop(gpu)).get(gpu)!;
