import type { Table } from '../gpu/table.ts';
import type { Uniforms } from '../gpu/uniforms.ts';

/**
 * What fragment code can read of the vertices. 'position' stands for `s.toCamera` too, 'depth' for `vDepth`, 'entity'
 * for `vEntity`, 'maps' for the coordinates of maps, and 'footprint' for `s.mipLevel` and `sampleTexture`.
 */
export type SurfaceInput =
  | 'position'
  | 'localPosition'
  | 'origin'
  | 'depth'
  | 'normal'
  | 'uv'
  | 'entity'
  | 'secondParameter'
  | 'maps'
  | 'footprint';

/** 'color' is that of `vertex`. 'alpha' says that the `surface` hook assigns to `s.alpha`, and does not only scale it. */
export type SurfaceChange = 'color' | 'alpha';

/**
 * A piece of the one surface shader. A draw is compiled with just the features that its entities need, so a feature
 * costs nothing until it is used; but entities without it may share that draw, and must come out unchanged.
 * Its strings are GLSL. The hooks run in the order in which they stand here.
 */
export interface Feature {
  /** What errors and other features call it. */
  name?: string;
  /** At each hook it runs after the features of these names. Otherwise features run in the order of their adding. */
  after?: readonly string[];
  /** It lights surfaces, so its `light` hook runs before those of the others. */
  lightsFirst?: boolean;
  /** The features that cannot be in one shader with it. Meshes that have them go in other draws. */
  excludes?: readonly string[];

  /** All that its fragment code reads. If this is left out, its code is searched for that, and for what it `changes`. */
  reads?: readonly SurfaceInput[];
  changes?: readonly SurfaceChange[];
  uniforms?: Uniforms;
  /** By name: the tables that it reads with `fetch` and `fetchRaw`. They share one sampler where samplers are short. */
  vertexTables?: Readonly<Record<string, Table>>;
  /** The same for the fragment shader, which reads them with `readTable` and `readTableRaw`. */
  fragmentTables?: Readonly<Record<string, Table>>;
  /** Declarations without `uniform`, such as 'sampler2D noise'. Features that name the same one share it. */
  vertexSamplers?: readonly string[];
  fragmentSamplers?: readonly string[];
  /** Declarations without `in` or `out`, such as 'vec3 vAnchor'. */
  varyings?: readonly string[];
  /**
   * Values that follow from `entity` and its `vertexTables` alone, such as 'vec4 vGlow = fetch(glows, entity)'. They are
   * flat varyings where there is room for that, and are otherwise worked out in the fragment shader.
   */
  constants?: readonly string[];
  /** Names that are defined before any fragment code, for the `#ifdef`s of features that come earlier. */
  defines?: readonly string[];

  vertexHead?: string;
  fragmentHead?: string;

  /** @internal May change `entity`, by which features find their data, from `drawable`, the id in the queue. */
  identify?: string;
  /** May change `basis` and `vertex.origin`, the two parts of the world matrix. */
  place?: string;
  /** Has `entity` and `vertex`, before a material displaces it. */
  vertex?: string;
  /** Has the vertex as a material has left it. */
  displaced?: string;
  /** May change `fromEye`, where the vertex is drawn, measured from the uniform `eyeOrigin`. */
  project?: string;
  /** @internal May change `gl_Position` and `vDepth`. */
  projected?: string;

  /** Fills in `s`, the Surface, before a material does. */
  surface?: string;
  /** May discard, or set `s.opacity`, which is how much the fragment covers. This is the last hook of a pass that needs no colour. */
  coverage?: string;
  /** May set `s.shade` and `s.shadedLight`. */
  shadow?: string;
  light?: string;
  atmosphere?: string;
  /** May change `color`, which starts as the opaque `vec4(s.color, 1)`. */
  output?: string;
}

/**
 * A feature that only fetches or passes on a few numbers stays in a shader once it has been needed. Otherwise each mix
 * of such features that came into view would be compiled, and each would stall a frame.
 */
export const isCheap = ({ coverage, shadow, light, atmosphere, output }: Feature): boolean =>
  !(coverage || shadow || light || atmosphere || output);

/** Whether an `unshaded` pass has it. */
export const showsInShape = ({ place, surface, coverage, ...rest }: Feature): boolean =>
  Boolean(place || surface || coverage) || isCheap(rest);

export const VERTEX_HOOKS = ['vertexHead', 'identify', 'place', 'vertex', 'displaced', 'project', 'projected'] as const;
export const FRAGMENT_HOOKS = [
  'fragmentHead',
  'surface',
  'coverage',
  'shadow',
  'light',
  'atmosphere',
  'output',
] as const;

export type Hook = (typeof VERTEX_HOOKS)[number] | (typeof FRAGMENT_HOOKS)[number];

/** The features that the shader itself knows, by their bits. */
export const LIT = 1;
export const TEXTURED = 2;
export const VERTEX_COLORS = 4;
export const FLAT_SHADED = 8;
export const LINEAR_OUTPUT = 16;

export const BUILT_IN_FEATURES = { LIT, TEXTURED, VERTEX_COLORS, FLAT_SHADED, LINEAR_OUTPUT };
