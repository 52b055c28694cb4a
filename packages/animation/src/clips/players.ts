import type { PluginContext, ResourceKind, Store } from '@pellucid/core/plugin';
import { hasComponent } from 'bitecs';
import type { Joints } from '../joints.ts';
import { watchTurnover } from '../support/turnover.ts';
import type { AnimatorComponent } from './animator.ts';
import type { Clip, ClipData } from './clip.ts';
import { type Tick, advance } from './clock.ts';
import { type Mixer, addLayer, applyMixer, createMixer, entityOf, topOf } from './mixer.ts';

export type ClipListener = (root: number, clip: Clip) => void;

/** What is kept beside an Animator. It is made again from the component, but for a fade under way and `onEnd`. */
interface Player {
  readonly mixer: Mixer;
  readonly since: number;
  onEnd: ClipListener | undefined;
}

export interface Players {
  readonly listeners: Set<ClipListener>;
  /** Has the pose as it is written into the player, so that a fade can start from it. */
  settle(root: number): void;
  /** Fades to what the Animator now says. */
  restart(root: number, fadeSeconds: number, onEnd?: ClipListener): void;
}

const NO_TIME: Tick = { dt: 0 };

export function createPlayers(
  { engine, warn, onDispose }: PluginContext,
  store: Store<AnimatorComponent>,
  clips: ResourceKind<ClipData, Clip>,
  joints: Joints,
): Players {
  const Animator = store.component;
  const turnover = watchTurnover(engine.world, store);
  const players = new Map<number, Player>();
  const listeners = new Set<ClipListener>();
  const ended: [root: number, clip: Clip, onEnd: ClipListener | undefined][] = [];
  const tick: Tick = { dt: 0.5 };
  let sweptAt = -1;
  onDispose(turnover.stop);

  function playerOf(root: number): Player {
    const now = turnover.now();
    const known = players.get(root);
    if (known && !turnover.hasChangedSince(root, known.since)) return known;
    return players.set(root, { mixer: createMixer(root), since: now, onEnd: undefined }).get(root)!;
  }

  function warnOfWhatIsMissing(mixer: Mixer): void {
    const layer = topOf(mixer);
    layer.clip?.tracks.forEach(({ joint, property }, i) => {
      const { label } = layer.clip!;
      const entity = entityOf(mixer, layer, i);
      if (entity && hasComponent(engine.world, entity, property.component)) return;
      const fault = entity
        ? `entity ${entity} has no ${property.componentName}. Give it one`
        : `no Joint under entity ${mixer.root} is named '${joint}'. Play it on the root of the model that it was made for`;
      warn(`clip ${label}`, `Not all of ${label} plays: ${fault}.`);
    });
  }

  /** Returns whether the clip has just ended. */
  function run({ mixer }: Player, step: Tick): boolean {
    const { root, layers } = mixer;
    const top = topOf(mixer);
    top.time = Animator.time[root];
    top.speed = Animator.paused[root] ? 0 : Animator.speed[root];
    top.loops = Animator.loop[root] !== 0;
    for (let i = 0; i < layers.length - 1; i++) advance(layers[i], step);
    const hasEnded = advance(top, step);
    Animator.time[root] = top.time;
    applyMixer(mixer, joints);
    return hasEnded;
  }

  function restart(root: number, fadeSeconds: number, onEnd?: ClipListener): void {
    const player = playerOf(root);
    player.onEnd = onEnd;
    addLayer(player.mixer, clips.get(Animator.clip[root]), fadeSeconds);
    run(player, NO_TIME);
    warnOfWhatIsMissing(player.mixer);
  }

  /** The Animator may have come from `set`, a copy or a snapshot, or have lost its clip. */
  function follow(root: number): Player {
    const player = playerOf(root);
    if (topOf(player.mixer).clip !== clips.get(Animator.clip[root])) restart(root, 0);
    return player;
  }

  /** Listeners run last, since they may play, spawn and despawn. One that throws stops no other. */
  function announce(): void {
    const errors: unknown[] = [];
    const now = turnover.now();
    for (const [root, clip, onEnd] of ended.splice(0)) {
      for (const listener of [onEnd, ...listeners]) {
        try {
          if (!turnover.hasChangedSince(root, now)) listener?.(root, clip);
        } catch (error) {
          errors.push(error);
        }
      }
    }
    if (errors.length > 0) throw errors[0];
  }

  const forgetIfGone = (_: Player, root: number): unknown => store.present[root] || players.delete(root);

  engine.addSystem('update', function playClips(_, dt) {
    if (sweptAt !== turnover.now()) players.forEach(forgetIfGone);
    sweptAt = turnover.now();
    tick.dt = dt;
    for (let root = 0, left = store.count; left > 0; left--) {
      root = store.present.indexOf(1, root + 1);
      const player = follow(root);
      if (!run(player, tick)) continue;
      Animator.paused[root] = 1;
      ended.push([root, topOf(player.mixer).clip!.handle!, player.onEnd]);
    }
    if (ended.length > 0) announce();
  });

  return { listeners, restart, settle: (root) => void (store.present[root] && run(follow(root), NO_TIME)) };
}
