import { type Turn, bear } from './birth.ts';
import { type EmitterComponent, MAX_PARTICLES, MAX_RATE } from './component.ts';
import { type Swarm, advance, createSwarm } from './swarm.ts';

/** Each is numbered on its own, so that one does not change the particles of another. */
const Series = { stream: 0, burst: 1, emit: 2 } as const;

/** A count or a time that rounding has left just short has been reached. */
const ROUNDING = 1e-7;
const MIN_INTERVAL = 1e-3;
/** A frame tries no more births than this many times the limit, however long it is. */
const MAX_TRIES = 16;

/** A game may write anything into a store. NaN gives 0. */
const within = (value: number, most: number): number => (value > 0 ? Math.min(value, most) : 0);

function isFinite(rows: Float64Array): boolean {
  let sum = 0;
  for (let i = 0; i < 12; i++) sum += rows[i];
  return Math.abs(sum) < Infinity;
}

const limitOf = ({ Emitter, entity }: Turn): number => within(Emitter.limit[entity], MAX_PARTICLES);

const stopOf = (Emitter: EmitterComponent, entity: number): number =>
  Emitter.duration[entity] > 0 ? Emitter.duration[entity] : Infinity;

const intervalOf = (Emitter: EmitterComponent, entity: number): number =>
  Emitter.burstInterval[entity] > 0 ? Math.max(Emitter.burstInterval[entity], MIN_INTERVAL) : Infinity;

/** Infinity if there is none. */
function nextBurst({ age, lastBurst }: Swarm, Emitter: EmitterComponent, entity: number): number {
  const next = lastBurst < 0 ? 0 : Math.max(lastBurst + intervalOf(Emitter, entity), age);
  return next < stopOf(Emitter, entity) * (1 - ROUNDING) ? next : Infinity;
}

function bearAtOnce(turn: Turn, series: number, first: number, count: number): void {
  const limit = limitOf(turn);
  for (let i = 0; i < count && turn.swarm.count < limit; i++) bear(turn, series, (first + i) | 0);
}

/** Streams until the age `until`. Those that would be dead by `end`, as after a long pause, are only counted. */
function stream(turn: Turn, rate: number, until: number, end: number): void {
  const { Emitter, entity, swarm } = turn;
  const { age, streamed } = swarm;
  if (!(until > age)) return;
  swarm.age = until;
  swarm.streamed += (until - age) * rate;
  const limit = limitOf(turn);
  const last = Math.floor(swarm.streamed + ROUNDING);
  const dead = streamed + (end - Emitter.lifetime.max[entity] - age) * rate;
  const before = Math.floor(Math.max(streamed + ROUNDING, dead, last - limit * MAX_TRIES));
  for (let i = 1; i <= last - before && swarm.count < limit; i++) {
    turn.ago = Math.max(end - age - (before + i - streamed) / rate, 0);
    bear(turn, Series.stream, (before + i) | 0);
  }
}

function emitOverTime(turn: Turn): void {
  const { Emitter, entity, swarm, rows, dt } = turn;
  const { lastRows } = swarm;
  const end = swarm.age + dt;
  const moved = Math.sqrt((rows[3] - lastRows[3]) ** 2 + (rows[7] - lastRows[7]) ** 2 + (rows[11] - lastRows[11]) ** 2);
  const rate = within(Emitter.rate[entity] + (dt > 0 ? (Emitter.perDistance[entity] * moved) / dt : 0), MAX_RATE);
  const interval = intervalOf(Emitter, entity);
  const count = within(Emitter.burst[entity], MAX_PARTICLES);
  const stop = Math.min(end, stopOf(Emitter, entity));

  const oldest = Math.min(stop, Math.max(end - Emitter.lifetime.max[entity], end - interval * MAX_PARTICLES));
  const first = nextBurst(swarm, Emitter, entity);
  const missed = Math.floor((oldest - first) / interval);
  if (missed > 0) {
    swarm.burst += missed * count;
    swarm.lastBurst = first + (missed - 1) * interval;
  }
  for (let next; (next = nextBurst(swarm, Emitter, entity)) <= end + ROUNDING && next > swarm.lastBurst;) {
    stream(turn, rate, Math.min(next, end), end);
    turn.ago = Math.max(end - next, 0);
    bearAtOnce(turn, Series.burst, swarm.burst, count);
    swarm.burst += count;
    swarm.lastBurst = next;
  }
  stream(turn, rate, stop, end);
  swarm.age = end;
}

export interface Simulation {
  /** A swarm as it is once the emitter has stood at `rows` for all its age. */
  begin(entity: number, rows: Float64Array): Swarm;
  step(entity: number, swarm: Swarm, rows: Float64Array, dt: number): void;
  /** Whether it has no particles, and will have none unless it is changed. */
  isDone(entity: number, swarm: Swarm): boolean;
}

export function createSimulation(Emitter: EmitterComponent): Simulation {
  const none = new Float64Array(12);
  const turn: Turn = { Emitter, entity: 0, swarm: createSwarm(0, none), rows: none, dt: 0.5, ago: 0.5 };
  /** Far from the seeds that a game is likely to give. */
  let unseeded = -1e9;

  /** Returns false if the emitter is nowhere. */
  function startTurn(entity: number, swarm: Swarm, rows: Float64Array, dt: number): boolean {
    turn.entity = entity;
    turn.swarm = swarm;
    turn.rows = rows;
    turn.dt = dt;
    if (!isFinite(swarm.lastRows)) swarm.lastRows.set(rows);
    return isFinite(rows);
  }

  return {
    begin(entity, rows) {
      const swarm = createSwarm(Emitter.seed[entity] || ++unseeded, rows);
      const age = within(Emitter.age[entity], 1e9);
      if (age > ROUNDING && startTurn(entity, swarm, rows, age)) emitOverTime(turn);
      swarm.wasEmitting = Emitter.emitting[entity] !== 0;
      if (!swarm.wasEmitting) swarm.count = 0;
      return swarm;
    },
    step(entity, swarm, rows, dt) {
      if (dt > 0) advance(swarm, Emitter, entity, dt);
      if (!startTurn(entity, swarm, rows, dt)) return;
      const isEmitting = Emitter.emitting[entity] !== 0;
      // One that is moved and switched on in the same frame has not come that way.
      if (isEmitting && !swarm.wasEmitting) swarm.lastRows.set(rows);
      if (isEmitting) emitOverTime(turn);
      swarm.wasEmitting = isEmitting;
      const count = within(Emitter.emit[entity], MAX_PARTICLES);
      turn.ago = Emitter.emit[entity] = 0;
      bearAtOnce(turn, Series.emit, swarm.emitted, count);
      swarm.emitted += count;
      // A pick takes a step of no time between a move and its frame.
      if (dt > 0) swarm.lastRows.set(rows);
    },
    isDone(entity, swarm) {
      if (swarm.count > 0) return false;
      if (!Emitter.emitting[entity] || swarm.age >= stopOf(Emitter, entity)) return true;
      const burstsAgain = Emitter.burst[entity] > 0 && nextBurst(swarm, Emitter, entity) < Infinity;
      return !(burstsAgain || Emitter.rate[entity] > 0 || Emitter.perDistance[entity] > 0);
    },
  };
}
