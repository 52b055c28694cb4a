import { fail } from '@pellucid/core/plugin';
import { GlslError, type Token } from './tokens.ts';

export type Stage = 'vertex' | 'fragment';

/** Gives the WGSL for GLSL 4.50, or throws a `GlslError` that points at one of the tokens. */
export type Compile = (tokens: Token[], stage: Stage) => string;

interface Handle {
  free(): void;
}

interface Naga {
  parseGlsl(source: string, options: { stage: Stage }): Handle;
  validate(module: Handle): Handle;
  writeWgsl(module: Handle, info: Handle): string;
}

/** Tokens that were written on one line stay on one. `starts` has the first token of each line, counted from 1. */
function layOut(tokens: Token[]): { source: string; starts: Token[] } {
  const starts = [tokens[0], tokens[0]];
  let source = '#version 450';
  tokens.forEach((token, i) => {
    const isNew = token.line !== tokens[i - 1]?.line || token.origin !== tokens[i - 1].origin;
    if (isNew) starts.push(token);
    source += (isNew ? '\n' : ' ') + token.text;
  });
  return { source, starts };
}

/**
 * A report has a title, then numbered lines with marks under them, then perhaps reasons after `=`. Where a function is
 * marked as well as something in it, that is marked last.
 */
function errorIn(report: string, starts: Token[]): GlslError {
  const [first] = report.split(/\n\s*\n(?=error)/);
  const marked = [...first.matchAll(/^\s*(\d+) │.*\n\s+│.*\^/gm)].at(-1) ?? /glsl:(\d+)/.exec(first);
  const reason = [...first.matchAll(/^\s*= (.*)/gm)].at(-1)?.[1] ?? first.split('\n')[0].replace('error: ', '');
  return new GlslError(reason, starts[Number(marked?.[1])]);
}

const PART = /\(&((?:\(\*\w+\)|\w+)(?:\.\w+|\[\w+\])*?(?:\.[xyzw]|\[\w+\]))\)/g;

/** naga passes `v.x` to an `inout` by its address, which WGSL forbids. So it is copied in and out. A call has a line to itself. */
function copyParts(wgsl: string): string {
  let count = 0;
  return wgsl.replace(/^.*\(&.*;$/gm, (line) => {
    let [before, after] = ['', ''];
    const call = line.replace(PART, (_, part) => {
      before += `var part_copy${++count} = ${part}; `;
      after += ` ${part} = part_copy${count};`;
      return `(&part_copy${count})`;
    });
    return before + call + after;
  });
}

function compilerOf(naga: Naga): Compile {
  return (tokens, stage) => {
    const { source, starts } = layOut(tokens);
    const handles: Handle[] = [];
    try {
      handles.push(naga.parseGlsl(source, { stage }));
      handles.push(naga.validate(handles[0]));
      return copyParts(naga.writeWgsl(handles[0], handles[1]));
    } catch (error) {
      throw errorIn((error as Error).message, starts);
    } finally {
      for (const handle of handles) handle.free();
    }
  };
}

let loading: Promise<Compile> | undefined;

/** naga is a chunk of its own, which is fetched when the first engine is made. */
export function loadCompiler(): Promise<Compile> {
  return (loading ??= import('../naga.generated.ts')
    .then(async ({ createNaga }) => compilerOf((await createNaga()) as Naga))
    .catch((cause: Error) => {
      loading = undefined;
      const remedy = 'Check that its script is served, and WebAssembly allowed.';
      return fail(`The shader compiler for WebGPU did not start (${cause.message}). ${remedy}`, cause);
    }));
}
