import { type Field, resource } from '../ecs/fields.ts';
import type { Uploadable } from '../gpu/uniforms.ts';
import { forgetOnDispose } from '../scene/mesh.ts';
import type { OwnScene, Scene } from '../scene/scene.ts';
import type { RenderTarget, Texture } from '../texture/textures.ts';
import { asData, untreated } from '../texture/variants.ts';

/** A game's textures, for a pass that reads them as numbers and not through a mesh. */
export interface DataTextures {
  /** The field that holds one. */
  readonly field: Field<Texture | RenderTarget | null, Uint16Array>;
  /** Has the field's column lose a texture that is disposed. */
  follow(column: () => Uint16Array): void;
  /** The value of a `sampler2DArray`, and the texture's layer in it. They hold for this frame. */
  find(id: number): { page: Uploadable; layer: number; premultiplied: boolean } | undefined;
}

export function useDataTextures(scene: Scene): DataTextures {
  const { textures } = (scene as OwnScene).resources;
  return {
    field: resource(textures.registry, Uint16Array),
    follow: (column) => forgetOnDispose(textures.registry, column),
    find(id) {
      const stored = textures.registry.items[id];
      if (!stored) return undefined;
      // Bytes that are filtered as they are serve for colours and for data alike.
      return textures.variantOf(stored, stored.isTarget || stored.format.storage === 'rgba8' ? untreated : asData);
    },
  };
}
