import { expect, onTestFinished, vi } from 'vitest';

const GL_TYPES = ['FLOAT', 'INT', 'UNSIGNED_INT', 'BOOL']
  .flatMap((type) => ['', '_VEC2', '_VEC3', '_VEC4'].map((width) => type + width))
  .concat('FLOAT_MAT2', 'FLOAT_MAT3', 'FLOAT_MAT4');
const ROWS = { mat2: 2, mat3: 3, mat4: 4 };

/** Its vectors as GLSL ES packs them: wide ones take a row each, pairs share one, and single numbers fill the gaps. */
function countVaryingRows(vertexCode) {
  const sizes = [...vertexCode.matchAll(/^(?:flat |centroid )?out (\w+) \w+;/gm)].flatMap(([, type]) =>
    Array(ROWS[type] ?? 1).fill(Number(type.at(-1)) || 1),
  );
  const wideRows = sizes.filter((size) => size > 2).length + Math.ceil(sizes.filter((size) => size === 2).length / 2);
  return Math.max(wideRows, Math.ceil(sizes.reduce((sum, size) => sum + size, 0) / 4));
}

const countSamplers = (code) =>
  [...code.matchAll(/uniform (?:highp )?[iu]?sampler\w+ ([^;]+);/g)].flatMap(([, names]) => names.split(',')).length;

/** A stage's active uniforms. Arrays and wide ones take a row each, pairs share one, and single numbers fill the gaps. */
function countUniformRows(gl, program, code) {
  const rows = { wide: 0, pairs: 0, numbers: 0 };
  const declared = [...code.matchAll(/uniform [^;]+;/g)].join();
  for (let i = 0; i < gl.getProgramParameter(program, gl.ACTIVE_UNIFORMS); i++) {
    const { name, size, type } = gl.getActiveUniform(program, i);
    if (!new RegExp(`\\b${name.split('[')[0]}\\b`).test(declared)) continue;
    const kind = GL_TYPES.find((each) => gl[each] === type);
    if (!kind) continue;
    const width = Number(kind.at(-1)) || 1;
    const count = size * (kind.includes('MAT') ? width : 1);
    rows.wide += width > 2 || size > 1 ? count : 0;
    rows.pairs += width === 2 && size === 1 ? count : 0;
    rows.numbers += count * width;
  }
  return Math.max(rows.wide + Math.ceil(rows.pairs / 2), Math.ceil(rows.numbers / 4));
}

/**
 * Fails the test if a shader takes more than WebGL2 promises, which the devices that tests run on would let pass. It
 * gives the most that was taken. WebGPU needs no watching: its device has the default limits, and complains past them.
 */
export function holdToLeastLimits() {
  const most = { samplers: 0, varyingRows: 0, uniformRows: 0 };
  const { shaderSource, linkProgram } = WebGL2RenderingContext.prototype;
  vi.spyOn(WebGL2RenderingContext.prototype, 'shaderSource').mockImplementation(function (shader, code) {
    most.samplers = Math.max(most.samplers, countSamplers(code));
    if (code.includes('gl_Position')) most.varyingRows = Math.max(most.varyingRows, countVaryingRows(code));
    shaderSource.call(this, shader, code);
  });
  vi.spyOn(WebGL2RenderingContext.prototype, 'linkProgram').mockImplementation(function (program) {
    linkProgram.call(this, program);
    for (const shader of this.getAttachedShaders(program))
      most.uniformRows = Math.max(most.uniformRows, countUniformRows(this, program, this.getShaderSource(shader)));
  });
  onTestFinished(() => {
    expect(most.uniformRows, 'vectors of uniforms in one stage').toBeLessThanOrEqual(224);
    expect(most.samplers, 'samplers in one stage').toBeLessThanOrEqual(16);
    expect(most.varyingRows, 'vectors of varyings').toBeLessThanOrEqual(15);
  });
  return most;
}
