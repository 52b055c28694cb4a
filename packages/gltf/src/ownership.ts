import type { Engine } from '@pellucid/core';
import { observe, onRemove } from 'bitecs';

/** The entities of one model that are still alive. Ids are reused at once, so a plain list could name strangers. */
export interface Brood {
  add(entity: number): void;
  despawnAll(): void;
}

const broodsByEngine = new WeakMap<object, Map<number, Set<number>>>();

/** One observer for each engine, however many models it has. */
function watchRemovals(engine: Engine): Map<number, Set<number>> {
  const broods = new Map<number, Set<number>>();
  function forget(entity: number): void {
    broods.get(entity)?.delete(entity);
    broods.delete(entity);
  }
  engine.use(({ onDispose }) => {
    onDispose(observe(engine.world, onRemove(engine.components.Transform), forget));
    onDispose(() => broods.forEach((_, entity) => forget(entity)));
  });
  broodsByEngine.set(engine, broods);
  return broods;
}

export function createBrood(engine: Engine): Brood {
  const broods = broodsByEngine.get(engine) ?? watchRemovals(engine);
  const alive = new Set<number>();
  return {
    add: (entity) => void broods.set(entity, alive.add(entity)),
    // Descendants leave the set as their ancestor goes, and so are not visited.
    despawnAll: () => alive.forEach((entity) => engine.despawn(entity)),
  };
}
