import type { Plugin } from '@pellucid/core/plugin';
import type { AnimatorComponent } from './clips/animator.ts';
import { type PlaybackApi, addPlayback } from './clips/playback.ts';
import type { MorphComponent, SkinnedComponent } from './deform/components.ts';
import { type DeformApi, addDeformers } from './deform/deformers.ts';
import { type JointComponent, createJoints } from './joints.ts';

export interface AnimationComponents {
  Joint: JointComponent;
  Animator: AnimatorComponent;
  Skinned: SkinnedComponent;
  Morph: MorphComponent;
}

export interface AnimationApi extends PlaybackApi, DeformApi {}

/**
 * Clips, skins and morph targets.
 *
 *     update      clips write into components; a game's systems, added later, may change the pose further
 *     transform   joints get their world matrices, as any entity does
 *     cull        palettes and weights go into the heap, and bounds follow them
 */
export const animation = (): Plugin<AnimationComponents, AnimationApi> => (context) => {
  const joints = createJoints(context);
  const { Animator, api: playback } = addPlayback(context, joints);
  const { Skinned, Morph, api: deform } = addDeformers(context, joints);
  return { components: { Joint: joints.component, Animator, Skinned, Morph }, api: { ...playback, ...deform } };
};
