import type { CoreComponents, Engine, EntityOptions } from '@pellucid/core';
import { NO_PARENT } from '../scene/hierarchy.ts';
import type { Placement } from '../scene/placement.ts';
import type { Brood } from './ownership.ts';

/** One spawned copy of a model. */
export interface GltfInstance {
  /** The parent of all the rest: move it to move the copy, and despawn it to remove the copy. */
  readonly root: number;
  /** The entities with a Mesh. */
  readonly meshes: number[];
  /** The entities with a Camera, none of them active. */
  readonly cameras: number[];
  /** The entities with a Light. */
  readonly lights: number[];
  /** The name of each entity that stands for a named node. */
  readonly names: ReadonlyMap<number, string>;
  /** The first entity whose node has this name. */
  find(name: string): number | undefined;
}

/** A part as `engine.spawn` takes it. It holds no vertices, so the file's data can be collected. */
export interface Template {
  parent: number;
  placement: Placement;
  name: string | undefined;
  /** The plugins' components are left out of the type, which a game without those packages must be able to read. */
  components: EntityOptions<CoreComponents>;
}

export function spawnInstance(
  engine: Engine,
  templates: Template[],
  brood: Brood,
  rootOptions: EntityOptions<CoreComponents>,
): GltfInstance {
  const root = engine.spawn(rootOptions);
  const entities: number[] = [];
  try {
    engine.set(root, { Transform: {} });
    for (const { parent, placement, components } of templates) {
      const Transform = { ...placement, parent: parent === NO_PARENT ? root : entities[parent] };
      const { Skinned } = components as { Skinned?: object };
      entities.push(engine.spawn({ Transform, ...components, ...(Skinned && { Skinned: { ...Skinned, root } }) }));
    }
  } catch (error) {
    engine.despawn(root);
    throw error;
  }

  brood.add([root, ...entities]);

  const names = new Map<number, string>();
  templates.forEach(({ name }, index) => name && names.set(entities[index], name));
  return {
    root,
    meshes: entities.filter((_, index) => templates[index].components.Mesh),
    cameras: entities.filter((_, index) => templates[index].components.Camera),
    lights: entities.filter((_, index) => templates[index].components.Light),
    names,
    find: (wanted) => entities[templates.findIndex(({ name }) => name === wanted)],
  };
}
