import type { RunFrame } from '../frame/frame.ts';
import type { Internals } from '../frame/internals.ts';
import { fail, show } from '../support/errors.ts';
import type { Engine } from './engine.ts';

export interface LiveEngine extends Internals {
  frame: RunFrame;
}

/** What a function such as `screenshot` takes: an engine with any plugins. */
export type AnyEngine = Pick<Engine, 'world' | 'canvas' | 'step'>;

/** The way in for the functions that are no members of the engine, so that a game without them is smaller. */
export const liveEngines = new WeakMap<object, LiveEngine>();

export const insidesOf = (engine: AnyEngine, caller: string): LiveEngine =>
  liveEngines.get(engine) ??
  fail(
    typeof engine?.step === 'function'
      ? `${caller}() was given a disposed engine. Create a new one.`
      : `${caller}() takes the engine first, not ${show(engine)}.`,
  );
