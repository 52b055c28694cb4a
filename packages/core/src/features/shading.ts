import { readOnly } from '../ecs/columns.ts';
import type { Component } from '../ecs/component.ts';
import { color, number } from '../ecs/fields.ts';
import type { Internals } from '../frame/internals.ts';
import { DEFAULT_SHININESS, DEFAULT_SPECULAR } from '../shader/fragment.ts';
import { declareEntityFeature } from './entity-feature.ts';

const fields = {
  /** Added after lighting. */
  emissive: color([0, 0, 0]),
  /** The strength of highlights. */
  specular: number(DEFAULT_SPECULAR, { min: 0 }),
  /** The higher, the smaller the highlights. */
  shininess: number(DEFAULT_SHININESS, { min: 1 }),
};

export type ShadingComponent = Component<typeof fields>;

export function addShading(internals: Internals): void {
  const store = internals.entities.define({ name: 'Shading', fields });
  const Shading = readOnly(store.component);
  declareEntityFeature(internals, {
    store,
    anyRange: true,
    table: 'shadings',
    texels: 2,
    write(entity, floats, at) {
      floats[at] = Shading.emissive.r[entity];
      floats[at + 1] = Shading.emissive.g[entity];
      floats[at + 2] = Shading.emissive.b[entity];
      floats[at + 4] = Shading.specular[entity];
      floats[at + 5] = Shading.shininess[entity];
    },
    reads: [],
    constants: ['vec3 vEmissive = fetch(shadings, entity * 2).rgb', 'vec2 vGloss = fetch(shadings, entity * 2 + 1).xy'],
    surface: 's.emissive = vEmissive; if (vGloss.y > 0.0) { s.specular = vGloss.x; s.shininess = vGloss.y; }',
  });
}
