import type { Clip, TrackOptions } from '@pellucid/animation';
import { TURN, angles } from '../kit/motion.ts';
import type { GameEngine } from './engine.ts';
import { JOINTS, type JointName } from './hero-body.ts';

const KEYS = 16;

/** Over one loop of `phase`: how far the chest rises, and each joint's degrees about x, y and z. */
type Pose = (phase: number) => { lift: number; turns: Record<JointName, [number, number?, number?]> };

const idle: Pose = (phase) => ({
  lift: 0.015 * Math.sin(phase * 2),
  turns: {
    chest: [0, 0, 2 * Math.sin(phase)],
    hem: [2 * Math.sin(phase * 2), 0, 3 * Math.cos(phase)],
    head: [0, 35 * Math.sin(phase), 4 * Math.sin(phase)],
    tip: [-18, 0, 10 * Math.cos(phase)],
    leftLeg: [0, 0, 4],
    rightLeg: [0, 0, -4],
    freeArm: [5 * Math.sin(phase * 2)],
    staffArm: [2 * Math.cos(phase * 2)],
  },
});

const walk: Pose = (phase) => ({
  lift: 0.04 * Math.cos(phase * 2),
  turns: {
    chest: [9, 8 * Math.sin(phase)],
    hem: [14 + 6 * Math.sin(phase * 2), 0, 6 * Math.cos(phase)],
    head: [-6, -8 * Math.sin(phase)],
    tip: [-35 + 14 * Math.sin(phase * 2)],
    leftLeg: [42 * Math.sin(phase)],
    rightLeg: [-42 * Math.sin(phase)],
    freeArm: [50 * Math.sin(phase)],
    staffArm: [-8 - 10 * Math.sin(phase)],
  },
});

function record(engine: GameEngine, seconds: number, pose: Pose): Clip {
  const times = Array.from({ length: KEYS + 1 }, (_, key) => (key / KEYS) * seconds);
  const poses = times.map((time) => pose((time / seconds) * TURN));
  const tracks = (Object.keys(JOINTS) as JointName[]).map((joint): TrackOptions => {
    return { joint, property: 'rotation', times, values: poses.flatMap(({ turns }) => angles(...turns[joint])) };
  });
  const heights = poses.map(({ lift }) => JOINTS.chest.pivot[1] + lift);
  tracks.push({ joint: 'chest', property: 'Transform.position.y', times, values: heights });
  return engine.createClip({ tracks });
}

/** Returns the function that suits the gait to a speed, in units a second. */
export function createGait(engine: GameEngine, hero: number): (speed: number) => void {
  const [standing, walking] = [record(engine, 5, idle), record(engine, 1, walk)];
  let playing = standing;
  engine.play(hero, playing);

  return (speed) => {
    const wanted = speed > 0.1 ? walking : standing;
    if (wanted !== playing) engine.play(hero, (playing = wanted), { fade: 0.2 });
    engine.components.Animator.speed[hero] = playing === walking ? 0.5 + speed * 0.33 : 1;
  };
}
