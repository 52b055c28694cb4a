export { debugViews } from './debug/debug-views.ts';
export { shadows } from './shadows/shadows.ts';
export { volumes } from './volumes/volumes.ts';
export { leanTransparency, transparency } from './transparency.ts';
export { TECHNIQUES } from './techniques/contract.ts';
export { BLEND_PRESETS } from './blending/blend.ts';
export { BLEND_EQUATIONS, BLEND_FACTORS } from '@pellucid/core/plugin';

export type { BlendEquation, BlendFactor } from '@pellucid/core/plugin';
export type { BlendPreset, CustomBlend } from './blending/blend.ts';
export type { LeanTransparencyComponents, TransparencyApi } from './wiring.ts';
export type { TransparencyComponents } from './transparency.ts';
export type { DebugView, DebugViewsApi } from './debug/debug-views.ts';
export type { ShadowComponents } from './shadows/components.ts';
export type { VolumeComponents } from './volumes/volumes.ts';
export type { SortBy } from './queue/depth-sort.ts';
export type { TransparencyOptions, TransparencySettings } from './techniques/settings.ts';
export type { TechniqueName, TransparencyStats } from './techniques/contract.ts';
