import type { Layer } from './mixer.ts';

/** An object, so that passing the fraction allocates nothing. */
export interface Tick {
  dt: number;
}

/** Moves a layer's time on, and its fade. Tells whether it does not loop, and has run into an end. */
export function advance(layer: Layer, { dt }: Tick): boolean {
  if (layer.weight < 1) layer.weight = Math.min(layer.weight + dt / layer.fadeSeconds, 1);
  // Steps that add up to a fade's length may fall short of it by their rounding.
  if (layer.weight > 1 - 1e-9) layer.weight = 1;
  const { clip, speed } = layer;
  if (!clip) return false;
  const { duration } = clip;
  // Times are stored as 32-bit floats, and a step that lands on a key must not fall just before it.
  const moved = Math.fround(layer.time + speed * dt);
  const time = Math.abs(moved) < Infinity ? moved : 0;
  if (layer.loops) {
    layer.time = duration > 0 ? time - Math.floor(time / duration) * duration : 0;
    return false;
  }
  layer.time = Math.min(Math.max(time, 0), duration);
  return speed > 0 ? time >= duration : speed < 0 && time <= 0;
}
