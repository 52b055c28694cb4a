import type { Component, ComponentDefinition } from '../ecs/component.ts';
import { type Field, type Group, color, flag, resource } from '../ecs/fields.ts';
import type { Geometry } from '../geometry/geometries.ts';
import type { Material } from '../material/materials.ts';
import type { Color } from '../support/color.ts';
import type { Registry } from '../support/registry.ts';
import type { RenderTarget, Texture } from '../texture/textures.ts';

export type MeshFields = {
  geometry: Field<Geometry | null, Uint32Array>;
  texture: Field<Texture | RenderTarget | null, Uint16Array>;
  material: Field<Material<object> | null, Uint16Array>;
  color: Field<Color, Group<'r' | 'g' | 'b'>>;
  unlit: Field<boolean, Uint8Array>;
  doubleSided: Field<boolean, Uint8Array>;
  /** Concerns this entity alone, not its children. */
  visible: Field<boolean, Uint8Array>;
};

export type MeshComponent = Component<MeshFields>;

export const meshDefinition = (
  registries: Record<'geometry' | 'texture' | 'material', Registry<unknown>>,
): ComponentDefinition<MeshFields> => ({
  name: 'Mesh',
  needsTransform: true,
  fields: {
    geometry: resource(registries.geometry, Uint32Array),
    texture: resource(registries.texture, Uint16Array),
    material: resource(registries.material, Uint16Array),
    color: color([1, 1, 1]),
    unlit: flag(false),
    doubleSided: flag(false),
    visible: flag(true),
  },
});

/** Zeroes a disposed resource's id in a column, so that the next resource to get the id is not drawn in its place. */
export function forgetOnDispose(
  registry: Registry<unknown>,
  column: () => Uint16Array | Uint32Array | Float32Array,
): void {
  registry.onDispose.push((id) => {
    const ids = column();
    for (let entity = ids.indexOf(id); entity >= 0; entity = ids.indexOf(id, entity)) ids[entity] = 0;
  });
}
