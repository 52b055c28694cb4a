import { FLAT_SHADED, type Feature, TEXTURED, VERTEX_COLORS } from './feature.ts';
import { globalsIn } from './glsl.ts';
import type { MeshPass } from './mesh-pass.ts';
import { type Needs, needsOfPass } from './needs.ts';
import type { Recipe } from './recipe.ts';
import { type Input, OWN_VARYINGS, countVectors } from './varyings.ts';

// Every shader is held to the least that WebGL2 and WebGPU promise, so that what runs for a developer runs for a player.
/** In each stage. */
export const MAX_SAMPLERS = 16;
/** WebGL2 has 15. WebGPU has 16, of which a face's side and a sample mask each take one. */
const MAX_VARYING_VECTORS = 14;

/** A feature as an engine keeps it. */
export interface KeptFeature {
  feature: Feature;
  /** For errors. */
  label: string;
  needs: Needs;
  /** Its bit in `Drawables.features`, or 0 if it has none. */
  bit: number;
  /** The fragment samplers that draws keep free for it, if that is more than it declares. */
  reserved: number;
}

/** All that makes a surface shader, but for how it finds its vertices. */
export interface Contents {
  features: readonly KeptFeature[];
  pass: MeshPass;
  recipe: Recipe | undefined;
  pageCount: number;
}

/** Where a shader keeps what its contents need. */
export interface Layout {
  /** The features' tables are parts of one texture. */
  packsTables: boolean;
  /** The fragment shader works the features' constants out for itself. */
  spillsConstants: boolean;
  inputs: Set<Input>;
  fragmentSamplers: number;
  /** What does not fit, in words. */
  problems: string[];
  /** 0 if all fits. It falls with everything that is left out of what does not. */
  excess: number;
}

/** From the fastest to the one that holds most. */
const WAYS = [
  { packsTables: false, spillsConstants: false },
  { packsTables: true, spillsConstants: false },
  { packsTables: true, spillsConstants: true },
];

const PARSED_VARYINGS = /* @__PURE__ */ OWN_VARYINGS.map(([input, text]) => [input, globalsIn(`${text};`)[0]] as const);

export const bitsOf = (features: readonly KeptFeature[]): number => features.reduce((all, { bit }) => all | bit, 0);

function inputsOf(bits: number, needs: Needs[]): Set<Input> {
  const inputs = new Set<Input>(['look', ...needs.flatMap(({ reads }) => reads)]);
  if (bits & TEXTURED) inputs.add('uv');
  else inputs.delete('maps');
  if (bits & FLAT_SHADED && inputs.has('normal')) inputs.add('position');
  if (bits & VERTEX_COLORS || needs.some(({ changes }) => changes.includes('color'))) inputs.add('color');
  return inputs;
}

const conflictsIn = (features: readonly KeptFeature[]): string[] =>
  features.flatMap(({ feature: { excludes = [] }, label }) =>
    features.flatMap((other) => (excludes.includes(other.feature.name!) ? [`${label} and ${other.label} apart`] : [])),
  );

function layOutAs(way: (typeof WAYS)[number], { features, pass, recipe, pageCount }: Contents): Layout {
  const needs = [...features.map((kept) => kept.needs), ...needsOfPass(pass), ...(recipe ? [recipe.needs] : [])];
  const all = <Key extends keyof Needs>(key: Key): Needs[Key][number][] => needs.flatMap((own) => [...own[key]]);
  const count = (samplers: string[], tables: string[]): number =>
    new Set([...samplers, ...(way.packsTables && tables.length > 0 ? ['packed tables'] : tables)]).size;

  const inputs = inputsOf(bitsOf(features), needs);
  const spilled = way.spillsConstants ? all('constants').map(({ name }) => name) : [];
  if (spilled.length > 0) inputs.add('owner');
  const varyings = [
    ...PARSED_VARYINGS.flatMap(([input, varying]) => (inputs.has(input) ? [varying] : [])),
    ...all('varyings'),
    ...(way.spillsConstants ? [] : all('constants')),
  ];
  const vectors = countVectors(varyings);
  const vertexSamplers = count(['records', 'pool', ...all('vertexSamplers')], all('vertexTables'));
  const fragmentSamplers = pageCount + count(all('fragmentSamplers'), [...all('fragmentTables'), ...spilled]);

  const problems = conflictsIn(features);
  let excess = problems.length;
  function check(what: string, needed: number, most: number, weight = needed): void {
    if (needed <= most) return;
    problems.push(`${needed} ${what}, of the ${most} that every device has`);
    excess += weight;
  }
  check('samplers in the vertex shader', vertexSamplers, MAX_SAMPLERS);
  check('samplers in the fragment shader', fragmentSamplers, MAX_SAMPLERS);
  check('vectors of varyings', vectors, MAX_VARYING_VECTORS, varyings.length);
  return { ...way, inputs, fragmentSamplers, problems, excess };
}

/** The fastest layout that fits, or else the one that comes nearest. */
export function layOut(contents: Contents): Layout {
  let best = layOutAs(WAYS[0], contents);
  for (let i = 1; i < WAYS.length && best.excess > 0; i++) {
    const next = layOutAs(WAYS[i], contents);
    if (next.excess < best.excess) best = next;
  }
  return best;
}

/** For a mesh that does not fit even by itself: the features to leave out, of which the last added go first. */
export function surplusOf(contents: Contents): KeptFeature[] {
  const passCode = [contents.pass.head, contents.pass.early, contents.pass.main].join();
  let { features } = contents;
  let { excess } = layOut(contents);
  for (const kept of [...features].reverse()) {
    if (excess === 0) break;
    if ([...kept.needs.varyings, ...kept.needs.constants].some(({ name }) => passCode.includes(name))) continue;
    const others = features.filter((other) => other !== kept);
    const without = layOut({ ...contents, features: others }).excess;
    if (without < excess) [features, excess] = [others, without];
  }
  return contents.features.filter((kept) => !features.includes(kept));
}
