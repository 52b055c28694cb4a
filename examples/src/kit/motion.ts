import type { Engine } from '@pellucid/core';
import { quat } from 'gl-matrix';

export const TURN = 2 * Math.PI;

/** A rotation from degrees about x, then y, then z. */
export const angles = (x: number, y = 0, z = 0): number[] => Array.from(quat.fromEuler([0, 0, 0, 1], x, y, z));

/** A point on a level circle about the y axis. */
export const onCircle = (turns: number, radius: number, y = 0): number[] => [
  Math.sin(turns * TURN) * radius,
  y,
  Math.cos(turns * TURN) * radius,
];

/** Calls `update` every frame with the seconds since the first. */
export function animate(engine: Pick<Engine, 'addSystem'>, update: (time: number) => void): void {
  let time = 0;
  engine.addSystem('update', (_, dt) => update((time += dt)));
}
