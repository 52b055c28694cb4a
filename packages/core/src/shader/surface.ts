import type { DrawState } from '../gpu/draw-state.ts';
import type { ProgramSource } from '../gpu/program.ts';
import { PRELUDE } from './common.ts';
import { BUILT_IN_FEATURES, type Feature, VERTEX_COLORS } from './feature.ts';
import { fragmentShader } from './fragment.ts';
import type { Recipe } from './recipe.ts';
import { SAMPLING } from './sampling.ts';
import { declareVaryings } from './varyings.ts';
import { vertexShader } from './vertex.ts';

/** One way of drawing meshes: the ending of the surface shader, and the state that goes with it. */
export interface MeshPass {
  /** What to call it in errors. */
  name: string;
  /** GLSL declarations, the outputs among them. By default, `out vec4 fragColor;`. */
  head?: string;
  /** GLSL that runs before any discard, so that it may take derivatives. */
  early?: string;
  /** GLSL that writes the outputs from `color` and `s`. By default, `fragColor = color;`. */
  main?: string;
  /** Leaves out light, fog and `color`, for a pass that needs only the surface's shape. */
  unshaded?: boolean;
  /** Overrides each entity's own state. */
  state?: Partial<DrawState>;
}

export interface ShaderVariant {
  pass: MeshPass;
  addressing: number;
  /** A bit for each feature. */
  features: number;
  pageCount: number;
  recipe: Recipe | undefined;
}

type Hook = Exclude<keyof Feature, 'uniforms' | 'varyings' | 'defines' | 'lightsFirst'>;

export interface ShaderParts extends ShaderVariant {
  hook(name: Hook): string;
  material: { vertex: string; fragment: string };
}

const SHAPE_HOOKS: Hook[] = ['fragmentHead', 'surface', 'coverage'];
const SHADING_HOOKS: Hook[] = ['shadow', 'light', 'atmosphere', 'output'];

/** Gives a game's code a source number of its own, so that a compiler's errors count its lines. */
const numbered = (code: string | undefined, source: number): string =>
  code ? `#line 1 ${source}\n${code}\n#line 1 9` : '';

export function surfaceSource(variant: ShaderVariant, allFeatures: readonly Feature[]): ProgramSource {
  const { pass, recipe, pageCount } = variant;
  const features = allFeatures.filter((_, bit) => variant.features & (1 << bit));
  const defines = Object.entries(BUILT_IN_FEATURES).flatMap(([name, bit]) => (variant.features & bit ? [name] : []));
  defines.push(`PAGES ${pageCount}`, ...(pass.unshaded ? [] : ['SHADED']));
  const changesColor = recipe?.vertex || features.some(({ vertex }) => vertex?.includes('.color'));
  if (variant.features & VERTEX_COLORS || changesColor) defines.push('VARYING_COLOR');
  const varyings = features.flatMap((feature) => feature.varyings ?? []);
  const lighting = [...features].sort((a, b) => Number(!a.lightsFirst) - Number(!b.lightsFirst));
  const parts: ShaderParts = {
    ...variant,
    hook: (name) =>
      (name === 'light' ? lighting : features)
        .map((feature) => feature[name] && (name.endsWith('Head') ? feature[name] : `{\n${feature[name]}\n}`))
        .join('\n'),
    material: { vertex: numbered(recipe?.vertex, 1), fragment: numbered(recipe?.fragment, 2) },
  };
  const hooks = [...SHAPE_HOOKS, ...(pass.unshaded ? [] : SHADING_HOOKS)].map(parts.hook);
  const added = [...defines, ...hooks, pass.head, pass.early, pass.main, recipe?.fragment].join('\n');
  const fragmentDefines = [...defines, ...features.flatMap((feature) => feature.defines ?? [])];
  if (/\.alpha\s*[-+]?=[^=]/.test(parts.hook('surface') + recipe?.fragment)) fragmentDefines.push('REPLACES_ALPHA');
  // Not every compiler drops what is worked out and never read.
  if (/alphasOfTexels|mipLevel|sampleTexture/.test(added)) fragmentDefines.push('READS_FOOTPRINT');
  const header = (direction: 'in' | 'out'): string =>
    [
      '#version 300 es',
      ...(direction === 'in' ? fragmentDefines : defines).map((define) => `#define ${define}`),
      PRELUDE,
      declareVaryings(direction, added, varyings),
      SAMPLING,
      recipe?.declarations,
    ].join('\n');

  return {
    name: recipe?.name ?? `the pass '${pass.name}'`,
    vertex: header('out') + vertexShader(parts),
    fragment: header('in') + fragmentShader(parts),
    quotable: recipe && {
      1: { name: 'vertex', code: recipe.vertex },
      2: { name: 'fragment', code: recipe.fragment },
      9: { name: 'the call of displace(inout Vertex) or surface(inout Surface)', code: '' },
    },
  };
}
