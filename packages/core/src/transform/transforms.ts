import { type World, hasComponent, onAdd, onRemove, removeEntity } from 'bitecs';
import { readOnly } from '../ecs/columns.ts';
import type { Entities } from '../ecs/entities.ts';
import type { Store } from '../ecs/store.ts';
import { checkObject } from '../support/errors.ts';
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
  /** Copies an entity and everything under it, and returns the copy's root. */
  clone(entity: number, changes?: object): number;
}

export function createTransforms(world: World, entities: Entities): Transforms {
  const store: Store<TransformComponent> = entities.define(
    transformDefinition({
      component: () => readOnly(store.component),
      hasTransform: (entity) => Number.isInteger(entity) && hasComponent(world, entity, store.component),
      written: (entity) => hierarchy.follow(entity),
    }),
  );
  const hierarchy = createHierarchy(store);
  const spawnOrder = createSpawnOrder();
  for (const follower of [spawnOrder, hierarchy]) {
    entities.observe(onAdd(store.component), follower.add);
    entities.observe(onRemove(store.component), follower.remove);
  }
  // A pool, since a game's observer may despawn in the middle of a despawn.
  const spareLists = [createQueue()];

  /** In the order of spawning, which settles ties in drawing. */
  function listTree(root: number): number[] {
    const tree = spareLists.at(-1) ?? createQueue();
    hierarchy.listTree(root, tree);
    return Array.from(tree.entities.subarray(0, tree.count)).sort((a, b) => spawnOrder.ranks[a] - spawnOrder.ranks[b]);
  }

  /** No observer hears of a prefab, so the hierarchy has no links for one. */
  function listPrefabTree(root: number): number[] {
    const parents = readOnly(store.component).parent;
    const tree = new Set([root]);
    for (const parent of tree) {
      for (let child = parents.indexOf(parent); child > 0; child = parents.indexOf(parent, child + 1)) {
        if (hasComponent(world, child, store.component)) tree.add(child);
      }
    }
    return [...tree];
  }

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
    clone(entity, changes = {}) {
      entities.checkExists(entity);
      checkObject('clone()', changes);
      return entities.clone(store.present[entity] ? listTree(entity) : listPrefabTree(entity), entity, changes);
    },
  };
}
