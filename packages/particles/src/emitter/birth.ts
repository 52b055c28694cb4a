import { type Group, grown } from '@pellucid/core/plugin';
import { type EmitterComponent, Space } from './component.ts';
import { Die, aim, dice, launch, throwDice } from './launch.ts';
import { CHANCE, DEATH, LIFE, LIFETIME, ROLL, SIZE_FACTOR, SPIN_FACTOR, STRIDE, VELOCITY } from './swarm.ts';
import { type Swarm, flight, planFlight } from './swarm.ts';

/** One emitter in one frame. */
export interface Turn {
  Emitter: EmitterComponent;
  entity: number;
  swarm: Swarm;
  /** Of its world matrix, at the end of the frame. */
  rows: Float64Array;
  dt: number;
  /** How long before the end of the frame the next particle is born. */
  ago: number;
}

const pick = ({ min, max }: Group<'min' | 'max'>, entity: number, die: number): number =>
  min[entity] + (max[entity] - min[entity]) * dice[die];

const atBirth = new Float64Array(12);

/** The emitter is taken to have moved evenly since the last frame, so a fast one leaves a line and not clumps. */
function launchInWorld({ Emitter, entity, swarm, rows, dt, ago }: Turn, at: number): void {
  const { particles: p, lastRows } = swarm;
  const back = dt > 0 ? ago / dt : 0;
  const inherited = dt > 0 ? Emitter.inheritVelocity[entity] / dt : 0;
  const m = atBirth;
  for (let i = 0; i < 12; i++) m[i] = rows[i] + (lastRows[i] - rows[i]) * back;
  for (let k = 0, row = 0; k < 3; k++, row += 4) {
    const carried = (rows[row + 3] - lastRows[row + 3]) * inherited;
    p[at + k] = m[row] * launch[0] + m[row + 1] * launch[1] + m[row + 2] * launch[2] + m[row + 3];
    p[at + VELOCITY + k] = m[row] * launch[3] + m[row + 1] * launch[4] + m[row + 2] * launch[5] + carried;
  }
}

/** Adds a particle as it is at the end of the frame, unless it is dead by then. */
export function bear(turn: Turn, series: number, serial: number): void {
  const { Emitter, entity, swarm, ago } = turn;
  throwDice(swarm.seed, series, serial);
  const lifetime = pick(Emitter.lifetime, entity, Die.lifetime);
  if (!(lifetime > 0 && ago / lifetime < DEATH)) return;
  const at = swarm.count++ * STRIDE;
  if (at + STRIDE > swarm.particles.length) swarm.particles = grown(swarm.particles, at * 1.25 + STRIDE);
  const p = swarm.particles;
  p[at + LIFE] = ago / lifetime;
  p[at + LIFETIME] = lifetime;
  p[at + SIZE_FACTOR] = pick(Emitter.sizeFactor, entity, Die.size);
  p[at + ROLL] = pick(Emitter.roll, entity, Die.roll);
  p[at + SPIN_FACTOR] = pick(Emitter.spinFactor, entity, Die.spin);
  p[at + CHANCE] = dice[Die.chance];

  aim(Emitter, entity);
  if (Emitter.space[entity] === Space.local) p.set(launch, at);
  else launchInWorld(turn, at);

  flight.seconds = ago;
  planFlight(Emitter, entity);
  const { gravity } = Emitter;
  for (let k = 0; k < 3; k++) {
    const pull = (k === 0 ? gravity.x : k === 1 ? gravity.y : gravity.z)[entity];
    p[at + k] += p[at + VELOCITY + k] * flight.coast + pull * flight.fall;
    p[at + VELOCITY + k] = p[at + VELOCITY + k] * flight.kept + pull * flight.coast;
  }
}
