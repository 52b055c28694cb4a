import type { Image } from '../gpu/images.ts';
import { type Uniform, type UniformSetter, setterOf } from '../gpu/uniforms.ts';
import type { GlImages } from './images.ts';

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

/** The program must be in use now. */
export function createUniformSetter(
  gl: WebGL2RenderingContext,
  images: GlImages,
  program: WebGLProgram,
  owner: string,
): UniformSetter {
  let units = 0;

  function samplerSetter(location: WebGLUniformLocation | null): Setter {
    const unit = ++units;
    gl.uniform1i(location, unit);
    return (image) => images.bind(unit, image as Image);
  }

  const suffixOf = (type: number): string | undefined =>
    Object.entries(SUFFIXES).find(([key]) => gl[key as 'FLOAT'] === type)?.[1];

  function setterFor({ name, type }: WebGLActiveInfo): Setter {
    const location = gl.getUniformLocation(program, name);
    const suffix = suffixOf(type);
    if (!suffix) return samplerSetter(location);
    const method = `uniform${name.endsWith(']') ? suffix.replace(/v?$/, 'v') : suffix}`;
    const set = (gl[method as 'finish'] as (...args: unknown[]) => void).bind(gl, location);
    return suffix.startsWith('Matrix') ? (value) => set(false, value) : set;
  }

  const count = gl.getProgramParameter(program, gl.ACTIVE_UNIFORMS);
  const slots = Array.from({ length: count }, (_, i) => gl.getActiveUniform(program, i)!).map((info) => ({
    name: info.name.replace('[0]', ''),
    isImage: !suffixOf(info.type),
    set: setterFor(info),
  }));
  return setterOf(slots, owner, () => gl.useProgram(program));
}
