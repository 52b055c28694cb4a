// All that depends on the insides of bitECS 0.4.
import { $internal, IsA, Prefab, Wildcard, type World, getRelationTargets, hasComponent } from 'bitecs';
import { observe, onAdd, onRemove } from 'bitecs';
import { fail, show } from '../support/errors.ts';

interface Insides {
  entityIndex: { versioning: boolean };
  entityComponents: Map<number, Set<unknown>>;
  hierarchyQueryCache: unknown;
}

/** Observers of a world that outlive `resetWorld`, which drops all others and tells none. */
export interface WorldWatch {
  observe(hook: Parameters<typeof observe>[1], observer: Parameters<typeof observe>[2]): void;
  stop(): void;
}

type ResetListener = Record<'before' | 'after', () => void>;

const insidesOf = (world: World): Insides => (world as { [$internal]: Insides })?.[$internal];

export function checkWorld(world: World): void {
  const insides = insidesOf(world);
  if (!insides) fail(`The world option must come from createWorld() of bitECS 0.4, not be ${show(world)}.`);
  if (insides.entityIndex.versioning) {
    fail('This world has versioned entity ids, which cannot index a store. Create it without withVersioning().');
  }
}

const resetListeners = new WeakMap<Insides, Set<ResetListener>>();

/** `resetWorld` assigns each of the world's insides anew, so the first and the last assignment tell of it. */
function listenersOf(insides: Insides): Set<ResetListener> {
  if (resetListeners.has(insides)) return resetListeners.get(insides)!;
  const listeners = new Set<ResetListener>();
  function intercept(key: keyof Insides, moment: keyof ResetListener): void {
    let value = insides[key];
    function set(next: unknown): void {
      for (const listener of listeners) listener[moment]();
      value = next;
    }
    Object.defineProperty(insides, key, { get: () => value, set });
  }
  intercept('entityIndex', 'before');
  intercept('hierarchyQueryCache', 'after');
  resetListeners.set(insides, listeners);
  return listeners;
}

/**
 * bitECS notes each instance on its prefab, as a `Wildcard(instance)` component, and later instances inherit those
 * notes. They pile up, and `IsA` throws once one names a removed entity. So they are struck from what is inherited.
 */
export function tidyPrefab(world: World, prefab: number): void {
  if (!hasComponent(world, prefab, Prefab)) return;
  const inherited = insidesOf(world).entityComponents.get(prefab)!;
  for (const noted of getRelationTargets(world, prefab, Wildcard)) inherited.delete(Wildcard(noted));
}

function tidyPrefabsOf(world: World, instance: number): void {
  const lineage = new Set([instance]);
  for (const entity of lineage) {
    tidyPrefab(world, entity);
    for (const base of getRelationTargets(world, entity, IsA)) if (hasComponent(world, base, Prefab)) lineage.add(base);
  }
}

export function watchWorld(world: World, beforeReset: () => void): WorldWatch {
  const starts: (() => () => void)[] = [];
  let stops: (() => void)[] = [];
  const listener = { before: beforeReset, after: () => void (stops = starts.map((start) => start())) };
  const listeners = listenersOf(insidesOf(world)).add(listener);
  const watch: WorldWatch = {
    observe(hook, observer) {
      const start = (): (() => void) => observe(world, hook, observer);
      starts.push(start);
      stops.push(start());
    },
    stop() {
      listeners.delete(listener);
      for (const stop of stops.splice(0)) stop();
    },
  };
  for (const hook of [onAdd, onRemove]) watch.observe(hook(IsA(Wildcard)), (entity) => tidyPrefabsOf(world, entity));
  return watch;
}
