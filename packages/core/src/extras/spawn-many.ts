import { addComponent, removeComponent, removeEntity } from 'bitecs';
import { readOnly } from '../ecs/columns.ts';
import type { EntityOptions, OptionsOf } from '../ecs/component.ts';
import { type ManyRows, checkRows, writeRows } from '../ecs/many-rows.ts';
import { MAX_ENTITY } from '../ecs/store.ts';
import { type AnyEngine, type LiveEngine, insidesOf } from '../engine/live-engines.ts';
import { checkInteger, checkObject, fail, isList, show } from '../support/errors.ts';
import { createQueue } from '../support/queue.ts';

/** What differs from entity to entity: for a field of plain numbers, those of the first entity, then the second, and so on. */
export type EntityLists<Components> = {
  [Name in keyof Components]?:
    { [Field in keyof OptionsOf<Components[Name]>]?: ArrayLike<number> | undefined } | undefined;
};

type ByName = Record<string, unknown>;

function checkAll({ entities }: LiveEngine, options: object, lists: object, count: number, caller: string): ManyRows[] {
  checkObject(`The options of ${caller}()`, options);
  checkObject(`The lists of ${caller}()`, lists);
  const given = (name: string): unknown => (options as ByName)[name] ?? (lists as ByName)[name];
  const storeOf = (name: string) => entities.storeNamed(name, () => `the entities of ${caller}()`);
  const names = new Set(Object.keys({ ...options, ...lists }).filter(given));
  if ([...names].some((name) => storeOf(name).definition.needsTransform)) names.add('Transform');
  return Array.from(names, (name) =>
    checkRows(storeOf(name), (options as ByName)[name] ?? {}, (lists as ByName)[name] ?? {}, count, caller),
  );
}

/** All values go in before bitECS hears of any component, so that a game's observers see them. */
function write({ world }: LiveEngine, all: ManyRows[], entities: Uint32Array): void {
  for (const rows of all) writeRows(rows, entities);
  for (let i = 0; i < entities.length; i++) {
    for (let k = 0; k < all.length; k++) {
      const { store } = all[k];
      store.justWritten = entities[i];
      if (store.present[entities[i]]) store.noteEdit(entities[i]);
      else addComponent(world, entities[i], store.component);
      store.justWritten = 0;
      store.definition.written?.(entities[i]);
    }
  }
}

/** Spawns entities that share `options`, but for what `lists` gives each. If anything is wrong it throws, and none is made. */
export function spawnMany<Components>(
  engine: AnyEngine & { components: Components },
  count: number,
  options: NoInfer<EntityOptions<Components>>,
  lists: NoInfer<EntityLists<Components>> = {},
): Uint32Array {
  const insides = insidesOf(engine, 'spawnMany');
  checkInteger('The count of spawnMany()', count, 0, MAX_ENTITY);
  const all = checkAll(insides, options, lists, count, 'spawnMany');
  const entities = new Uint32Array(count);
  try {
    for (let i = 0; i < count; i++) entities[i] = insides.entities.createEntity();
  } catch (error) {
    for (const entity of entities.reverse()) if (entity) removeEntity(insides.world, entity);
    throw error;
  }
  write(insides, all, entities);
  return entities;
}

const tree = /* @__PURE__ */ createQueue();

function checkParent({ transforms: { store } }: LiveEngine, parent: number, entities: Uint32Array): void {
  const parents = readOnly(store.component).parent;
  for (let above = parent, steps = 0; above && steps < parents.length; above = parents[above], steps++) {
    if (entities.includes(above))
      fail(`respawnMany() cannot give entity ${above} the parent ${parent}, which goes with it. Choose another.`);
  }
}

/**
 * Replaces entities with new ones under the same ids, as `despawn` and `spawnMany` would, but with no garbage. Their
 * children are despawned. Components that are not the engine's or a plugin's stay, and bitECS hears only of those that
 * are gained or lost.
 */
export function respawnMany<Components>(
  engine: AnyEngine & { components: Components },
  entities: ArrayLike<number>,
  options: NoInfer<EntityOptions<Components>>,
  lists: NoInfer<EntityLists<Components>> = {},
): void {
  const insides = insidesOf(engine, 'respawnMany');
  const { store: placed, hierarchy, spawnOrder, despawn } = insides.transforms;
  if (!isList(entities)) fail(`respawnMany() takes a list of entities, not ${show(entities)}.`);
  for (let i = 0; i < entities.length; i++) insides.entities.checkExists(entities[i]);
  const ids = entities instanceof Uint32Array ? entities : Uint32Array.from(entities);
  const all = checkAll(insides, options, lists, ids.length, 'respawnMany');
  checkParent(insides, (options as { Transform?: { parent?: number } }).Transform?.parent ?? 0, ids);

  for (let i = 0; i < ids.length; i++) {
    if (!placed.present[ids[i]]) continue;
    spawnOrder.remove(ids[i]);
    spawnOrder.add(ids[i]);
    // So that none of them is despawned as another's child.
    readOnly(placed.component).parent[ids[i]] = 0;
    hierarchy.follow(ids[i]);
  }
  for (let i = 0; hierarchy.childCount > 0 && i < ids.length; i++) {
    hierarchy.listTree(ids[i], tree);
    if (tree.count > 1) for (const child of tree.entities.slice(1, tree.count).reverse()) despawn(child);
  }
  for (const store of insides.entities.stores.values()) {
    if (store.count === 0 || all.some((rows) => rows.store === store)) continue;
    for (let i = 0; i < ids.length; i++)
      if (store.present[ids[i]]) removeComponent(insides.world, ids[i], store.component);
  }
  write(insides, all, ids);
}
