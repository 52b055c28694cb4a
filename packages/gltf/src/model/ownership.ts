import type { Engine } from '@pellucid/core';
import { observe, onRemove } from 'bitecs';

/** The entities of one model that are still alive. Ids are reused at once, so a plain list could name strangers. */
export interface Brood {
  add(entities: number[]): void;
  despawnAll(): void;
}

/** Puts entities in a set, which each leaves when it is removed. */
type Enrol = (entities: number[], alive: Set<number>) => void;

const enrolByEngine = new WeakMap<object, Enrol>();

/** One observer for each engine, however many models it has. */
function watchRemovals(engine: Engine): Enrol {
  const broods = new Map<number, Set<number>>();
  let stop: (() => void) | undefined;
  function forget(entity: number): void {
    broods.get(entity)?.delete(entity);
    broods.delete(entity);
  }
  engine.use(({ onDispose }) =>
    onDispose(() => {
      stop?.();
      broods.forEach((_, entity) => forget(entity));
    }),
  );
  return (entities, alive) => {
    // `resetWorld` removes all the entities and then the observer, so a first entity starts it afresh.
    if (broods.size === 0) stop = observe(engine.world, onRemove(engine.components.Transform), forget);
    for (const entity of entities) broods.set(entity, alive.add(entity));
  };
}

export function createBrood(engine: Engine): Brood {
  const enrol = enrolByEngine.get(engine) ?? watchRemovals(engine);
  enrolByEngine.set(engine, enrol);
  const alive = new Set<number>();
  return {
    add: (entities) => enrol(entities, alive),
    // Descendants leave the set as their ancestor goes, and so are not visited.
    despawnAll: () => alive.forEach((entity) => engine.despawn(entity)),
  };
}
