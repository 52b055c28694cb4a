import type { Color } from '@pellucid/core';
import { BLEND_EQUATIONS, BLEND_FACTORS, blendState, checkChoice, checkOptions, fail } from '@pellucid/core/plugin';
import type { BlendEquation, BlendFactor, BlendState } from '@pellucid/core/plugin';
import { fields } from '@pellucid/core/plugin';

/** In the order of `Output`, so that a preset's index plus one is its Output. */
export const BLEND_PRESETS = ['alpha', 'premultiplied', 'additive', 'multiply', 'screen', 'subtract'] as const;

export type BlendPreset = (typeof BLEND_PRESETS)[number];

/** Raw GL blending of the shader's straight output. */
export interface CustomBlend {
  src: BlendFactor;
  dst: BlendFactor;
  /** 'add' by default. */
  equation?: BlendEquation | undefined;
  /** These three default to the ones for colour. */
  srcAlpha?: BlendFactor | undefined;
  dstAlpha?: BlendFactor | undefined;
  alphaEquation?: BlendEquation | undefined;
  /** RGBA, for the 'constant' factors. */
  constant?: Color | undefined;
}

/** With premultiplied output, this one state is alpha, premultiplied and, given an alpha of 0, additive. */
export const OVER = blendState(['one', 'one minus src alpha']);

/** Lays a fragment behind what has been gathered so far. */
export const UNDER = blendState(['one minus dst alpha', 'one']);

/** Light and filters cover nothing, so they leave the alpha channel as it is. */
const KEEP_ALPHA = ['zero', 'one'] as const;

export const PRESET_STATES: Record<BlendPreset, BlendState> = {
  alpha: OVER,
  premultiplied: OVER,
  additive: OVER,
  multiply: blendState(['dst color', 'one minus src alpha'], KEEP_ALPHA),
  screen: blendState(['one', 'one minus src color'], KEEP_ALPHA),
  subtract: { ...blendState(['one', 'one', 'reverse subtract'], KEEP_ALPHA), overshoots: true },
};

const RGBA = fields.colorWithAlpha([0, 0, 0, 0]);

export function customBlendState(blend: CustomBlend): BlendState {
  const known = ['src', 'dst', 'equation', 'srcAlpha', 'dstAlpha', 'alphaEquation', 'constant'];
  checkOptions('A custom blend', blend, known);
  const { src, dst, equation = 'add', srcAlpha = src, dstAlpha = dst, alphaEquation = equation, constant } = blend;
  for (const [name, factor] of Object.entries({ src, dst, srcAlpha, dstAlpha }))
    checkChoice(name, factor, BLEND_FACTORS);
  for (const [name, value] of Object.entries({ equation, alphaEquation })) checkChoice(name, value, BLEND_EQUATIONS);
  const uses = (kind: string): boolean => src.endsWith(kind) || dst.endsWith(kind);
  if (uses('constant color') && uses('constant alpha')) {
    fail(
      `WebGL forbids src '${src}' with dst '${dst}'. ` +
        'Use the constant colour in both, or the constant alpha in both.',
    );
  }
  const color = constant === undefined ? undefined : Array.from(RGBA.encode(constant) as ArrayLike<number>);
  const addsAlphas = srcAlpha !== 'zero' && !/zero|minus src alpha/.test(dstAlpha) && alphaEquation === 'add';
  // One minus a colour above white is negative.
  const overshoots = addsAlphas || /subtract|minus (src|dst) color/.test([src, dst, equation, alphaEquation].join());
  return { ...blendState([src, dst, equation], [srcAlpha, dstAlpha, alphaEquation], color), overshoots };
}
