import type { Surface } from './surface.ts';
import { type Texture, isDepth, isInteger } from './texture.ts';

// What GL does by itself, and WebGPU leaves to a shader. `given.numbers` is a colour or a scale.

const HEAD = `
struct Given { numbers: vec4f, depth: f32 }
@group(0) @binding(0) var<uniform> given: Given;
@vertex fn vertex(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {
  return vec4f(vec2f(vec2u(i & 1, i >> 1)) * 4 - 1, given.depth, 1);
}`;

/** For a clear of less than a whole image. */
export const clearShader = ({ colors }: Surface): string =>
  colors.length === 0
    ? `${HEAD} @fragment fn fragment() {}`
    : `${HEAD}
struct Colors { ${colors.map(({ format }, i) => `@location(${i}) color${i}: ${isInteger(format) ? 'vec4u' : 'vec4f'}`)} }
@fragment fn fragment() -> Colors {
  return Colors(${colors.map(({ format }) => (isInteger(format) ? 'vec4u(0)' : 'given.numbers'))});
}`;

const copying = ({ samples }: Texture, output: string, body: string, input = ''): string => `${HEAD}
@group(0) @binding(1) var source: ${samples > 1 ? 'texture_multisampled_2d' : 'texture_2d'}<f32>;
@group(0) @binding(2) var smoothly: sampler;
@fragment fn fragment(@builtin(position) at: vec4f, ${input}) -> ${output} { ${body} }`;

const COLOR = '@location(0) vec4f';

/** Depth comes from the first sample. Colour is the mean of all, unless the destination has as many. */
export function copyShader(source: Texture, { samples }: Surface): string {
  const load = (sample: number | string): string => `textureLoad(source, vec2u(at.xy), ${sample})`;
  if (isDepth(source.format)) return copying(source, '@builtin(frag_depth) f32', `return ${load(0)}.r;`);
  if (samples > 1 && source.samples > 1)
    return copying(source, COLOR, `return ${load('i')};`, '@builtin(sample_index) i: u32');
  const sum = Array.from({ length: source.samples }, (_, i) => load(i)).join(' + ');
  return copying(source, COLOR, `return (${sum}) / ${source.samples};`);
}

export const halveShader = (source: Texture): string =>
  copying(source, COLOR, 'return textureSampleLevel(source, smoothly, at.xy * given.numbers.xy, 0);');

export const flipShader = (source: Texture): string =>
  copying(source, COLOR, 'return textureLoad(source, vec2u(vec2f(at.x, given.numbers.y - at.y)), 0);');
