import { fail } from '../support/errors.ts';
import type { Image, Images } from './images.ts';

/** Data kept on the CPU that puts itself on the GPU when a shader needs it. */
export interface Uploadable {
  upload(): Image;
}

/** A vector, a matrix or an array is one flat list. */
export type Uniform = number | boolean | ArrayLike<number> | Image | Uploadable;
export type Uniforms = Record<string, Uniform | undefined>;

type Setter = (value: Uniform) => void;

/** The ending of the `uniform…` method for each type that is no sampler. */
const SUFFIXES = {
  FLOAT: '1f',
  INT: '1i',
  BOOL: '1i',
  UNSIGNED_INT: '1ui',
  FLOAT_VEC2: '2fv',
  FLOAT_VEC3: '3fv',
  FLOAT_VEC4: '4fv',
  INT_VEC2: '2iv',
  INT_VEC3: '3iv',
  INT_VEC4: '4iv',
  FLOAT_MAT2: 'Matrix2fv',
  FLOAT_MAT3: 'Matrix3fv',
  FLOAT_MAT4: 'Matrix4fv',
} as const;

const WRAP_CODES = { clamp: 0, repeat: 1, mirror: 2 };

/**
 * For the `vec4` that has a page's name and `_facts`: its last mipmap level, its anisotropy, 1 if its samples come
 * in linear light, and its wraps in two bits each.
 */
const factsOf = ({ levels = 1, sampling, format }: Image): number[] => [
  levels - 1,
  sampling?.anisotropy ?? 1,
  Number(format === 'srgba8'),
  sampling ? WRAP_CODES[sampling.wrapU] + WRAP_CODES[sampling.wrapV] * 4 : 0,
];

type Sources = (Uniforms | undefined)[];

export interface UniformSetter {
  /** Puts the program in use and sets its uniforms, each from the first of `sources` that has it. Within a series, numbers stay. */
  set(sources: Sources, series?: number): void;
  areIn(sources: Sources): boolean;
}

function valueIn(sources: Sources, name: string): Uniform | undefined {
  let value: Uniform | undefined;
  for (let i = 0; value === undefined && i < sources.length; i++) value = sources[i]?.[name];
  return value;
}

/** The program must be in use now. */
export function createUniformSetter(
  gl: WebGL2RenderingContext,
  images: Images,
  program: WebGLProgram,
  owner: string,
): UniformSetter {
  let units = 0;

  function samplerSetter(name: string, location: WebGLUniformLocation | null): Setter {
    const unit = ++units;
    const facts = gl.getUniformLocation(program, `${name}_facts`);
    let described: Uniform | undefined;
    gl.uniform1i(location, unit);
    return (image) => {
      images.bind(unit, image as Image);
      if (facts && image !== described) gl.uniform4fv(facts, factsOf((described = image as Image)));
    };
  }

  const suffixOf = (type: number): string | undefined =>
    Object.entries(SUFFIXES).find(([key]) => gl[key as 'FLOAT'] === type)?.[1];

  function setterFor({ name, type }: WebGLActiveInfo): Setter {
    const location = gl.getUniformLocation(program, name);
    const suffix = suffixOf(type);
    if (!suffix) return samplerSetter(name, location);
    const method = `uniform${name.endsWith(']') ? suffix.replace(/v?$/, 'v') : suffix}`;
    const set = (gl[method as 'finish'] as (...args: unknown[]) => void).bind(gl, location);
    return suffix.startsWith('Matrix') ? (value) => set(false, value) : set;
  }

  const count = gl.getProgramParameter(program, gl.ACTIVE_UNIFORMS);
  const uniforms = Array.from({ length: count }, (_, i) => gl.getActiveUniform(program, i)!)
    .filter(({ name }) => !/page\d*_facts$/.test(name))
    .map((info) => ({
      name: info.name.replace('[0]', ''),
      type: info.type,
      set: setterFor(info),
      value: 0 as Uniform,
    }));
  // Every sampler, since the upload of a page may have taken its unit.
  const changing = uniforms.filter(({ name, type }) => name === 'boundPages' || !suffixOf(type));
  let lastSources: Sources | undefined;
  let lastSeries: number | undefined;

  return {
    set(sources, series) {
      const due = series !== undefined && series === lastSeries && sources === lastSources ? changing : uniforms;
      // An upload may draw with a program of its own, so all are done before anything is set.
      for (const uniform of due) {
        const { name } = uniform;
        const value =
          valueIn(sources, name) ??
          fail(`The shader of ${owner} reads the uniform '${name}', which has no value. Give it one.`);
        uniform.value = typeof value === 'object' && 'upload' in value ? value.upload() : value;
      }
      gl.useProgram(program);
      for (const { set, value } of due) set(value);
      lastSeries = series;
      lastSources = sources;
    },
    areIn(sources) {
      for (const { name } of uniforms) if (valueIn(sources, name) === undefined) return false;
      return true;
    },
  };
}
