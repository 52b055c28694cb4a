/** A program that is linked already, with the inputs that regl is to set. */
export interface LinkedProgram {
  handle: WebGLProgram;
  uniforms: WebGLActiveInfo[];
  attributes: WebGLActiveInfo[];
}

export interface Facade {
  gl: WebGLRenderingContext;
  /** Runs `createCommand`, giving regl `program` in place of the one that it would compile. */
  adopt<Command>(program: LinkedProgram, createCommand: () => Command): Command;
}

export const CORE_EXTENSIONS = ['angle_instanced_arrays', 'oes_element_index_uint', 'ext_blend_minmax'];

const COMPILER_CALLS = ['createShader', 'shaderSource', 'compileShader', 'attachShader', 'linkProgram', 'deleteShader'];

/**
 * Dresses a WebGL2 context as the WebGL1 one that regl expects. regl owns the buffers and issues the draws; programs
 * are linked for it, because its unchecked build swallows shader errors and it cannot set array samplers. The facade
 * has no `canvas`, which keeps regl's own handling of a lost context switched off.
 */
export function createFacade(gl: WebGL2RenderingContext): Facade {
  const facade: Record<string, unknown> = {};
  for (const key in gl) {
    const member = gl[key as keyof WebGL2RenderingContext];
    if (key !== 'canvas') facade[key] = typeof member === 'function' ? member.bind(gl) : member;
  }
  for (const name of COMPILER_CALLS) facade[name] = (): object => ({});

  const instancing = {
    drawArraysInstancedANGLE: facade.drawArraysInstanced,
    drawElementsInstancedANGLE: facade.drawElementsInstanced,
    vertexAttribDivisorANGLE: facade.vertexAttribDivisor,
  };
  let adopted: LinkedProgram;
  Object.assign(facade, {
    getExtension: (name: string) => (CORE_EXTENSIONS.includes(name) ? instancing : null),
    // regl zeroes every constant attribute, which no draw of ours reads and a host's might.
    vertexAttrib4f() {},
    // WebGL1 has no attributes of 32-bit integers, so one of that type can only be meant as integers.
    vertexAttribPointer(
      index: number,
      size: number,
      type: number,
      normalized: boolean,
      stride: number,
      offset: number,
    ) {
      if (type === gl.UNSIGNED_INT) gl.vertexAttribIPointer(index, size, type, stride, offset);
      else gl.vertexAttribPointer(index, size, type, normalized, stride, offset);
    },
    createProgram: () => adopted.handle,
    getActiveUniform: (_: WebGLProgram, index: number) => adopted.uniforms[index],
    getActiveAttrib: (_: WebGLProgram, index: number) => adopted.attributes[index],
    getProgramParameter: (_: WebGLProgram, name: number) =>
      (name === gl.ACTIVE_UNIFORMS ? adopted.uniforms : adopted.attributes).length,
  });

  return {
    gl: facade as unknown as WebGLRenderingContext,
    adopt(program, createCommand) {
      adopted = program;
      return createCommand();
    },
  };
}
