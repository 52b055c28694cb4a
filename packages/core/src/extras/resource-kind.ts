import { type Field, resource } from '../ecs/fields.ts';
import type { PluginContext } from '../engine/engine.ts';
import { forgetOnDispose } from '../scene/mesh.ts';
import type { OwnScene } from '../scene/scene.ts';
import { type Registry, type Resource, createRegistry } from '../support/registry.ts';

/** Resources of a plugin's own, which are checked and disposed as textures are. */
export interface ResourceKind<Item, Handle extends Resource> {
  /** The field that holds one. */
  readonly field: Field<Handle | null, Uint16Array>;
  get(id: number): Item | undefined;
  /** Returns the game's handle, which has `members` too. `release` is called when that is disposed. */
  add(item: Item, members: Omit<Handle, keyof Resource>, release: () => void): Handle;
  /** Has the field's column lose a resource that is disposed. */
  follow(column: () => Uint16Array): void;
}

/** `maker` tells in an error where to get one. */
export function createResourceKind<Item, Handle extends Resource>(
  { engine, scene, onDispose }: PluginContext,
  name: string,
  maker: string,
): ResourceKind<Item, Handle> {
  const registry: Registry<Item> = createRegistry(name, 0xffff);
  registry.isHeld = (scene as OwnScene).isHeld;
  engine.addSystem('transform', registry.sweep);
  onDispose(registry.close);
  return {
    field: resource(registry, Uint16Array, maker),
    get: (id) => registry.items[id],
    add: (item, members, release) => registry.add(item, members, release) as Handle,
    follow: (column) => forgetOnDispose(registry, column),
  };
}
