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

/** Makes the function that sets all of a program's uniforms, each from the first of `sources` that has it. The program must be in use. */
export function createUniformSetter(
  gl: WebGL2RenderingContext,
  images: Images,
  program: WebGLProgram,
  owner: string,
): (sources: (Uniforms | undefined)[]) => void {
  let units = 0;

  function samplerSetter(location: WebGLUniformLocation | null): Setter {
    const unit = ++units;
    gl.uniform1i(location, unit);
    return (value) =>
      images.bind(unit, 'upload' in (value as object) ? (value as Uploadable).upload() : (value as Image));
  }

  function setterFor({ name, type }: WebGLActiveInfo): Setter {
    const location = gl.getUniformLocation(program, name);
    const suffix = Object.entries(SUFFIXES).find(([key]) => gl[key as 'FLOAT'] === type)?.[1];
    if (!suffix) return samplerSetter(location);
    const method = `uniform${name.endsWith(']') ? suffix.replace(/v?$/, 'v') : suffix}`;
    const set = (gl[method as 'finish'] as (...args: unknown[]) => void).bind(gl, location);
    return suffix.startsWith('Matrix') ? (value) => set(false, value) : set;
  }

  const uniforms = Array.from({ length: gl.getProgramParameter(program, gl.ACTIVE_UNIFORMS) }, (_, i) => {
    const info = gl.getActiveUniform(program, i)!;
    return { name: info.name.replace('[0]', ''), set: setterFor(info) };
  });

  return (sources) => {
    for (const { name, set } of uniforms) {
      let value: Uniform | undefined;
      for (let i = 0; value === undefined && i < sources.length; i++) value = sources[i]?.[name];
      set(value ?? fail(`The shader of ${owner} reads the uniform '${name}', which has no value. Give it one.`));
    }
  };
}
