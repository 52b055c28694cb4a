export { animation } from './animation.ts';

export type { Clip, ClipOptions } from './clips/clip.ts';
export type { PlayOptions } from './clips/playback.ts';
export type { TrackOptions } from './clips/track.ts';
export type { MorphTarget, MorphTargets } from './deform/morph-targets.ts';
export type { Skin, SkinOptions } from './deform/skin.ts';
export type { AnimationApi, AnimationComponents } from './animation.ts';
