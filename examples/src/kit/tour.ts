import type { Engine } from '@pellucid/core';
import { mix } from './color.ts';
import { TURN } from './motion.ts';
import type { Orbit } from './orbit.ts';

/** A place for an orbit camera, and how many seconds it takes to get there. */
export type Stop = Pick<Orbit, 'target' | 'distance' | 'yaw' | 'pitch' | 'span'> & { seconds: number };

export interface Tour {
  /** Whether it goes on from each stop to the next. */
  isOn: boolean;
  /** Glides from wherever the camera is. */
  goTo(stop: Stop, seconds?: number): void;
}

/** Takes a camera round its stops, until the visitor takes hold of it. */
export function createTour(engine: Pick<Engine, 'addSystem'>, element: HTMLElement, orbit: Orbit, stops: Stop[]): Tour {
  let leg: { from: Orbit; to: Stop; seconds: number; elapsed: number } | undefined;
  let last = stops[0];

  function goTo(to: Stop, seconds = to.seconds): void {
    // The shorter way round.
    orbit.yaw -= Math.round((orbit.yaw - to.yaw) / TURN) * TURN;
    leg = { from: { ...orbit }, to, seconds, elapsed: 0 };
    last = to;
  }

  function letGo(): void {
    tour.isOn = false;
    leg = undefined;
  }

  const tour: Tour = { isOn: true, goTo };
  element.addEventListener('pointerdown', letGo);
  element.addEventListener('wheel', letGo, { passive: true });
  engine.addSystem('update', function moveAlongTour(_, dt) {
    if (!leg && tour.isOn) goTo(stops[(stops.indexOf(last) + 1) % stops.length]);
    if (!leg) return;
    const { from, to, seconds } = leg;
    const share = Math.min((leg.elapsed += dt) / seconds, 1);
    const eased = share * share * (3 - 2 * share);
    orbit.target = mix(from.target, to.target, eased);
    for (const key of ['distance', 'yaw', 'pitch', 'span'] as const)
      orbit[key] = from[key] + (to[key] - from[key]) * eased;
    orbit.zoom = from.zoom ** (1 - eased);
    if (share === 1) leg = undefined;
  });
  return tour;
}
