import type { DrawConfig, Regl } from 'regl';
import { fail } from '../support/errors.ts';
import { type DrawState, blendState } from './draw-state.ts';
import type { Facade } from './facade.ts';
import type { Image, Images } from './images.ts';
import { type ProgramSource, link } from './link.ts';

/** Data kept on the CPU that puts itself on the GPU when a shader needs it. */
export interface Uploadable {
  upload(): Image;
}

/** A uniform array must be of `vec4`, given as one flat list. */
export type Uniform = number | boolean | ArrayLike<number> | Image | Uploadable;
export type Uniforms = Record<string, Uniform | undefined>;

export interface DrawCall {
  state: DrawState;
  cull: 'back' | 'front' | 'none';
  /** Whether front faces wind clockwise, as they do in a mirror. */
  clockwise: boolean;
  /** regl attribute bindings by name. */
  attributes: Record<string, object>;
  elements: object | null;
  first: number;
  count: number;
  /** −1 for a draw that is not instanced. */
  instances: number;
  /** Searched in order for each uniform. */
  uniforms: (Uniforms | undefined)[];
}

export interface Program {
  draw(call: DrawCall): void;
  destroy(): void;
}

const NO_BLEND = blendState(['one', 'zero']);
const NO_STENCIL = { cmp: 'always', ref: 0 };
const COUNT_ALL = { fail: 'increment', zfail: 'increment', zpass: 'increment' };

const from =
  <Value>(read: (call: DrawCall) => Value) =>
  (_: unknown, call: DrawCall): Value =>
    read(call);

/** regl ignores a dynamic `blend` as a whole, so each field is dynamic by itself. */
const stateOptions = (): object => ({
  blend: {
    enable: from(({ state }) => state.blend !== null),
    func: from(({ state }) => (state.blend ?? NO_BLEND).func),
    equation: from(({ state }) => (state.blend ?? NO_BLEND).equation),
    color: from(({ state }) => (state.blend ?? NO_BLEND).color),
  },
  depth: { enable: true, func: from(({ state }) => state.depthTest), mask: from(({ state }) => state.depthWrite) },
  stencil: {
    enable: from(({ state }) => state.stencil !== null),
    func: from(({ state }) => state.stencil ?? NO_STENCIL),
    op: COUNT_ALL,
  },
  cull: { enable: from(({ cull }) => cull !== 'none'), face: from(({ cull }) => (cull === 'front' ? cull : 'back')) },
  frontFace: from(({ clockwise }) => (clockwise ? 'cw' : 'ccw')),
  colorMask: from(({ state }) => state.colorMask),
  sample: { alpha: from(({ state }) => state.alphaToCoverage) },
  elements: from(({ elements }) => elements),
  primitive: 'triangles',
  offset: from(({ first }) => first),
  count: from(({ count }) => count),
  instances: from(({ instances }) => instances),
});

export type CreateProgram = (source: ProgramSource) => Program;

export function createProgramFactory(
  gl: WebGL2RenderingContext,
  regl: Regl,
  facade: Facade,
  images: Images,
): CreateProgram {
  const samplerTypes: number[] = [gl.SAMPLER_2D, gl.SAMPLER_2D_ARRAY, gl.SAMPLER_2D_SHADOW];
  samplerTypes.push(gl.UNSIGNED_INT_SAMPLER_2D, gl.UNSIGNED_INT_SAMPLER_2D_ARRAY);
  let programCount = 0;

  return (source) => {
    const handle = link(gl, source);
    const reflect = (count: number, method: 'getActiveUniform' | 'getActiveAttrib'): WebGLActiveInfo[] =>
      Array.from({ length: gl.getProgramParameter(handle, count) }, (_, i) => gl[method](handle, i)!);
    const active = reflect(gl.ACTIVE_UNIFORMS, 'getActiveUniform');
    const samplers = active.filter(({ type }) => samplerTypes.includes(type));
    const uniforms = active.filter((info) => !samplers.includes(info) && !info.name.endsWith('[0]'));
    const arrays = active
      .filter(({ name }) => name.endsWith('[0]'))
      .map(({ name }) => ({ name: name.slice(0, -3), location: gl.getUniformLocation(handle, name) }));
    const attributes = reflect(gl.ACTIVE_ATTRIBUTES, 'getActiveAttrib').filter(({ name }) => !name.startsWith('gl_'));

    gl.useProgram(handle);
    samplers.forEach(({ name }, i) => gl.uniform1i(gl.getUniformLocation(handle, name), i + 1));

    function valueOf({ uniforms: sources }: DrawCall, name: string): Uniform {
      for (let i = 0; i < sources.length; i++) {
        const value = sources[i]?.[name];
        if (value !== undefined) return value;
      }
      return fail(`The shader of ${source.name} reads the uniform '${name}', which has no value. Give it one.`);
    }

    // regl tells programs apart by their source, so each gets a number in place of it.
    const label = String(++programCount);
    const command = facade.adopt({ handle, uniforms, attributes }, () =>
      regl({
        ...stateOptions(),
        vert: label,
        frag: label,
        uniforms: Object.fromEntries(uniforms.map(({ name }) => [name, from((call) => valueOf(call, name))])),
        attributes: Object.fromEntries(attributes.map(({ name }) => [name, from((call) => call.attributes[name])])),
      } as DrawConfig),
    );

    return {
      draw(call) {
        for (let i = 0; i < samplers.length; i++) {
          const value = valueOf(call, samplers[i].name) as Image | Uploadable;
          images.bind(i + 1, 'upload' in value ? value.upload() : value);
        }
        if (arrays.length > 0) gl.useProgram(handle);
        for (const { name, location } of arrays) gl.uniform4fv(location, valueOf(call, name) as Float32Array);
        command(call);
      },
      destroy: () => (command as unknown as { destroy(): void }).destroy(),
    };
  };
}
