import { ATTRIBUTES } from '../gpu/program.ts';

export interface Facade {
  gl: WebGLRenderingContext;
  /** Runs `createCommand`, making regl believe that the program it compiles has these attributes and no uniforms. */
  withAttributes<Command>(names: string[], createCommand: () => Command): Command;
}

export const CORE_EXTENSIONS = ['angle_instanced_arrays', 'oes_element_index_uint', 'ext_blend_minmax'];

/** Besides those about programs and textures: regl would zero a host's constant attributes, and eat its errors. */
const IGNORED_CALLS = /(Shader|Program|Texture)$|^(shaderSource|texImage2D|vertexAttrib4f|getError)$/;

/**
 * Dresses a WebGL2 context as the WebGL1 one that regl expects. regl owns the buffers, sets the state and issues the
 * draws. Programs and textures are kept from it, since it knows no array textures and swallows shader errors. The facade
 * has no `canvas`, which keeps regl's own handling of a lost context switched off.
 */
export function createFacade(gl: WebGL2RenderingContext): Facade {
  const facade: Record<string, unknown> = {};
  for (const key in gl) {
    const member = gl[key as keyof WebGL2RenderingContext];
    if (IGNORED_CALLS.test(key)) facade[key] = (): object => ({});
    else if (key !== 'canvas') facade[key] = typeof member === 'function' ? member.bind(gl) : member;
  }

  const instancing = {
    drawArraysInstancedANGLE: facade.drawArraysInstanced,
    drawElementsInstancedANGLE: facade.drawElementsInstanced,
    vertexAttribDivisorANGLE: facade.vertexAttribDivisor,
  };
  let attributes: string[] = [];
  Object.assign(facade, {
    getExtension: (name: string) => (CORE_EXTENSIONS.includes(name) ? instancing : null),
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
    getProgramParameter: (_: unknown, name: number) => (name === gl.ACTIVE_ATTRIBUTES ? attributes.length : 0),
    getActiveAttrib: (_: unknown, index: number) => ({ name: attributes[index], type: gl.FLOAT_VEC4 }),
    getAttribLocation: (_: unknown, name: string) => ATTRIBUTES.indexOf(name),
  });

  return {
    gl: facade as unknown as WebGLRenderingContext,
    withAttributes(names, createCommand) {
      attributes = names;
      return createCommand();
    },
  };
}
