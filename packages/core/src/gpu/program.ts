import type { Command, DrawCall } from './commands.ts';
import type { Images } from './images.ts';
import { ATTRIBUTES, type ProgramSource, link } from './link.ts';
import { createUniformSetter } from './uniforms.ts';

export interface Program {
  draw(call: DrawCall): void;
  destroy(): void;
}

export function createProgram(
  gl: WebGL2RenderingContext,
  images: Images,
  commandFor: (attributes: string[]) => Command,
  source: ProgramSource,
): Program {
  const handle = link(gl, source);
  gl.useProgram(handle);
  const setUniforms = createUniformSetter(gl, images, handle, source.name);
  const command = commandFor(ATTRIBUTES.filter((name) => gl.getAttribLocation(handle, name) >= 0));
  return {
    draw(call) {
      setUniforms(call.uniforms);
      command(call);
    },
    destroy: () => gl.deleteProgram(handle),
  };
}
