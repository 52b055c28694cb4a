import type { EmitterComponent } from './component.ts';

/** Offsets into the numbers of a particle, which start with its position. */
export const VELOCITY = 3;
/** From 0 at birth to 1 at death. */
export const LIFE = 6;
export const LIFETIME = 7;
export const SIZE_FACTOR = 8;
export const ROLL = 9;
export const SPIN_FACTOR = 10;
/** From 0 to 1. It picks a colour and a frame. */
export const CHANCE = 11;
export const STRIDE = 12;

/** A life that rounding has left just short of its end is over, so that it ends in the same frame at any frame rate. */
export const DEATH = 1 - 1e-9;

/** One emitter's particles, and how far it has come. */
export interface Swarm {
  /** In the order of birth, which settles ties in drawing. */
  particles: Float64Array;
  count: number;
  readonly seed: number;
  /** The emitter's, to more digits than its store has. */
  age: number;
  /** How many particles `rate` and `perDistance` have called for so far, with a fraction. */
  streamed: number;
  /** How many the bursts have, and `emit`. */
  burst: number;
  emitted: number;
  /** The age at the last burst; −1 before the first. */
  lastBurst: number;
  wasEmitting: boolean;
  /** The rows of the emitter's world matrix when time last passed. */
  readonly lastRows: Float64Array;
}

export const createSwarm = (seed: number, rows: Float64Array): Swarm => ({
  particles: new Float64Array(0),
  count: 0,
  seed,
  age: 0,
  streamed: 0,
  burst: 0,
  emitted: 0,
  lastBurst: -1,
  wasEmitting: false,
  lastRows: rows.slice(),
});

/**
 * A flight under gravity and drag has a closed form, so that one long step ends where many short ones do:
 *
 *     position += velocity × coast + gravity × fall
 *     velocity  = velocity × kept  + gravity × coast
 *
 * Hot code passes its fractions in objects, since a call that is not inlined allocates each that it takes or returns.
 */
export const flight = { seconds: 0.5, kept: 0.5, coast: 0.5, fall: 0.5 };

/** Works out the rest of `flight` from its seconds. */
export function planFlight(Emitter: EmitterComponent, entity: number): void {
  const { seconds } = flight;
  const drag = Emitter.drag[entity];
  const lost = drag * seconds;
  const isSlight = lost < 1e-4;
  flight.kept = Math.exp(-lost);
  flight.coast = isSlight ? seconds * (1 - lost / 2 + (lost * lost) / 6) : (1 - flight.kept) / drag;
  flight.fall = isSlight ? seconds * seconds * (1 / 2 - lost / 6) : (seconds - flight.coast) / drag;
}

/** Moves the living on by `dt`, and closes the gaps that the dead leave. */
export function advance(swarm: Swarm, Emitter: EmitterComponent, entity: number, dt: number): void {
  flight.seconds = dt;
  planFlight(Emitter, entity);
  const { kept, coast, fall } = flight;
  const gravityX = Emitter.gravity.x[entity];
  const gravityY = Emitter.gravity.y[entity];
  const gravityZ = Emitter.gravity.z[entity];
  const p = swarm.particles;
  let to = 0;
  for (let from = 0, end = swarm.count * STRIDE; from < end; from += STRIDE) {
    const lifetime = p[from + LIFETIME];
    const life = p[from + LIFE] + dt / lifetime;
    if (!(life < DEATH)) continue;
    const x = p[from + VELOCITY];
    const y = p[from + VELOCITY + 1];
    const z = p[from + VELOCITY + 2];
    p[to] = p[from] + x * coast + gravityX * fall;
    p[to + 1] = p[from + 1] + y * coast + gravityY * fall;
    p[to + 2] = p[from + 2] + z * coast + gravityZ * fall;
    p[to + VELOCITY] = x * kept + gravityX * coast;
    p[to + VELOCITY + 1] = y * kept + gravityY * coast;
    p[to + VELOCITY + 2] = z * kept + gravityZ * coast;
    p[to + LIFE] = life;
    p[to + LIFETIME] = lifetime;
    p[to + SIZE_FACTOR] = p[from + SIZE_FACTOR];
    p[to + ROLL] = p[from + ROLL];
    p[to + SPIN_FACTOR] = p[from + SPIN_FACTOR];
    p[to + CHANCE] = p[from + CHANCE];
    to += STRIDE;
  }
  swarm.count = to / STRIDE;
}
