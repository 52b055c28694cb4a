import { FRAGMENT_HOOKS, type Feature, type Hook, type SurfaceChange, type SurfaceInput } from './feature.ts';
import { type Global, globalsIn, tokensOf } from './glsl.ts';
import type { MeshPass } from './mesh-pass.ts';

/** What a feature, a pass or a material takes of a shader's room. Samplers and tables go by their names. */
export interface Needs {
  reads: readonly SurfaceInput[];
  changes: readonly SurfaceChange[];
  varyings: Global[];
  constants: Global[];
  vertexSamplers: string[];
  fragmentSamplers: string[];
  vertexTables: string[];
  fragmentTables: string[];
}

/** The words that show that code reads an input. A member has its dot. */
const SIGNS: Record<SurfaceInput, string[]> = {
  position: ['vFromEye', 'vPosition', '.position', '.toCamera', 'lightReaching', 'mapNormal'],
  localPosition: ['vLocalPosition', '.localPosition'],
  origin: ['vOrigin', '.origin'],
  depth: ['vDepth'],
  normal: ['vNormal', '.normal'],
  uv: ['vUv', '.uv'],
  entity: ['vEntity'],
  secondParameter: ['vSecondParameter'],
  maps: ['vMapUvs', 'vMapTangent'],
  footprint: ['alphasOfTexels', '.mipLevel', 'sampleTexture'],
};

export function readsOf(fragmentCode: string): SurfaceInput[] {
  const words = new Set(tokensOf(fragmentCode).map((token, i, all) => (all[i - 1] === '.' ? `.${token}` : token)));
  return (Object.keys(SIGNS) as SurfaceInput[]).filter((input) => SIGNS[input].some((sign) => words.has(sign)));
}

function changesOf({ vertex = '', displaced = '', surface = '' }: Feature): SurfaceChange[] {
  const changes: SurfaceChange[] = [];
  if (tokensOf(`${vertex}\n${displaced}`).includes('color')) changes.push('color');
  const assigns = tokensOf(surface).some(
    (token, i, all) => all[i - 1] === 'alpha' && ['=', '+=', '-='].includes(token),
  );
  return assigns ? [...changes, 'alpha'] : changes;
}

const codeAt = (feature: Feature, hooks: readonly Hook[]): string => hooks.map((hook) => feature[hook]).join('\n');
const parsed = (declarations: readonly string[] = []): Global[] => globalsIn(`${declarations.join(';')};`);

/** Those that are declared for it, and any that it declares in its own head. */
const samplersIn = (declared: readonly string[] | undefined, head = ''): string[] =>
  [...parsed(declared), ...globalsIn(head)]
    .filter(({ type }) => type.includes('sampler'))
    .flatMap(({ name, length }) => Array.from({ length }, (_, i) => (i > 0 ? `${name}[${i}]` : name)));

export function needsOfFeature(feature: Feature): Needs {
  const { reads, changes = reads ? [] : changesOf(feature), vertexHead = '' } = feature;
  return {
    reads: reads ?? readsOf(codeAt(feature, FRAGMENT_HOOKS)),
    changes,
    varyings: [...parsed(feature.varyings), ...globalsIn(vertexHead).filter((it) => it.qualifiers.includes('out'))],
    constants: parsed(feature.constants?.map((constant) => `flat ${constant}`)),
    vertexSamplers: samplersIn(feature.vertexSamplers, vertexHead),
    fragmentSamplers: samplersIn(feature.fragmentSamplers, feature.fragmentHead),
    vertexTables: Object.keys(feature.vertexTables ?? {}),
    fragmentTables: Object.keys(feature.fragmentTables ?? {}),
  };
}

const ofPasses = new WeakMap<MeshPass, Needs[]>();

/** Its own, and those of its features. */
export function needsOfPass(pass: MeshPass): Needs[] {
  const { head = '', early = '', main = '', features = [] } = pass;
  if (!ofPasses.has(pass))
    ofPasses.set(pass, [{ fragmentHead: head, output: `${early}\n${main}` }, ...features].map(needsOfFeature));
  return ofPasses.get(pass)!;
}
