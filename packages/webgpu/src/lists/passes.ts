import { NO_COLOR, type ScreenPass } from '@pellucid/core/plugin';
import type { Library } from '../gpu/library.ts';
import { APPEND, BLEND, SORT, stores } from './shaders.ts';

/** The shaders for pictures with one number of samples. Their GLSL has empty functions where WGSL is linked in. */
export interface ListPasses {
  readonly layout: GPUBindGroupLayout;
  readonly libraries: Record<string, Library>;
  /** For the pass that draws the meshes. */
  readonly head: string;
  /** Each must end before the next begins. */
  readonly fills: ScreenPass[];
}

const GIVEN = 'uniform ivec4 listRect; uniform uvec3 listPool;';

const APPEND_GLSL = `${GIVEN}
  uint lists_samplesInFront(vec3 at, vec2 slope, bool testsDepth) { return 0u; }
  bool lists_append(vec2 at, ivec4 rect, uvec3 pool, uint samples, vec2 depth, uint rank, vec4 light, vec3 cover) { return false; }
  #define samplesInFront(testsDepth) lists_samplesInFront(gl_FragCoord.xyz, vec2(dFdx(gl_FragCoord.z), dFdy(gl_FragCoord.z)), testsDepth)
  #define appendFragment(samples, depth, tolerance, rank, light, cover) lists_append(gl_FragCoord.xy, listRect, listPool, samples, vec2(depth, tolerance), rank, light, cover)`;

const FILL_GLSL = `${GIVEN}
  uniform float pageShare;
  out vec4 color;
  void lists_sort(vec2 at, ivec4 rect, uint counts) {}
  vec4 lists_blend(vec2 at, ivec4 rect, float brightest, float pageShare) { return vec4(0); }`;

const SORT_CALL = 'lists_sort(gl_FragCoord.xy, listRect, listPool.x);';
const BLEND_CALL = 'color = lists_blend(gl_FragCoord.xy, listRect, PICTURE_MAX, pageShare);';

/** `builtIn` is an input that GLSL cannot ask for. The WGSL finds it in `lists_input`, which is otherwise 0. */
const linking =
  (wgsl: string, builtIn?: string) =>
  (shader: string): string =>
    shader
      .replace(/^fn lists_[^]*?^\}/gm, '')
      .replace(/^fn main\((.*\{)/m, (whole, rest) =>
        builtIn ? `fn main(@builtin(${builtIn}) lists_given: u32, ${rest} lists_input = lists_given;` : whole,
      ) + `var<private> lists_input: u32; ${wgsl}`;

export function createListPasses(device: GPUDevice, samples: number): ListPasses {
  const visibility = GPUShaderStage.FRAGMENT;
  const layout = device.createBindGroupLayout({
    entries: [
      ...[0, 1, 2].map((binding) => ({ binding, visibility, buffer: { type: 'storage' as const } })),
      { binding: 3, visibility, texture: { sampleType: 'unfilterable-float', multisampled: samples > 1 } },
    ],
  });
  const libraries: Record<string, Library> = {};

  function pragmaFor(name: string, wgsl: string, builtIn?: string): string {
    libraries[name + samples] = { layout, uniform: 'lists', link: linking(stores(samples) + wgsl, builtIn) };
    return `\n#pragma ${name}${samples}\n`;
  }

  const fill = (name: string, wgsl: string, calls: string, builtIn?: string): ScreenPass => ({
    name: `${name} lists`,
    fragment: `${pragmaFor(name, wgsl, builtIn)}${FILL_GLSL} void main() { ${calls} }`,
  });

  return {
    layout,
    libraries,
    head: pragmaFor('append', APPEND, 'sample_mask') + APPEND_GLSL,
    // With MSAA a list is sorted once for its pixel, and then blended for each sample.
    fills:
      samples > 1
        ? [
            { ...fill('sort', SORT, SORT_CALL), state: { colorMask: NO_COLOR } },
            fill('blend', BLEND, BLEND_CALL, 'sample_index'),
          ]
        : [fill('resolve', SORT + BLEND, SORT_CALL + BLEND_CALL)],
  };
}
