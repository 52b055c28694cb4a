import type { Component } from '../ecs/component.ts';
import type { Internals } from '../engine/internals.ts';
import { addEntityFeature } from './entity-feature.ts';

const fields = {};

/** The mesh wins against the surface that it lies on. */
export type DecalComponent = Component<typeof fields>;

export function addDecal(internals: Internals): void {
  addEntityFeature(internals, {
    store: internals.entities.define({ name: 'Decal', fields }),
    table: 'decals',
    write: (_, floats, at) => void (floats[at] = 1),
    project: 'fromEye *= 1.0 - fetch(decals, entity).x * 1e-3;',
  });
}
