import { type EmitterComponent, Shape } from './component.ts';

/** What each of a particle's throws decides. */
// prettier-ignore
export const Die = {
  place: 0, heading: 3, lifetime: 5, speed: 6, outwardSpeed: 7, size: 8, roll: 9, spin: 10, chance: 11,
} as const;

/** From 0 up to 1. */
export const dice = new Float64Array(12);

function scramble(bits: number): number {
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

/** A particle's throws depend on its number alone, so those that are skipped leave the others as they were. */
export function throwDice(seed: number, series: number, serial: number): void {
  const start = scramble(scramble(scramble(seed) ^ series) + serial);
  for (let i = 0; i < dice.length; i++) dice[i] = (scramble(start + Math.imul(i + 1, 0x9e3779b1)) >>> 8) / 2 ** 24;
}

/** A position and a velocity, in the emitter's own axes. */
export const launch = new Float64Array(6);

/** Evenly over the shape, and moving outward from its middle. */
function place(Emitter: EmitterComponent, entity: number): void {
  const shape = Emitter.shape[entity];
  const isFlat = shape === Shape.disc || shape === Shape.ring;
  const height = isFlat ? 0 : dice[Die.place] * 2 - 1;
  const around = dice[Die.place + 1] * 2 * Math.PI;
  const width = Math.sqrt(1 - height * height);
  const isBox = shape === Shape.box;
  const { radius } = Emitter;
  const isPoint = shape === Shape.point;
  const x = (isBox ? dice[Die.place + 1] * 2 - 1 : width * Math.cos(around)) * (isPoint ? 1 : radius.x[entity]);
  const y = height * (isPoint ? 1 : radius.y[entity]);
  const z = (isBox ? dice[Die.place + 2] * 2 - 1 : width * Math.sin(around)) * (isPoint ? 1 : radius.z[entity]);

  const depth = dice[Die.place + 2];
  const out = isPoint ? 0 : shape === Shape.sphere ? Math.cbrt(depth) : shape === Shape.disc ? Math.sqrt(depth) : 1;
  const { min, max } = Emitter.outwardSpeed;
  const speed = min[entity] + (max[entity] - min[entity]) * dice[Die.outwardSpeed];
  const perUnit = speed / (Math.sqrt(x * x + y * y + z * z) + 1e-30);
  launch[0] = x * out;
  launch[1] = y * out;
  launch[2] = z * out;
  launch[3] = x * perUnit;
  launch[4] = y * perUnit;
  launch[5] = z * perUnit;
}

/** Evenly over a cap of the sphere. The two axes across the direction are those of Duff and others (2017). */
function head(Emitter: EmitterComponent, entity: number): void {
  const { direction, speed } = Emitter;
  const length = Math.sqrt(direction.x[entity] ** 2 + direction.y[entity] ** 2 + direction.z[entity] ** 2) + 1e-30;
  const x = direction.x[entity] / length;
  const y = direction.y[entity] / length;
  const z = direction.z[entity] / length;
  const along = 1 - dice[Die.heading] * (1 - Math.cos(Emitter.spread[entity]));
  const aside = Math.sqrt(Math.max(1 - along * along, 0));
  const first = aside * Math.cos(dice[Die.heading + 1] * 2 * Math.PI);
  const second = aside * Math.sin(dice[Die.heading + 1] * 2 * Math.PI);
  const sign = z < 0 ? -1 : 1;
  const a = -1 / (sign + z);
  const b = x * y * a;
  const own = speed.min[entity] + (speed.max[entity] - speed.min[entity]) * dice[Die.speed];
  launch[3] += own * (x * along + (1 + sign * x * x * a) * first + b * second);
  launch[4] += own * (y * along + sign * b * first + (sign + y * y * a) * second);
  launch[5] += own * (z * along - sign * x * first - y * second);
}

/** Fills `launch` from the dice. */
export function aim(Emitter: EmitterComponent, entity: number): void {
  place(Emitter, entity);
  head(Emitter, entity);
}
