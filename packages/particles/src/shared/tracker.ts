import type { PluginContext, Store } from '@pellucid/core/plugin';
import { query } from 'bitecs';

type Aging = { readonly age: Float32Array };

/** Stands for an age of 0 once an entity has been seen. */
const JUST_BEGUN = 1e-30;

export interface Tracker<State> {
  /** In spawn order, which settles ties between their particles. */
  readonly states: ReadonlyMap<number, State>;
  /** Begins and ends states. Returns whether any did, or any number in the store has changed since the last call. */
  follow(): boolean;
  noteAge(entity: number, age: number): void;
}

export interface Lifecycle<State> {
  begin(entity: number): State;
  end(entity: number): void;
}

/**
 * Keeps a state for each entity with a component. Whenever its `age` is not what was last noted, the state begins again.
 * That one rule covers a restart, a restored snapshot, a clone, and an id that is used anew between two frames.
 */
export function createTracker<State>(
  { engine, scene }: PluginContext,
  store: Store<Aging>,
  { begin, end }: Lifecycle<State>,
): Tracker<State> {
  const { component } = store;
  const terms = [component, engine.components.Transform];
  const states = new Map<number, State>();
  const [notedAges, seenAt] = [new Map<number, number>(), new Map<number, number>()];
  const bits = new Int32Array(1);
  const float = new Float32Array(bits.buffer);
  let [round, lastSum, lastRank, hasChanged] = [0, 0, 0, false];

  function checksum(): number {
    let sum = 0;
    for (const column of Object.values(component)) {
      for (const entity of states.keys()) {
        float[0] = column[entity];
        sum = Math.imul(((sum << 13) | (sum >>> 19)) ^ bits[0], 0x9e3779b1);
      }
    }
    return sum;
  }

  function endIfGone(_: State, entity: number): void {
    if (seenAt.get(entity) === round) return;
    for (const map of [states, notedAges, seenAt]) map.delete(entity);
    hasChanged = true;
    end(entity);
  }

  function noteRank(_: State, entity: number): void {
    const rank = scene.spawnRankOf(entity);
    lastRank = rank > lastRank ? rank : Infinity;
  }

  function keepSpawnOrder(): void {
    lastRank = -1;
    states.forEach(noteRank);
    if (lastRank < Infinity) return;
    const sorted = [...states].sort(([a], [b]) => scene.spawnRankOf(a) - scene.spawnRankOf(b));
    states.clear();
    for (const [entity, state] of sorted) states.set(entity, state);
    hasChanged = true;
  }

  return {
    states,
    follow() {
      if (store.count === 0 && states.size === 0) return false;
      round++;
      hasChanged = false;
      for (const entity of query(engine.world, terms)) {
        seenAt.set(entity, round);
        if (component.age[entity] === notedAges.get(entity)) continue;
        states.set(entity, begin(entity));
        hasChanged = true;
      }
      states.forEach(endIfGone);
      keepSpawnOrder();
      const sum = checksum();
      hasChanged ||= sum !== lastSum;
      lastSum = sum;
      return hasChanged;
    },
    noteAge(entity, age) {
      component.age[entity] = age || JUST_BEGUN;
      notedAges.set(entity, component.age[entity]);
    },
  };
}
