import type { Uniforms } from '../gpu/uniforms.ts';

/**
 * A piece of the one surface shader. A draw is compiled with just the features that its entities need, so a feature
 * costs nothing until it is used; but entities without it may share that draw, and must come out unchanged.
 * Its strings are GLSL. The hooks run in the order in which they stand here.
 */
export interface Feature {
  uniforms?: Uniforms;
  /** @internal Names that the fragment shader's own code tests with `#ifdef`. */
  defines?: readonly string[];
  /** It lights surfaces, so its `light` hook runs before those of features that were added earlier. */
  lightsFirst?: boolean;
  /** Declarations without `in` or `out`, such as 'flat vec4 vGlow'. */
  varyings?: readonly string[];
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

export const MAX_FEATURES = 32;

/** The features that the shader itself knows, by their bits. */
export const LIT = 1;
export const TEXTURED = 2;
export const VERTEX_COLORS = 4;
export const FLAT_SHADED = 8;
export const LINEAR_OUTPUT = 16;
export const BUILT_IN_FEATURES = { LIT, TEXTURED, VERTEX_COLORS, FLAT_SHADED, LINEAR_OUTPUT };
