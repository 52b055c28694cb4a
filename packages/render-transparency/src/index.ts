export { leanTransparency } from './lean-transparency.ts';
export { transparency } from './transparency.ts';
export { BLEND_PRESETS } from './blending/blend.ts';
export { BLEND_EQUATIONS, BLEND_FACTORS } from '@pellucid/core/plugin';

export type { BlendEquation, BlendFactor } from '@pellucid/core/plugin';
export type { BlendPreset, CustomBlend } from './blending/blend.ts';
export type { TransparencyApi, TransparencyComponents } from './lean-transparency.ts';
export type { SortBy } from './queue/depth-sort.ts';
export type { TechniqueName, TransparencyOptions, TransparencySettings } from './settings.ts';
export type { TransparencyStats } from './techniques/technique.ts';
