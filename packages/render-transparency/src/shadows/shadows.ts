import {
  Faces,
  OPAQUE_QUEUE,
  addEntityFeature,
  createQueue,
  createView,
  fields,
  resetQueue,
} from '@pellucid/core/plugin';
import type { Batch, Component, Painter, Plugin, Uniforms } from '@pellucid/core/plugin';
import { query } from 'bitecs';
import { CUTOUT_QUEUE, HybridPart, TRANSPARENT_QUEUE } from '../flags.ts';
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

const SMOOTH = { min: 'linear', mag: 'linear', wrapU: 'clamp', wrapV: 'clamp' } as const;
const COMPARED = { format: 'depth', sampling: { ...SMOOTH, compare: true } } as const;

/** Shadows from one directional light: solid ones from opaque meshes and cutouts, tinted ones from blended meshes. */
export const shadows = (): Plugin<ShadowComponents> => (context) => {
  const { engine, scene, renderer, defineComponent, warn } = context;
  const { Light, Transform } = engine.components;
  const ShadowMap = defineComponent({ name: 'ShadowMap', fields: mapFields }).component;
  const optOuts = defineComponent({ name: 'Shadows', fields: meshFields });
  const terms = [ShadowMap, Light, Transform];
  const view = createView();
  const casters = createQueue();
  const casts = (entity: number): boolean => !optOuts.present[entity] || optOuts.component.cast[entity] === 1;

  addEntityFeature(context, {
    store: optOuts,
    table: 'shadowOptOuts',
    write: (entity, floats, at) => void (floats[at] = 1 - optOuts.component.receive[entity]),
    varyings: ['flat float vIgnoresShadow'],
    vertex: 'vIgnoresShadow = fetch(shadowOptOuts, entity).x;',
    fragmentHead: '#define SHADOW_OPT_OUTS',
  });
  const receiveBit = renderer.addFeature(RECEIVE);

  /** Both sides cast, so that a one-sided wall or pane does with its back to the light. */
  function batchOf(painter: Painter, queueBits: number): Batch {
    const { entities, count } = view.visible;
    const kept = resetQueue(casters, count);
    for (let i = 0; i < count; i++) {
      if (scene.drawables.queues[entities[i]] & queueBits && casts(entities[i])) kept[casters.count++] = entities[i];
    }
    renderer.group(casters);
    return painter.batch(casters, 0, casters.count, Faces.both);
  }

  function drawMaps(painter: Painter): Uniforms {
    const solidShadow = painter.image('solid shadow', COMPARED);
    painter.target({ depth: solidShadow });
    painter.clear({ depth: 1 });
    painter.draw(batchOf(painter, OPAQUE_QUEUE | CUTOUT_QUEUE), CAST_SOLID, { hybridPart: HybridPart.solid });

    const filters = batchOf(painter, TRANSPARENT_QUEUE);
    const hasShadowTint = casters.count > 0;
    const size = hasShadowTint ? {} : { width: 1, height: 1 };
    const shadowTint = painter.image('shadow tint', { format: 'rgba8', sampling: SMOOTH, ...size });
    const tintDepth = painter.image('tint depth', { ...COMPARED, ...size });
    if (hasShadowTint) {
      painter.target({ colors: [shadowTint], depth: solidShadow });
      painter.clear({ color: [1, 1, 1, 1] });
      painter.draw(filters, CAST_TINT, { hybridPart: HybridPart.fringe });
      painter.target({ depth: tintDepth });
      painter.clear({ depth: 1 });
      painter.draw(filters, CAST_TINT_DEPTH, { hybridPart: HybridPart.fringe });
    }
    return { solidShadow, shadowTint, tintDepth, hasShadowTint };
  }

  function chooseLight(): number {
    const lights = query(engine.world, terms);
    let chosen = 0;
    for (const light of lights) {
      if (Light.type[light] === 0 && (!chosen || scene.spawnRankOf(light) < scene.spawnRankOf(chosen))) chosen = light;
    }
    if (lights.length > (chosen ? 1 : 0))
      warn('shadow lights', 'Only the first directional light with a ShadowMap casts shadows.');
    return chosen;
  }

  function drawFor(light: number): boolean {
    view.camera = light;
    const resolution = Math.min(Math.max(ShadowMap.resolution[light], 16), renderer.maxImageSize());
    view.width = view.height = view.viewport.width = view.viewport.height = resolution;
    const shadowTexel = fitShadowView(view, scene, ShadowMap.extent[light], casts);
    const maps = shadowTexel > 0 ? renderer.paintAside(view, drawMaps) : undefined;
    Object.assign(renderer.uniforms, maps, {
      shadowTexel,
      shadowMatrix: view.uniforms.viewProjection,
      toShadowLight: view.axes.subarray(6),
      shadowStrength: ShadowMap.strength[light] || 0,
      shadowLight: light,
    });
    return maps !== undefined;
  }

  engine.addSystem('draw', function drawShadowMaps() {
    for (const camera of renderer.views) camera.features &= ~receiveBit;
    const light = renderer.views.length > 0 ? chooseLight() : 0;
    if (light && drawFor(light)) for (const camera of renderer.views) camera.features |= receiveBit;
  });

  return { components: { ShadowMap, Shadows: optOuts.component } };
};
