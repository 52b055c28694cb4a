import { aimView, createQueue, createView, declareEntityFeature } from '@pellucid/core/plugin';
import type { Painter, Plugin, View } from '@pellucid/core/plugin';
import { query } from 'bitecs';
import { mat4 } from 'gl-matrix';
import { inEachFadeState } from '../rehearsal.ts';
import { createAtlas } from './atlas.ts';
import { CAST_SOLID, CAST_TINT, CAST_TINT_DEPTH } from './cast-shader.ts';
import { findCasters, splitCasters } from './casters.ts';
import { chooseLamps, chooseSun } from './choose-lights.ts';
import { type ShadowComponents, mapFields, meshFields } from './components.ts';
import { drawMaps } from './draw-maps.ts';
import { createFilterDealer } from './filter-groups.ts';
import { createFilterRules } from './filter-rules.ts';
import { DIRECTIONAL, type LightMaps, POINT, SPOT } from './light-maps.ts';
import { createMapCache } from './map-cache.ts';
import { RECEIVE, RECEIVE_LAMPS } from './receive-shader.ts';
import { writeShadowUniforms } from './view-uniforms.ts';

/** A view that sees nothing. One turn on the GPU, and one step down, is taken in it for all the lights' views. */
function createBlindView(): View {
  const view = Object.assign(createView(), { layers: 0 });
  const identity = mat4.identity(new Float64Array(16)) as Float64Array;
  aimView(view, identity, identity);
  return view;
}

/** Shadows from a sun, spots and point lights: solid ones from opaque meshes and cutouts, tinted ones from blended meshes. */
export const shadows = (): Plugin<ShadowComponents> => (context) => {
  const { engine, scene, renderer, defineComponent } = context;
  const { Light, Transform } = engine.components;
  const mapStore = defineComponent({ name: 'ShadowMap', fields: mapFields });
  const ShadowMap = mapStore.component;
  const optOuts = defineComponent({ name: 'Shadows', fields: meshFields });
  const terms = [ShadowMap, Light, Transform];
  const mayCast = (entity: number): boolean => !optOuts.present[entity] || optOuts.component.cast[entity] === 1;
  const rules = createFilterRules(context);
  const parts = { context, rules, deal: createFilterDealer(scene, rules), ShadowMap, mayCast };
  const cache = createMapCache(parts);
  const layOut = createAtlas();
  const blind = createBlindView();

  declareEntityFeature(context, {
    store: optOuts,
    table: 'shadowOptOuts',
    write: (entity, floats, at) => void (floats[at] = 1 - optOuts.component.receive[entity]),
    reads: [],
    constants: ['float vIgnoresShadow = fetch(shadowOptOuts, entity).x'],
    fragmentHead: '#define SHADOW_OPT_OUTS',
  });
  const [receiving, receivingLamps] = [RECEIVE, RECEIVE_LAMPS].map((feature) => scene.declareFeature(feature));

  const castingLights = (): number[] => (mapStore.count > 0 ? Array.from(query(engine.world, terms)) : []);
  const isLamp = (light: number): boolean => Light.type[light] === POINT || Light.type[light] === SPOT;

  /** The lamps' feature stays on while there is any lamp, or one that came into view would stall a frame. */
  function switchOn(camera: View, hasSun: boolean, hasLamps: boolean): boolean {
    receiving.setIn(camera, hasSun || hasLamps);
    receivingLamps.setIn(camera, hasLamps);
    return hasSun || hasLamps;
  }

  function switchOff(camera: View): void {
    switchOn(camera, false, false);
    camera.uniforms.shadowDepths = undefined;
  }

  function drawShadows(painter: Painter, lights: number[]): void {
    const lamps = lights.filter(isLamp);
    const strongLamps = lamps.filter((lamp) => ShadowMap.strength[lamp] > 0);
    const mapsOfCameras = renderer.views.map((camera): LightMaps[] =>
      [chooseSun(context, lights, camera), ...chooseLamps(context, strongLamps, camera)]
        .filter((light) => light > 0)
        .map((light) => cache.mapsOf(light, camera))
        .filter(({ faces }) => faces.length > 0),
    );
    const atlas = layOut(
      painter,
      cache.all.flatMap(({ faces }) => faces),
    );
    drawMaps(renderer, painter, atlas, cache.all.filter(cache.isInUse));
    renderer.views.forEach((camera, i) => {
      const own = mapsOfCameras[i];
      if (switchOn(camera, own.length > 0, lamps.length > 0)) writeShadowUniforms(camera, atlas, own, ShadowMap);
    });
  }

  engine.addSystem('draw', function drawShadowMaps() {
    renderer.views.forEach(switchOff);
    if (mapStore.count + cache.all.length === 0) return;
    const lights = castingLights();
    cache.begin(lights);
    if (lights.length > 0) renderer.paintAside(blind, (painter) => drawShadows(painter, lights), cache.stepDown);
  });

  renderer.addRehearsal((painter, camera) => {
    const lights = castingLights();
    const [hasSun, hasLamps] = [lights.some((light) => Light.type[light] === DIRECTIONAL), lights.some(isLamp)];
    let hasCasters = false;
    switchOff(camera);
    if (!hasSun && !hasLamps) return;
    inEachFadeState(context, () => {
      const [solids, filters] = [createQueue(), createQueue()];
      const all = findCasters(parts, camera.visible, (drawable) => mayCast(scene.ownerOf(drawable)));
      splitCasters(parts, all, solids, filters);
      const batch = painter.batch(filters);
      painter.draw(painter.batch(solids), CAST_SOLID);
      for (const pass of [CAST_TINT, CAST_TINT_DEPTH]) painter.draw(batch, pass);
      hasCasters ||= all.count > 0;
    });
    if (switchOn(camera, hasSun && hasCasters, hasLamps))
      camera.uniforms.shadowDepths = painter.image('shadow depths', { format: 'depth' });
  });

  return { components: { ShadowMap, Shadows: optOuts.component } };
};
