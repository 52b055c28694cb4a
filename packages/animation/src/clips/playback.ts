import type { Engine } from '@pellucid/core';
import { type PluginContext, checkOptions, createResourceKind, fail, show } from '@pellucid/core/plugin';
import type { Joints } from '../joints.ts';
import { type AnimatorComponent, animatorDefinition } from './animator.ts';
import { type Clip, type ClipData, type ClipOptions, createClipData } from './clip.ts';
import { type ClipListener, createPlayers } from './players.ts';
import { createPropertyFinder } from './properties.ts';

export interface PlayOptions {
  /** True by default. A clip that does not loop holds its last pose. */
  loop?: boolean | undefined;
  /** 1 by default; a negative speed runs backward. */
  speed?: number | undefined;
  /** Where to start, in seconds. By default 0, or the end for a clip that runs backward once. */
  time?: number | undefined;
  /** The seconds over which it takes over from what was playing, or from the rest pose. */
  fade?: number | undefined;
  /** Called when a clip that does not loop reaches its end. */
  onEnd?: ClipListener | undefined;
}

export interface PlaybackApi {
  createClip(options: ClipOptions): Clip;
  /** Starts a clip on an entity and the joints under it, in place of any that it had. */
  play(root: number, clip: Clip, options?: PlayOptions): void;
  /** Jumps to a time in the clip that is playing, and poses the joints at once. */
  seek(root: number, time: number): void;
  /** Returns the joints to their rest pose, and leaves them to the game. */
  stopClip(root: number, options?: Pick<PlayOptions, 'fade'>): void;
  /** Hears of every clip that reaches its end without looping. Returns the function that removes the listener. */
  onClipEnd(listener: ClipListener): () => void;
}

function checkFade(owner: string, fade: number): void {
  if (!(Number.isFinite(fade) && fade >= 0)) fail(`The fade of ${owner} is ${show(fade)}. Give seconds, 0 or more.`);
}

function checkListener(owner: string, listener: unknown): void {
  if (typeof listener !== 'function') fail(`${owner} must be a function of (root, clip), not ${show(listener)}.`);
}

export function addPlayback(context: PluginContext, joints: Joints): { Animator: AnimatorComponent; api: PlaybackApi } {
  const engine = context.engine as unknown as Engine<{ Animator: AnimatorComponent }>;
  const clips = createResourceKind<ClipData, Clip>(context, 'clip', "engine.createClip(), or a model's clips");
  const store = context.defineComponent(animatorDefinition(clips.field));
  const Animator = store.component;
  const players = createPlayers(context, store, clips, joints);
  const findProperty = createPropertyFinder(engine.components);
  clips.follow(() => Animator.clip);

  /** Throws if there is no such entity. */
  const checkRoot = (root: number): void => engine.set(root, {});

  const api: PlaybackApi = {
    createClip(options) {
      const data = createClipData(options, findProperty);
      return (data.handle = clips.add(data, { name: data.name, duration: data.duration }, () => {}));
    },
    play(root, clip, options = {}) {
      checkRoot(root);
      if (!clip || typeof clip !== 'object') {
        fail(
          `play() takes a clip, not ${show(clip)}. Find one in model.clips, which is empty if the model ` +
            'was loaded before engine.use(animation()), or make one with engine.createClip().',
        );
      }
      checkOptions('play()', options, ['loop', 'speed', 'time', 'fade', 'onEnd']);
      const { loop = true, speed = 1, time = speed < 0 && !loop ? clip.duration : 0, fade = 0, onEnd } = options;
      checkFade('play()', fade);
      if (onEnd !== undefined) checkListener('onEnd', onEnd);
      players.settle(root);
      engine.set(root, { Animator: { clip, time, speed, loop, paused: false } });
      players.restart(root, fade, onEnd);
    },
    seek(root, time) {
      checkRoot(root);
      if (!store.present[root] || !Animator.clip[root])
        fail(`Entity ${root} has no clip to seek in. Call play() first.`);
      engine.set(root, { Animator: { time: time ?? NaN } });
      players.settle(root);
    },
    stopClip(root, options = {}) {
      checkRoot(root);
      checkOptions('stopClip()', options, ['fade']);
      const { fade = 0 } = options;
      checkFade('stopClip()', fade);
      if (!store.present[root] || !Animator.clip[root]) return;
      players.settle(root);
      engine.set(root, { Animator: { clip: null, time: 0 } });
      players.restart(root, fade);
    },
    onClipEnd(listener) {
      checkListener("onClipEnd()'s listener", listener);
      players.listeners.add(listener);
      return () => void players.listeners.delete(listener);
    },
  };
  return { Animator, api };
}
