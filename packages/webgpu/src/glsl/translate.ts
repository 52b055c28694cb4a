import { type ProgramSource, failToCompile } from '@pellucid/core/backend';
import type { Compile, Stage } from './compiler.ts';
import { DIALECT, TO_CLIP_SPACE } from './dialect.ts';
import { MENDING_GLSL, mend } from './mends.ts';
import { type Macros, preprocess } from './preprocess.ts';
import { declareSampler, isSampler, splitSamplers } from './samplers.ts';
import { keepShortCircuits } from './short-circuits.ts';
import { GlslError, tokenize } from './tokens.ts';
import { declarationOf } from './types.ts';
import { type Member, createUniformBlock } from './uniform-block.ts';
import { type Unit, type Variable, parseUnit } from './unit.ts';
import { packVaryings } from './varyings.ts';

/** A sampler uniform. Its texture is at `binding`, and its sampler, if a stage filters it, at the next. */
export interface SamplerBinding extends Variable {
  binding: number;
  readBy: Stage[];
  filteredBy: Stage[];
}

/** A program in WGSL, and what it must be given. Its uniform block is at binding 0. */
export interface Translation extends Record<Stage, string> {
  members: Member[];
  words: number;
  samplers: SamplerBinding[];
  /** By location. */
  attributes: string[];
  outputs: Variable[];
  pragmas: string[];
}

interface Shader extends Unit {
  stage: Stage;
  filtered: Set<string>;
  pragmas: string[];
}

const STAGES = ['vertex', 'fragment'] as const;

/** GLSL samples wherever it likes, and WGSL refuses that unless told. */
const DIRECTIVES = 'diagnostic(off, derivative_uniformity);\n';

const having = ({ variables }: Unit, storage: Variable['storage']): Variable[] =>
  variables.filter((variable) => variable.storage === storage);

const numbersOf = (unit: Unit): Variable[] => having(unit, 'uniform').filter(({ type }) => !isSampler(type));
const samplersOf = (unit: Unit): Variable[] => having(unit, 'uniform').filter(({ type }) => isSampler(type));

function read(source: ProgramSource, stage: Stage, mends: boolean): Shader {
  const macros: Macros = new Map();
  const before = preprocess(DIALECT[stage] + (mends ? MENDING_GLSL : ''), macros).tokens;
  const { tokens, pragmas } = preprocess(source[stage], macros);
  const unit = parseUnit([...before, ...(mends ? mend(tokens) : tokens)], ({ origin }) =>
    Boolean(source.quotable?.[origin]?.code),
  );
  keepShortCircuits(unit.statements);
  return { ...unit, stage, pragmas, filtered: splitSamplers(unit.statements, samplersOf(unit)) };
}

function bindSamplers(shaders: Shader[]): SamplerBinding[] {
  const distinct = new Map(shaders.flatMap(samplersOf).map((variable) => [variable.name, variable]));
  const stagesWhere = (test: (shader: Shader) => boolean): Stage[] => shaders.filter(test).map(({ stage }) => stage);
  return [...distinct.values()].map((variable, i) => ({
    ...variable,
    binding: 1 + i * 2,
    readBy: stagesWhere((shader) => samplersOf(shader).some(({ name }) => name === variable.name)),
    filteredBy: stagesWhere(({ filtered }) => filtered.has(variable.name)),
  }));
}

/**
 * The engine's GLSL ES 3.00 becomes the GLSL 4.50 that naga reads, and naga makes the WGSL:
 *
 *     preprocess ▶ drop what main cannot reach ▶ split samplers ▶ declare it all anew, around a new main ▶ naga
 */
function attempt(source: ProgramSource, compile: Compile, mends: boolean): Translation {
  function within<Result>(stage: Stage, work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof GlslError)) throw error;
      const { message: text, at } = error;
      return failToCompile(source, [at?.line ? { ...at, text, code: source[stage] } : text]);
    }
  }

  const shaders = STAGES.map((stage) => within(stage, () => read(source, stage, mends)));
  const [vertex, fragment] = shaders;
  const block = within('vertex', () => createUniformBlock(shaders.flatMap(numbersOf)));
  const varyings = within('fragment', () => packVaryings(having(fragment, 'in'), having(vertex, 'out')));
  const samplers = bindSamplers(shaders);
  const [attributes, outputs] = [
    having(vertex, 'in').map((it, location) => ({ ...it, location })),
    having(fragment, 'out'),
  ];

  function write(shader: Shader): string {
    const { stage, statements } = shader;
    const direction = stage === 'vertex' ? 'out' : 'in';
    const [uniforms, passed] = [block.glslFor(numbersOf(shader)), varyings(direction)];
    const head = [
      uniforms.head,
      passed.head,
      ...having(shader, direction).map(declarationOf),
      ...(stage === 'vertex' ? attributes : outputs).map(
        (variable) => `layout(location = ${variable.location}) ${variable.storage} ${declarationOf(variable)}`,
      ),
      ...samplers
        .filter(({ readBy }) => readBy.includes(stage))
        .map((sampler) => declareSampler(sampler, sampler.binding, sampler.filteredBy.includes(stage))),
    ];
    const body =
      stage === 'vertex' ? `shader_main(); ${passed.copies} ${TO_CLIP_SPACE}` : `${passed.copies} shader_main();`;
    const main = `void main() { ${uniforms.start} ${body} }`;
    const tokens = [tokenize(head.join(' ')), ...statements.map((statement) => statement.tokens), tokenize(main)];
    return DIRECTIVES + within(stage, () => compile(tokens.flat(), stage));
  }

  const [vertexCode, fragmentCode] = shaders.map(write);
  // A name may have been counted as reached because a local variable has it too.
  const fields = new Set(
    (vertexCode + fragmentCode).match(/(?<=\bglobal(_\d+)?\.)\w+/g)?.map((it) => it.replace(/^packed_|_$/g, '')),
  );
  return {
    vertex: vertexCode,
    fragment: fragmentCode,
    members: block.members.filter(({ name }) => fields.has(name.replace(/_+$/, '').replace(/__+/g, '_'))),
    words: block.words,
    samplers,
    attributes: attributes.map(({ name }) => name),
    outputs,
    pragmas: fragment.pragmas,
  };
}

/** Mending makes clumsier code, so only a shader that naga refuses gets it. A mistake of the game's is refused both times. */
export function translate(source: ProgramSource, compile: Compile): Translation {
  try {
    return attempt(source, compile, false);
  } catch (plain) {
    try {
      return attempt(source, compile, true);
    } catch (mended) {
      const [first, second] = [plain, mended].map((error) => /.*line \d+:/.exec(String(error))?.[0]);
      throw first === second || !second ? plain : mended;
    }
  }
}
