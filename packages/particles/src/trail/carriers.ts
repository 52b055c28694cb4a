import { type PluginContext, createQueue, readOnly } from '@pellucid/core/plugin';
import { hasComponent, observe, onRemove } from 'bitecs';
import { placeIfNew } from '../shared/placing.ts';

/** The children that hold the look of a trail whose own entity has a mesh already. */
export interface Carriers {
  /** Finds or spawns the carrier of `parent`, for this frame. `last` was the last one. */
  claim(parent: number, last: number): number;
  has(entity: number): boolean;
  /** Despawns those that have not been claimed since the last call. */
  sweep(): void;
}

export interface CarrierLook {
  give(entity: number): void;
  /** A carrier that came with a clone or a snapshot is known by this alone. */
  isOn(entity: number): boolean;
}

export function createCarriers(context: PluginContext, look: CarrierLook): Carriers {
  const { engine, scene } = context;
  const { world, components } = engine;
  const [Transform, Layers] = [readOnly(components.Transform), readOnly(components.Layers)];
  const isClaimed = new Map<number, boolean>();
  const tree = createQueue();
  let stopWatching: (() => void) | undefined;
  context.onDispose(() => stopWatching?.());

  const carries = (child: number, parent: number): boolean => look.isOn(child) && Transform.parent[child] === parent;
  const maskOf = (entity: number): number => (hasComponent(world, entity, components.Layers) ? Layers.mask[entity] : 1);

  function findOrSpawn(parent: number): number {
    scene.listTree(parent, tree);
    const found = tree.entities.subarray(1, tree.count).find((child) => carries(child, parent));
    if (found) return found;
    const child = engine.spawn({ Transform: { parent } });
    look.give(child);
    placeIfNew(context, child);
    return child;
  }

  function despawnIfIdle(wasClaimed: boolean, child: number): void {
    if (wasClaimed) return void isClaimed.set(child, false);
    isClaimed.delete(child);
    if (look.isOn(child)) engine.despawn(child);
  }

  return {
    claim(parent, last) {
      // The id of one that is gone may be a game's own entity by the next frame.
      stopWatching ??= observe(world, onRemove(components.Mesh), (entity: number) => isClaimed.delete(entity));
      const child = carries(last, parent) ? last : findOrSpawn(parent);
      if (!isClaimed.has(child)) scene.restyle(child);
      isClaimed.set(child, true);
      if (maskOf(child) !== maskOf(parent)) engine.set(child, { Layers: { mask: maskOf(parent) } });
      return child;
    },
    has: (entity) => isClaimed.has(entity),
    sweep: () => isClaimed.forEach(despawnIfIdle),
  };
}
