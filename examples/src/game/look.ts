import type { ShadowedEngine } from '../kit/shadowed-engine.ts';
import type { Round } from './rules.ts';

/** Brings some entities in line with the round. `time` runs on when the round stands still. */
export type Look = (round: Round, dt: number, time: number) => void;

/** Moves a value toward a goal, at the same pace whatever the frame rate. */
export const ease = (value: number, goal: number, rate: number, dt: number): number =>
  Math.abs(goal - value) < 0.002 ? goal : goal + (value - goal) * Math.exp(-rate * dt);

export function place({ components }: ShadowedEngine, entity: number, x: number, y: number, z: number): void {
  const { position } = components.Transform;
  position.x[entity] = x;
  position.y[entity] = y;
  position.z[entity] = z;
}

export function resize({ components }: ShadowedEngine, entity: number, size: number): void {
  const { scale } = components.Transform;
  scale.x[entity] = scale.y[entity] = scale.z[entity] = size;
}

/** Turns an upright entity toward a heading, the short way round. */
export function turnToward({ components }: ShadowedEngine, entity: number, heading: number, dt: number): void {
  const { rotation } = components.Transform;
  const now = 2 * Math.atan2(rotation.y[entity], rotation.w[entity]);
  const next = now + ease(0, Math.atan2(Math.sin(heading - now), Math.cos(heading - now)), 12, dt);
  rotation.y[entity] = Math.sin(next / 2);
  rotation.w[entity] = Math.cos(next / 2);
}
