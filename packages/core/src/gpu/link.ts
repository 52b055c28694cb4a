import { OWN } from '../material/own-names.ts';
import { fail } from '../support/errors.ts';

export interface ProgramSource {
  /** What to call the program in an error. */
  name: string;
  vertex: string;
  fragment: string;
  /** Code that the game wrote, by the source number of its `#line` directive, to quote in an error. */
  quotable?: Record<number, { name: string; code: string }>;
}

/** Every attribute of every shader, by its location. */
export const ATTRIBUTES = [
  'reference',
  'poolAddress',
  'ownPosition',
  'ownUv',
  'ownNormal',
  'ownColor',
  'record0',
  'record1',
  'record2',
  'record3',
];

/** Turns a line of a driver's log, such as "ERROR: 1:7: …", into the game's own file, line number and text. */
function explain(logLine: string, code: string, { quotable }: ProgramSource): string {
  const [, sourceNumber, lineNumber, problem] = /(\d+):(\d+)(?:\(\d+\))?: (.*)/.exec(logLine) ?? [];
  if (!problem) return logLine;
  const source = quotable?.[Number(sourceNumber)] ?? { name: 'generated code', code };
  const text = source.code.split('\n')[Number(lineNumber) - 1] ?? '';
  return `${source.name}, line ${lineNumber}: ${problem}\n  ${lineNumber} | ${text.trim()}`;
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
        (gl.getShaderInfoLog(shader)?.match(/^.*error.*$/gim) ?? []).map((line) => explain(line, code, source)),
      );
      const details = problems.join('\n') || gl.getProgramInfoLog(handle);
      fail(`The shader of ${source.name} does not compile. Correct the GLSL:\n${details?.replaceAll(OWN, '')}`);
    },
    destroy() {
      deleteShaders();
      gl.deleteProgram(handle);
    },
  };
}
