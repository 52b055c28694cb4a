import { expect, onTestFinished, vi } from 'vitest';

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

/**
 * Fails the test if a shader takes more than WebGL2 promises, which the devices that tests run on would let pass. It
 * gives the most that was taken. WebGPU needs no watching: its device has the default limits, and complains past them.
 */
export function holdToLeastLimits() {
  const most = { samplers: 0, varyingRows: 0 };
  const { shaderSource } = WebGL2RenderingContext.prototype;
  vi.spyOn(WebGL2RenderingContext.prototype, 'shaderSource').mockImplementation(function (shader, code) {
    most.samplers = Math.max(most.samplers, countSamplers(code));
    if (code.includes('gl_Position')) most.varyingRows = Math.max(most.varyingRows, countVaryingRows(code));
    shaderSource.call(this, shader, code);
  });
  onTestFinished(() => {
    expect(most.samplers, 'samplers in one stage').toBeLessThanOrEqual(16);
    expect(most.varyingRows, 'vectors of varyings').toBeLessThanOrEqual(15);
  });
  return most;
}
