import { Faces, declareEntityFeature, createView, fields } from '@pellucid/core/plugin';
import type { Component, Painter, Plugin, Uniforms, View } from '@pellucid/core/plugin';
import { query } from 'bitecs';
import { HybridPart } from '../flags.ts';
import { inEachFadeState } from '../rehearsal.ts';
import { type Casters, createCasters } from './casters.ts';
import { fitShadowView } from './fit.ts';
import { CAST_SOLID, CAST_TINT, CAST_TINT_DEPTH, RECEIVE } from './shadow-shader.ts';

const mapFields = {
  /** Texels along each side. */
  resolution: fields.integer(1024, { min: 16, max: 8192 }),
  /** The width, in world units, of the square around the light that is shadowed; 0 fits it to all casters. */
  extent: fields.number(0, { min: 0 }),
  strength: fields.number(1, { min: 0, max: 1 }),
};

const meshFields = { cast: fields.flag(true), receive: fields.flag(true) };

export interface ShadowComponents {
  /** Makes a directional Light cast shadows. */
  ShadowMap: Component<typeof mapFields>;
  /** Lets a mesh opt out. Without it, every mesh casts, and every lit one receives. */
  Shadows: Component<typeof meshFields>;
}

/** The light's look at the meshes on some layers. */
interface Outlook {
  view: View;
  casts(entity: number): boolean;
  castersIn(view: View): Casters;
}

const SMOOTH = { min: 'linear', mag: 'linear', wrapU: 'clamp', wrapV: 'clamp' } as const;
const COMPARED = { format: 'depth', sampling: { ...SMOOTH, compare: true } } as const;

