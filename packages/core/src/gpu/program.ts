import type { Command, DrawCall } from './commands.ts';
import type { Images } from './images.ts';
import { ATTRIBUTES, type ProgramSource, startLink } from './link.ts';
import { type Uniforms, createUniformSetter } from './uniforms.ts';

export interface Program {
  /** Whether each uniform that it reads has a value in one of these. */
  isFedBy(sources: (Uniforms | undefined)[]): boolean;
  draw(call: DrawCall): void;
  destroy(): void;
}

export interface PendingProgram {
  /** Whether `finish` would not have to wait. It needs KHR_parallel_shader_compile. */
  isCompiled(): boolean;
  /** If the program does not compile, this throws and leaves nothing behind. */
  finish(): Program;
  destroy(): void;
}

export interface ProgramParts {
  gl: WebGL2RenderingContext;
  images: Images;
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

  return { isCompiled: () => gl.getProgramParameter(handle, COMPLETION_STATUS), finish, destroy };
}
