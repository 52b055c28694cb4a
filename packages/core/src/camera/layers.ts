import { readOnly } from '../ecs/columns.ts';
import type { Component } from '../ecs/component.ts';
import type { Entities } from '../ecs/entities.ts';
import { type Field, integer } from '../ecs/fields.ts';
import type { Scene } from '../scene/scene.ts';
import { ANY_RANGE } from '../scene/styling.ts';
import type { View } from '../scene/view.ts';
import { createHiding } from '../transform/hiding.ts';
import type { Transforms } from '../transform/transforms.ts';

/** A negative number stands for its 32 bits, so that `~2` and `1 << 31` work. */
const mask = { ...integer(1, { max: 2 ** 32 - 1 }), type: Uint32Array } as unknown as Field<number, Uint32Array>;

/** A camera sees the meshes and lights whose mask shares a bit with its own. Without it the mask is 1, whatever a parent's is. */
export type LayersComponent = Component<{ mask: Field<number, Uint32Array> }>;

/** Hides the meshes and lights of an entity and of all under it. Cameras there go on drawing. */
export type HiddenComponent = Component<Record<never, never>>;

export interface Layers {
  maskOf(entity: number): number;
  /** Its mask, or 0 if it is hidden. */
  shownOn(entity: number): number;
  /** Before the meshes are styled. */
  update(showsAll: boolean): void;
  /** Takes what is on other layers out of `view.visible`. */
  keepShared(view: View): void;
}

export const layersByScene = new WeakMap<Scene, Layers>();

export function createLayers(entities: Entities, transforms: Transforms, scene: Scene): Layers {
  const store = entities.define({ name: 'Layers', fields: { mask } });
  const { hidden, update } = createHiding(entities, transforms, scene.restyle);
  const masks = readOnly(store.component);
  const maskOf = (entity: number): number => (store.present[entity] ? masks.mask[entity] : 1);

  // Being watched, a changed mask has the views culled again.
  scene.addStyler(store, () => {}, ANY_RANGE);
  scene.addStyler(
    undefined,
    (start, end) => {
      const flags = hidden();
      for (let entity = start; entity < end && entity < flags.length; entity++) {
        if (flags[entity]) scene.drawables.queues[entity] = 0;
      }
    },
    ANY_RANGE,
  );

  const layers: Layers = {
    maskOf,
    shownOn: (entity) => (hidden()[entity] ? 0 : maskOf(entity)),
    update,
    keepShared({ visible, layers: seen }) {
      if (store.count === 0 && seen & 1) return;
      const { entities: list, count } = visible;
      visible.count = 0;
      for (let i = 0; i < count; i++) if (maskOf(scene.ownerOf(list[i])) & seen) list[visible.count++] = list[i];
    },
  };
  layersByScene.set(scene, layers);
  return layers;
}
