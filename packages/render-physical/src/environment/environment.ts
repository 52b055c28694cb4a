import { bakeImage, checkOptions, createResourceKind, fields, setSkyLight } from '@pellucid/core/plugin';
import type { Component, Field, Painter, PluginContext, Resource, View } from '@pellucid/core/plugin';
import { hasComponent, query } from 'bitecs';
import { LEVELS } from './atlas.ts';
import { type EnvironmentSource, loadPanorama } from './load.ts';
import { drawSky } from './sky.ts';
import { createStudio } from './studio.ts';
import { skyLightOf } from './summary.ts';
import { type Surroundings, createSurroundings } from './surroundings.ts';

/** An equirectangular picture, ready to be an `Environment`. Its size is as it is kept: at most 4096×2048. */
export interface EnvironmentMap extends Resource {
  readonly width: number;
  readonly height: number;
}

export interface LoadEnvironmentOptions {
  signal?: AbortSignal | undefined;
}

export interface EnvironmentApi {
  /** Loads a Radiance .hdr file or an ordinary image. +y is its top row, +x its middle, and +z three quarters across. */
  loadEnvironment(source: EnvironmentSource, options?: LoadEnvironmentOptions): Promise<EnvironmentMap>;
}

const environmentFields = (map: Field<EnvironmentMap | null, Uint16Array>) => ({
  /** Without one, a generated studio. */
  map,
  intensity: fields.number(1, { min: 0 }),
  /** Counter-clockwise about +y, in radians. */
  rotation: fields.number(0),
  /** Whether it is shown behind the scene. */
  background: fields.flag(false),
  /** Blurs the background as this roughness would. */
  blur: fields.number(0, { min: 0, max: 1 }),
});

/** Light from all around. On a camera, that camera's. On any other entity, that of every camera that has none of its own. */
export type EnvironmentComponent = Component<ReturnType<typeof environmentFields>>;

/** `isWanted` tells whether there is any physical mesh, for which a scene without lights needs the studio. */
export function addEnvironment(context: PluginContext, isWanted: () => boolean): EnvironmentApi {
  const { engine, scene, renderer, defineComponent } = context;
  const { Camera, Light, Transform } = engine.components;
  const maps = createResourceKind<Surroundings, EnvironmentMap>(
    context,
    'sky map',
    'await engine.loadEnvironment(url)',
  );
  const store = defineComponent({ name: 'Environment', fields: environmentFields(maps.field) });
  const Environment = store.component;
  const [terms, lightTerms] = [[Environment], [Light, Transform]];
  let shared = 0;
  let studio: Surroundings | undefined;
  maps.follow(() => Environment.map);

  const darkness = {
    environment: bakeImage(scene, (oven) => oven.create({ format: 'rgba8', width: 1, height: 1 })),
    environmentCells: new Float32Array(LEVELS * 4),
    environmentTurn: [1, 0, 0],
  };
  Object.assign(renderer.uniforms, darkness);

  const environmentOf = ({ camera }: View): number => (store.present[camera] ? camera : shared);
  const surroundingsOf = (entity: number): Surroundings =>
    maps.get(Environment.map[entity]) ?? (studio ??= createSurroundings(scene, createStudio()));

  /** A query's own order changes whenever one of its entities goes. */
  function sharedEnvironment(): number {
    let first = 0;
    for (const entity of query(engine.world, terms)) {
      if (hasComponent(engine.world, entity, Camera)) continue;
      if (!first || scene.spawnRankOf(entity) < scene.spawnRankOf(first)) first = entity;
    }
    return first;
  }

  /** Entity 0 stands for the studio of a scene without lights, in which Blinn-Phong keeps its default pair. */
  function light(view: View, entity: number): void {
    const { atlas, cells, scale, summary } = surroundingsOf(entity);
    const intensity = entity ? Math.min(Math.max(Environment.intensity[entity], 0), 1e9) || 0 : 1;
    const rotation = entity && (Environment.rotation[entity] % (2 * Math.PI) || 0);
    const [cos, sin] = [Math.cos(rotation), Math.sin(rotation)];
    Object.assign(view.uniforms, {
      environment: atlas,
      environmentCells: cells,
      environmentTurn: [cos, sin, intensity * scale],
    });
    if (entity) setSkyLight(view, skyLightOf(summary, cos, sin, intensity));
  }

  engine.addSystem('cull', function chooseEnvironments(world) {
    shared = store.count > 0 ? sharedEnvironment() : 0;
    const needsStudio = isWanted() && query(world, lightTerms).length === 0;
    for (const view of renderer.views) {
      const entity = environmentOf(view);
      setSkyLight(view, undefined);
      if (entity || needsStudio) light(view, entity);
      else Object.assign(view.uniforms, darkness);
    }
  });

  function drawBackground(painter: Painter, view: View): void {
    const entity = view.showsBackground === false ? 0 : environmentOf(view);
    // A camera that does not clear draws over another's picture, which a sky that is not its own would hide.
    if (!entity || !Environment.background[entity] || !(Camera.clear[view.camera] || entity === view.camera)) return;
    drawSky(painter, surroundingsOf(entity).sky, Math.min(Environment.blur[entity], 1));
  }

  renderer.addPass('setup', drawBackground);
  renderer.addRehearsal(drawBackground);

  return {
    async loadEnvironment(source, options = {}) {
      checkOptions('loadEnvironment()', options, ['signal']);
      const panorama = await loadPanorama(source, options.signal);
      const surroundings = createSurroundings(scene, panorama);
      return maps.add(surroundings, { width: panorama.width, height: panorama.height }, surroundings.release);
    },
  };
}
