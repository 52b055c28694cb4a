import type { Component } from '../ecs/component.ts';
import { number } from '../ecs/fields.ts';
import type { Internals } from '../engine/internals.ts';
import { addEntityFeature } from './entity-feature.ts';

const fields = { x: number(0), y: number(0), width: number(1), height: number(1) };

/** The part of its texture that a mesh shows, in fractions from the top left: a cell of an atlas or of a flipbook. */
export type UvRectComponent = Component<typeof fields>;

export function addUvRect(internals: Internals): void {
  const store = internals.entities.define({ name: 'UvRect', fields });
  const UvRect = store.component;
  addEntityFeature(internals, {
    store,
    table: 'uvRects',
    // Sizes are stored less one, so that zeros mean the whole texture.
    write(entity, floats, at) {
      floats[at] = UvRect.x[entity];
      floats[at + 1] = UvRect.y[entity];
      floats[at + 2] = UvRect.width[entity] - 1;
      floats[at + 3] = UvRect.height[entity] - 1;
    },
    place: 'vec4 rect = fetch(uvRects, entity); vertex.uv = rect.xy + vertex.uv * (rect.zw + 1.0);',
  });
}
