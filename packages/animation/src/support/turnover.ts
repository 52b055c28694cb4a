import { type Store, grown } from '@pellucid/core/plugin';
import { type World, observe, onAdd, onRemove } from 'bitecs';

/** Tells when entities have gained or lost a component. Ids are used again at once, so an id alone proves nothing. */
export interface Turnover {
  /** Rises with each such change. */
  now(): number;
  hasChangedSince(entity: number, moment: number): boolean;
  /** Counts as a change. */
  touch(entity: number): void;
  stop(): void;
}

/** `onTurn` hears of each entity that gains or loses the component. */
export function watchTurnover(world: World, store: Store, onTurn?: (entity: number) => void): Turnover {
  let moments: Float64Array = new Float64Array(0);
  let stops: (() => void)[] = [];
  let [clock, startedAt, heardOf] = [0, 0, -1];

  function touch(entity: number): void {
    moments = grown(moments, entity + 1);
    moments[entity] = ++clock;
  }

  const stop = (): void => stops.forEach((each) => each());

  function start(): void {
    stop();
    stops = [onAdd, onRemove].map((hook) =>
      observe(world, hook(store.component), (entity) => {
        heardOf += hook === onAdd ? 1 : -1;
        touch(entity);
        onTurn?.(entity);
      }),
    );
    heardOf = store.count;
    startedAt = ++clock;
  }

  return {
    now() {
      // `resetWorld` drops observers without a word, which shows as a count that they have not kept up with.
      if (heardOf !== store.count) start();
      return clock;
    },
    hasChangedSince: (entity, moment) => startedAt > moment || (entity < moments.length && moments[entity] > moment),
    touch,
    stop,
  };
}
