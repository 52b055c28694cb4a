import { ATTRIBUTES, type PendingProgram, type Program, type ProgramSource } from '../gpu/program.ts';
import type { Command } from './commands.ts';
import type { GlImages } from './images.ts';
import { startLink } from './link.ts';
import { createUniformSetter } from './uniforms.ts';

export interface ProgramParts {
  gl: WebGL2RenderingContext;
  images: GlImages;
  commandFor(attributes: string[]): Command;
  /** The function that destroys each program of the context. */
  live: Set<() => void>;
}

const COMPLETION_STATUS = 0x91b1;

export function startProgram({ gl, images, commandFor, live }: ProgramParts, source: ProgramSource): PendingProgram {
  const link = startLink(gl, source);
  const { handle } = link;
  const destroy = (): void => void (live.delete(destroy) && link.destroy());
  live.add(destroy);

  function finish(): Program {
    try {
      link.check();
    } catch (error) {
      destroy();
      throw error;
    }
    gl.useProgram(handle);
    const uniforms = createUniformSetter(gl, images, handle, source.name);
    const command = commandFor(ATTRIBUTES.filter((name) => gl.getAttribLocation(handle, name) >= 0));
    return {
      isFedBy: uniforms.areIn,
      draw(call) {
        uniforms.set(call.uniforms, call.series);
        command(call);
      },
      destroy,
    };
  }

  return { isCompiled: () => gl.getProgramParameter(handle, COMPLETION_STATUS), finish };
}
