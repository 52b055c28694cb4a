import { query } from 'bitecs';
import type { Component } from '../ecs/component.ts';
import { color, number } from '../ecs/fields.ts';
import type { Internals } from '../frame/internals.ts';

const fields = {
  color: color([0.5, 0.5, 0.5]),
  /** At a distance d past `start`, e^(−density × d) of a surface is left. */
  density: number(0.05, { min: 0 }),
  start: number(0, { min: 0 }),
};

/** On a camera, that camera's fog. On any other entity, the fog of every camera that has none of its own. */
export type FogComponent = Component<typeof fields>;

export function addFog({ world, entities, scene, renderer, schedule }: Internals): void {
  const store = entities.define({ name: 'Fog', fields });
  const Fog = store.component;
  const terms = [Fog];
  const cameras = entities.stores.get('Camera')!;
  const feature = scene.declareFeature({
    name: 'Fog',
    reads: ['position', 'depth'],
    fragmentHead: '#define CAMERA_FOG\nuniform vec3 fogColor; uniform float fogDensity, fogStart;',
    atmosphere: `
      float away = isOrthographic ? vDepth : length(vFromEye + (s.position - vPosition));
      s.fog = vec4(fogColor, s.fogAmount * (1.0 - exp(-fogDensity * max(away - fogStart, 0.0))));`,
  });

  /** A query's own order changes whenever one of its entities goes. */
  function sceneFog(): number {
    let first = 0;
    for (const entity of query(world, terms))
      if (!cameras.present[entity] && (!first || scene.spawnRankOf(entity) < scene.spawnRankOf(first))) first = entity;
    return first;
  }

  schedule.add('queue', function applyFog() {
    const shared = store.count > 0 ? sceneFog() : 0;
    for (const view of renderer.views) {
      const entity = store.present[view.camera] ? view.camera : shared;
      feature.setIn(view, false);
      view.uniforms.fogDensity = 0;
      if (!entity) continue;
      const fogColor = [Fog.color.r[entity], Fog.color.g[entity], Fog.color.b[entity]];
      if (![...fogColor, Fog.density[entity], Fog.start[entity]].every(Number.isFinite)) continue;
      feature.setIn(view, true);
      Object.assign(view.uniforms, { fogColor, fogDensity: Fog.density[entity], fogStart: Fog.start[entity] });
    }
  });
}
