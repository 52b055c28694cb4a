import type { GameEngine } from './engine.ts';
import { GLADE_RADIUS } from './level.ts';
import type { Props } from './props.ts';

/** Makes an emitter of sparks that fly every way, slow down and drift up. It waits for a `rate` or a `burst`. */
export function addSparks(engine: GameEngine, props: Props, color: number[], speed: number): number {
  const sparks = props.halo({}, color);
  engine.set(sparks, {
    Emitter: {
      rate: 0,
      lifetime: [0.9, 1.5],
      spread: Math.PI,
      speed: [speed * 0.5, speed * 1.6],
      drag: 1.5,
      gravity: [0, 1, 0],
      size: [0.36, 0.2],
      opacity: [1, 1, 0],
    },
  });
  return sparks;
}

export function addFireflies(engine: GameEngine, props: Props): void {
  const reach = GLADE_RADIUS + 5;
  engine.set(props.halo({ position: [0, 1.5, 0] }, [0.75, 1, 0.45]), {
    Emitter: {
      rate: 22,
      age: 8,
      seed: 5,
      lifetime: [4, 8],
      shape: 'box',
      radius: [reach, 0.9, reach],
      spread: Math.PI,
      speed: [0.1, 0.4],
      size: 0.26,
      opacity: [0, 1, 0.1, 1, 0.2, 1, 0],
    },
  });
}
