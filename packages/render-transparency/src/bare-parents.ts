import { type PluginContext, type Store, createQueue } from '@pellucid/core/plugin';
import { hasComponent } from 'bitecs';

/** Transparency is not inherited, so on a model's root it does nothing. That is easy to expect, and gets a warning. */
export function warnOfBareParents({ engine, scene, warn }: PluginContext, store: Store): void {
  /** The entities with a Transparency and no Mesh, each with the revision of its tree that has been searched. */
  const bare = new Map<number, number>();
  const tree = createQueue();
  /** A restyled entity may have gained a Mesh. */
  let [hasWarned, hasRestyled] = [false, false];

  const hasMesh = (entity: number): boolean => hasComponent(engine.world, entity, engine.components.Mesh);
  const isBare = (entity: number): boolean =>
    store.present[entity] === 1 && !scene.drawables.queues[entity] && !hasMesh(entity);

  function search(searched: number, root: number): void {
    if (!isBare(root)) return void bare.delete(root);
    const revision = scene.treeRevisionOf(root);
    if (revision === searched && !hasRestyled) return;
    bare.set(root, revision);
    scene.listTree(root, tree);
    let below = 1;
    while (below < tree.count && !hasMesh(tree.entities[below])) below++;
    if (below === tree.count) return;
    hasWarned = true;
    bare.clear();
    warn(
      'bare transparency',
      `The Transparency of entity ${root} does nothing: it has no Mesh, and the meshes under it do not inherit it. ` +
        'To fade them as one, give it Fade: { opacity }, which transparency() has. Or give each mesh a Transparency.',
    );
  }

  scene.addStyler(
    store,
    (start, end) => {
      hasRestyled = true;
      for (let entity = start; entity < end && !hasWarned; entity++) {
        if (isBare(entity) && !bare.has(entity)) bare.set(entity, -1);
      }
    },
    { anyRange: true },
  );

  engine.addSystem('queue', function searchBareParents() {
    if (bare.size > 0) bare.forEach(search);
    hasRestyled = false;
  });
}
