import type { ProgramSource } from '../gpu/program.ts';
import { tableGlsl } from '../gpu/table-glsl.ts';
import { PRELUDE } from './common.ts';
import { BUILT_IN_FEATURES, type Feature, type Hook } from './feature.ts';
import { fragmentShader } from './fragment.ts';
import { type Contents, type Layout, bitsOf } from './layout.ts';
import type { ShaderParts } from './parts.ts';
import { SAMPLING } from './sampling.ts';
import { declareVaryings } from './varyings.ts';
import { vertexShader } from './vertex.ts';

/** Gives a game's code a source number of its own, so that a compiler's errors count its lines. */
const numbered = (code: string | undefined, source: number): string =>
  code ? `#line 1 ${source}\n${code}\n#line 1 9` : '';

/** Keeps the order, but holds each feature back until those that it comes `after` have gone. Undefined if they wait for each other. */
export function inHookOrder(features: readonly Feature[]): Feature[] | undefined {
  const waiting = [...features];
  const ordered: Feature[] = [];
  const isFree = ({ after = [] }: Feature): boolean => !waiting.some(({ name }) => after.includes(name!));
  while (waiting.some(isFree)) ordered.push(...waiting.splice(waiting.findIndex(isFree), 1));
  return waiting.length === 0 ? ordered : undefined;
}

const tablesOf = (features: Feature[], stage: 'vertexTables' | 'fragmentTables'): string[] =>
  features.flatMap((feature) => Object.keys(feature[stage] ?? {}));

const declareSamplers = (features: Feature[], stage: 'vertexSamplers' | 'fragmentSamplers'): string =>
  Array.from(new Set(features.flatMap((feature) => feature[stage] ?? [])), (text) => `uniform ${text};`).join('\n');

/** For each stage: what it declares for the features, and the statements that give their constants a value. */
function declarationsOf(features: Feature[], { inputs, packsTables, spillsConstants }: Layout) {
  const constants = features.flatMap((feature) => feature.constants ?? []);
  const declared = constants.map((constant) => constant.slice(0, constant.indexOf('=')).trim());
  const assignments = constants.map((constant) => `${constant.slice(constant.indexOf(' '))};`).join('\n');
  const spillers = spillsConstants ? features.filter((feature) => feature.constants) : [];
  const varyings = [
    ...features.flatMap((feature) => feature.varyings ?? []),
    ...(spillsConstants ? [] : declared.map((text) => `flat ${text}`)),
  ];
  const variables = spillsConstants ? declared.map((text) => `${text};`).join('\n') : '';
  const fragmentTables = [...tablesOf(features, 'fragmentTables'), ...tablesOf(spillers, 'vertexTables')];
  return {
    vertex: [
      declareVaryings('out', inputs, varyings),
      variables,
      tableGlsl('fetch', tablesOf(features, 'vertexTables'), packsTables),
      declareSamplers(features, 'vertexSamplers'),
    ],
    fragment: [
      declareVaryings('in', inputs, varyings),
      variables,
      fragmentTables.length > 0 ? tableGlsl('readTable', fragmentTables, packsTables) : '',
      declareSamplers(features, 'fragmentSamplers'),
    ],
    constants: {
      vertex: assignments,
      fragment:
        spillers.length > 0
          ? `#define fetch readTable\n#define fetchRaw readTableRaw\n{ int entity = vOwner;\n${assignments} }\n#undef fetch\n#undef fetchRaw`
          : '',
    },
  };
}

/** The one place where declarations become a program. */
export function surfaceSource(contents: Contents, layout: Layout, addressing: number): ProgramSource {
  const { pass, recipe, pageCount } = contents;
  const features = [...inHookOrder(contents.features.map(({ feature }) => feature))!, ...(pass.features ?? [])];
  const lighting = [...features].sort((a, b) => Number(!a.lightsFirst) - Number(!b.lightsFirst));
  const declarations = declarationsOf(features, layout);
  const parts: ShaderParts = {
    pass,
    addressing,
    pageCount,
    hook: (name: Hook) =>
      (name === 'light' ? lighting : features)
        .map((feature) => feature[name] && (name.endsWith('Head') ? feature[name] : `{\n${feature[name]}\n}`))
        .join('\n'),
    constants: declarations.constants,
    material: { vertex: numbered(recipe?.vertex, 1), fragment: numbered(recipe?.fragment, 2) },
  };

  const bits = bitsOf(contents.features);
  const defines = Object.entries(BUILT_IN_FEATURES).flatMap(([name, bit]) => (bits & bit ? [name] : []));
  defines.push(`PAGES ${pageCount}`, ...(pass.unshaded ? [] : ['SHADED']));
  if (layout.inputs.has('color')) defines.push('VARYING_COLOR');
  const fragmentDefines = [...defines, ...features.flatMap((feature) => feature.defines ?? [])];
  if ([...contents.features, recipe].some((part) => part?.needs.changes.includes('alpha')))
    fragmentDefines.push('REPLACES_ALPHA');
  // Not every compiler drops what is worked out and never read.
  if (layout.inputs.has('footprint')) fragmentDefines.push('READS_FOOTPRINT');

  const header = (stage: 'vertex' | 'fragment'): string =>
    [
      '#version 300 es',
      ...(stage === 'fragment' ? fragmentDefines : defines).map((define) => `#define ${define}`),
      PRELUDE,
      ...declarations[stage],
      SAMPLING,
      recipe?.declarations[stage],
    ].join('\n');
  return {
    name: recipe?.name ?? `the pass '${pass.name}'`,
    vertex: header('vertex') + vertexShader(parts),
    fragment: header('fragment') + fragmentShader(parts),
    quotable: recipe && {
      1: { name: 'vertex', code: recipe.vertex },
      2: { name: 'fragment', code: recipe.fragment },
      9: { name: 'the call of displace(inout Vertex) or surface(inout Surface)', code: '' },
    },
  };
}
