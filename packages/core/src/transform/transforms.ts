import { type World, hasComponent, observe, onAdd, onRemove, removeEntity } from 'bitecs';
import type { Entities } from '../ecs/entities.ts';
import type { Store } from '../ecs/store.ts';
import { createQueue } from '../support/queue.ts';
import { type Hierarchy, createHierarchy } from './hierarchy.ts';
import { type SpawnOrder, createSpawnOrder } from './spawn-order.ts';
import { type TransformComponent, transformDefinition } from './transform.ts';

/** The Transform component with what is kept beside it. */
export interface Transforms {
  readonly store: Store<TransformComponent>;
  readonly hierarchy: Hierarchy;
  readonly spawnOrder: SpawnOrder;
  /** Removes an entity and everything under it. */
  despawn(entity: number): void;
  dispose(): void;
}

export function createTransforms(world: World, entities: Entities): Transforms {
  const store: Store<TransformComponent> = entities.define(
    transformDefinition({
      component: () => store.component,
      hasTransform: (entity) => Number.isInteger(entity) && hasComponent(world, entity, store.component),
      written: (entity) => hierarchy.follow(entity),
    }),
  );
  const hierarchy = createHierarchy(store);
  const spawnOrder = createSpawnOrder();
  const observers = [
    observe(world, onAdd(store.component), spawnOrder.add),
    observe(world, onAdd(store.component), hierarchy.add),
    observe(world, onRemove(store.component), spawnOrder.remove),
    observe(world, onRemove(store.component), hierarchy.remove),
  ];
  // A pool, since a game's observer may despawn in the middle of a despawn.
  const spareLists = [createQueue()];

  return {
    store,
    hierarchy,
    spawnOrder,
    despawn(entity) {
      entities.checkExists(entity);
      const tree = spareLists.pop() ?? createQueue();
      hierarchy.listTree(entity, tree);
      for (let i = tree.count - 1; i >= 0; i--) removeEntity(world, tree.entities[i]);
      spareLists.push(tree);
    },
    dispose: () => observers.forEach((stop) => stop()),
  };
}