/** Shadows from one directional light: solid ones from opaque meshes and cutouts, tinted ones from blended meshes. */
export const shadows = (): Plugin<ShadowComponents> => (context) => {
  const { engine, scene, renderer, defineComponent, layersOf, warn } = context;
  const { Light, Transform } = engine.components;
  const ShadowMap = defineComponent({ name: 'ShadowMap', fields: mapFields }).component;
  const optOuts = defineComponent({ name: 'Shadows', fields: meshFields });
  const terms = [ShadowMap, Light, Transform];
  const mayCast = (entity: number): boolean => !optOuts.present[entity] || optOuts.component.cast[entity] === 1;
  /** One for each mask that the cameras have, in their order. */
  const outlooks: Outlook[] = [];
  /** The highest resolution that the GPU may have memory for. */
  let affordable = Infinity;

  declareEntityFeature(context, {
    store: optOuts,
    table: 'shadowOptOuts',
    write: (entity, floats, at) => void (floats[at] = 1 - optOuts.component.receive[entity]),
    reads: [],
    constants: ['float vIgnoresShadow = fetch(shadowOptOuts, entity).x'],
    fragmentHead: '#define SHADOW_OPT_OUTS',
  });
  const receiving = scene.declareFeature(RECEIVE);

  function createOutlook(): Outlook {
    const view = createView();
    const casts = (drawable: number): boolean => {
      const entity = scene.ownerOf(drawable);
      return mayCast(entity) && (layersOf(entity) & view.layers) !== 0;
    };
    return { view, casts, castersIn: createCasters(context, casts) };
  }

  /** Both sides cast, so that a one-sided wall or pane does with its back to the light. */
  function drawMaps(painter: Painter, { solids, groups, groupCount }: Casters, camera: View, set: number): Uniforms {
    const { cameraPosition, cameraAxes, isOrthographic } = camera.uniforms;
    const seen = { cameraPosition, cameraAxes, isOrthographic, hybridPart: HybridPart.solid as number };
    const shadowDepths = painter.image(`shadow depths ${set}`, { ...COMPARED, layers: groupCount + 1 });
    const size = groupCount > 0 ? { layers: groupCount } : { width: 1, height: 1, layers: 1 };
    const shadowTints = painter.image(`shadow tints ${set}`, { format: 'rgba8', sampling: SMOOTH, ...size });
    painter.target({ depth: shadowDepths });
    painter.clear({ depth: 1 });
    painter.draw(painter.batch(solids, 0, solids.count, Faces.both), CAST_SOLID, seen);

    seen.hybridPart = HybridPart.fringe;
    for (let layer = 0; layer < groupCount; layer++) {
      const batch = painter.batch(groups[layer], 0, groups[layer].count, Faces.both);
      painter.target({ colors: [shadowTints], layer, depth: shadowDepths, depthLayer: 0 });
      painter.clear({ color: [1, 1, 1, 1] });
      painter.draw(batch, CAST_TINT, seen);
      painter.target({ depth: shadowDepths, layer: layer + 1 });
      painter.clear({ depth: 1 });
      painter.draw(batch, CAST_TINT_DEPTH, seen);
    }
    return { shadowDepths, shadowTints, shadowGroups: groupCount };
  }

  /** Cameras with the same layers share one set of maps, unless a caster's material looks at the camera. */
  function drawAllMaps(painter: Painter, { view, castersIn }: Outlook): boolean {
    const casters = castersIn(view);
    let maps: Uniforms | undefined;
    renderer.views.forEach((camera, i) => {
      if (camera.layers !== view.layers) return;
      if (!maps || casters.readCamera) maps = drawMaps(painter, casters, camera, i);
      Object.assign(camera.uniforms, maps);
      Object.assign(renderer.uniforms, maps);
    });
    return true;
  }

  function chooseLight(layers: number): number {
    let [chosen, count] = [0, 0];
    for (const light of query(engine.world, terms)) {
      if (!(layersOf(light) & layers)) continue;
      count++;
      if (Light.type[light] === 0 && (!chosen || scene.spawnRankOf(light) < scene.spawnRankOf(chosen))) chosen = light;
    }
    if (count > (chosen ? 1 : 0))
      warn('shadow lights', 'Only the first directional light with a ShadowMap casts shadows.');
    return chosen;
  }

  /** Returns false if there is nothing to see. */
  function aim({ view, casts }: Outlook): boolean {
    const light = view.camera;
    const resolution = Math.min(Math.max(ShadowMap.resolution[light], 16), renderer.maxImageSize(), affordable);
    view.width = view.height = view.viewport.width = view.viewport.height = resolution;
    const shadowTexel = fitShadowView(view, scene, ShadowMap.extent[light], casts);
    view.uniforms.decalSink = shadowTexel;
    const uniforms = {
      shadowTexel,
      shadowMatrix: view.uniforms.eyeProjection,
      shadowEye: view.uniforms.eyeOrigin,
      shadowAxes: view.uniforms.cameraAxes,
      toShadowLight: view.axes.subarray(6),
      shadowStrength: ShadowMap.strength[light] || 0,
      shadowLight: light,
    };
    Object.assign(renderer.uniforms, uniforms);
    for (const camera of renderer.views) if (camera.layers === view.layers) Object.assign(camera.uniforms, uniforms);
    return shadowTexel > 0;
  }

  function stepDown(outlook: Outlook): boolean {
    affordable = outlook.view.width >> 1;
    warn('shadow memory', "The GPU is out of memory, so shadows are coarser. Lower the ShadowMap's resolution.");
    return aim(outlook);
  }

  /** Returns whether there are any shadows on these layers. */
  function drawFor(outlook: Outlook, layers: number): boolean | undefined {
    const { view } = outlook;
    view.layers = layers;
    view.camera = chooseLight(layers);
    if (!view.camera || !aim(outlook)) return false;
    return renderer.paintAside(
      view,
      (painter) => drawAllMaps(painter, outlook),
      () => stepDown(outlook),
    );
  }

  engine.addSystem('draw', function drawShadowMaps() {
    const { views } = renderer;
    let used = 0;
    for (const camera of views) receiving.setIn(camera, false);
    for (const first of views) {
      if (views.find(({ layers }) => layers === first.layers) !== first) continue;
      if (!drawFor((outlooks[used++] ??= createOutlook()), first.layers)) continue;
      for (const camera of views) if (camera.layers === first.layers) receiving.setIn(camera, true);
    }
  });

  renderer.addRehearsal((painter, camera) => {
    receiving.setIn(camera, false);
    if (!query(engine.world, terms).some((light) => Light.type[light] === 0)) return;
    inEachFadeState(context, () => {
      const { solids, filters } = createCasters(context, mayCast)(camera);
      const batch = painter.batch(filters);
      painter.draw(painter.batch(solids), CAST_SOLID);
      for (const pass of [CAST_TINT, CAST_TINT_DEPTH]) painter.draw(batch, pass);
      if (solids.count + filters.count > 0) receiving.setIn(camera, true);
    });
  });

  return { components: { ShadowMap, Shadows: optOuts.component } };
};
