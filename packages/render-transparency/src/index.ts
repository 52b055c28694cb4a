export { debugViews } from './debug/debug-views.ts';
export { shadows } from './shadows/shadows.ts';
export { leanTransparency, transparency } from './transparency.ts';
export { TECHNIQUES } from './settings.ts';
export { BLEND_PRESETS } from './blending/blend.ts';
export { BLEND_EQUATIONS, BLEND_FACTORS } from '@pellucid/core/plugin';

export type { BlendEquation, BlendFactor } from '@pellucid/core/plugin';
export type { BlendPreset, CustomBlend } from './blending/blend.ts';
export type { TransparencyApi, TransparencyComponents } from './plugin.ts';
export type { DebugView, DebugViewsApi } from './debug/debug-views.ts';
export type { ShadowComponents } from './shadows/shadows.ts';
export type { SortBy } from './queue/depth-sort.ts';
export type { TechniqueName, TransparencyOptions, TransparencySettings } from './settings.ts';
export type { TransparencyStats } from './techniques/technique.ts';
