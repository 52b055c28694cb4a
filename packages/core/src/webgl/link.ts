import { type Problem, failToCompile } from '../gpu/compile-error.ts';
import { ATTRIBUTES, type ProgramSource } from '../gpu/program.ts';

/** Reads a line of a driver's log, such as "ERROR: 1:7: …". */
function problemIn(logLine: string, code: string): Problem | string {
  const [, origin, line, text] = /(\d+):(\d+)(?:\(\d+\))?: (.*)/.exec(logLine) ?? [];
  return text ? { text, code, origin: Number(origin), line: Number(line) } : logLine;
}

/** A program that the driver has been given to compile. */
export interface Link {
  readonly handle: WebGLProgram;
  /** Waits for the driver, and throws if it has refused the program. */
  check(): void;
  destroy(): void;
}

export function startLink(gl: WebGL2RenderingContext, source: ProgramSource): Link {
  const handle = gl.createProgram();
  const stages = [source.vertex, source.fragment].map((code, i) => {
    const shader = gl.createShader(i ? gl.FRAGMENT_SHADER : gl.VERTEX_SHADER)!;
    gl.shaderSource(shader, code);
    gl.compileShader(shader);
    gl.attachShader(handle, shader);
    return { shader, code };
  });
  ATTRIBUTES.forEach((name, location) => gl.bindAttribLocation(handle, location, name));
  gl.linkProgram(handle);

  const deleteShaders = (): void => stages.splice(0).forEach(({ shader }) => gl.deleteShader(shader));

  return {
    handle,
    check() {
      if (gl.getProgramParameter(handle, gl.LINK_STATUS)) return deleteShaders();
      const problems = stages.flatMap(({ shader, code }) =>
        (gl.getShaderInfoLog(shader)?.match(/^.*error.*$/gim) ?? []).map((line) => problemIn(line, code)),
      );
      failToCompile(source, problems.length > 0 ? problems : [gl.getProgramInfoLog(handle) ?? '']);
    },
    destroy() {
      deleteShaders();
      gl.deleteProgram(handle);
    },
  };
}
