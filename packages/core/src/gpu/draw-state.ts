export const BLEND_FACTORS = [
  'zero',
  'one',
  'src color',
  'one minus src color',
  'dst color',
  'one minus dst color',
  'src alpha',
  'one minus src alpha',
  'dst alpha',
  'one minus dst alpha',
  'constant color',
  'one minus constant color',
  'constant alpha',
  'one minus constant alpha',
  'src alpha saturate',
] as const;

export const BLEND_EQUATIONS = ['add', 'subtract', 'reverse subtract', 'min', 'max'] as const;

export type BlendFactor = (typeof BLEND_FACTORS)[number];
export type BlendEquation = (typeof BLEND_EQUATIONS)[number];
export type Comparison = 'less' | 'lequal' | 'equal' | 'gequal' | 'greater' | 'always';

export interface BlendState {
  func: { srcRGB: BlendFactor; dstRGB: BlendFactor; srcAlpha: BlendFactor; dstAlpha: BlendFactor };
  equation: { rgb: BlendEquation; alpha: BlendEquation };
  color: readonly number[];
  /** It can take a colour below 0, or alpha out of 0 to 1. With `hdr`, a second draw then brings them back. */
  overshoots?: boolean;
}

/** Passes where `ref` compares so with the stored count, and counts every fragment, passing or not. */
export interface CountingStencil {
  cmp: Comparison;
  ref: number;
  /** Counts only the fragments that are drawn. */
  onlyDrawn?: boolean;
}

export interface DrawState {
  blend: BlendState | null;
  depthTest: Comparison;
  depthWrite: boolean;
  colorMask: readonly boolean[];
  alphaToCoverage: boolean;
  stencil: CountingStencil | null;
  /** Moves depth away from the camera by this many of the depth buffer's steps: a whole number. */
  depthOffset?: number;
}

export const NO_COLOR = [false, false, false, false];

export const OPAQUE_STATE: DrawState = {
  blend: null,
  depthTest: 'lequal',
  depthWrite: true,
  colorMask: [true, true, true, true],
  alphaToCoverage: false,
  stencil: null,
  depthOffset: 0,
};

export const blendState = (
  [srcRGB, dstRGB, rgb = 'add']: readonly [BlendFactor, BlendFactor, BlendEquation?],
  [srcAlpha, dstAlpha, alpha = 'add']: readonly [BlendFactor, BlendFactor, BlendEquation?] = [srcRGB, dstRGB, rgb],
  color: readonly number[] = [0, 0, 0, 0],
): BlendState => ({ func: { srcRGB, dstRGB, srcAlpha, dstAlpha }, equation: { rgb, alpha }, color });
