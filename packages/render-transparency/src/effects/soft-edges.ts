import {
  type Component,
  type Image,
  type Painter,
  type PluginContext,
  type Store,
  addEntityFeature,
  fields,
  readOnly,
} from '@pellucid/core/plugin';

const softFields = {
  /** It fades out over this many world units in front of an opaque surface. */
  distance: fields.number(0.5, { min: 0 }),
};

/** Hides the line where a blended mesh, such as a puff of smoke, cuts into an opaque one. */
export type SoftEdgesComponent = Component<typeof softFields>;

export interface SoftEdges {
  readonly store: Store;
  /** Hands the shader the opaque meshes' depth. */
  prepare(painter: Painter): void;
}

export function addSoftEdges(context: PluginContext): SoftEdges {
  const store = context.defineComponent({ name: 'SoftEdges', fields: softFields });
  addEntityFeature(context, {
    store,
    table: 'softDistances',
    anyRange: true,
    write: (entity, floats, at) => void (floats[at] = readOnly(store.component).distance[entity]),
    varyings: ['flat float vSoftDistance'],
    vertex: 'vSoftDistance = fetch(softDistances, entity).x;',
    fragmentHead: 'uniform sampler2D opaqueDepth; uniform bool hasOpaqueDepth;',
    atmosphere: `
      if (hasOpaqueDepth && vSoftDistance > 0.0) {
        float behind = texelFetch(opaqueDepth, ivec2(gl_FragCoord.xy), 0).r;
        if (behind < 1.0) s.alpha *= clamp((viewDepthOf(behind) - vDepth) / vSoftDistance, 0.0, 1.0);
      }`,
  });

  const standIn = (painter: Painter): Image => painter.image('no depth', { format: 'rgba8', width: 1, height: 1 });

  // Opaque and cutout meshes may have the component too, and their shaders then need something to be bound.
  context.renderer.addPass('setup', (painter, { uniforms }) => {
    uniforms.hasOpaqueDepth = false;
    uniforms.opaqueDepth = store.count > 0 ? standIn(painter) : undefined;
  });

  function prepare(painter: Painter): void {
    if (store.count === 0) return;
    const depth = painter.sceneDepth();
    if (depth) Object.assign(painter.view.uniforms, { opaqueDepth: depth, hasOpaqueDepth: true });
    else context.warn('soft edges', "SoftEdges does nothing without the host's depthTexture. Give the engine one.");
  }

  return { store, prepare };
}
