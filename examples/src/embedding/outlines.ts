// A plugin as anyone could publish it: a component, a system and a pass, from the engine's exports alone.
import { declareEntityFeature, blendState, createQueue, fields, filterQueue } from '@pellucid/core/plugin';
import { type Component, type MeshPass, OPAQUE_STATE, type Plugin, type ScreenPass } from '@pellucid/core/plugin';
import { query, removeComponent } from 'bitecs';

const outlineFields = {
  color: fields.color([1, 1, 1]),
  strength: fields.number(1, { min: 0, max: 1 }),
  /** How much strength it loses a second. The component is removed when none is left. */
  decay: fields.number(0, { min: 0 }),
};

export interface OutlineComponents {
  /** Draws a line around a mesh, even where others hide it. */
  Outline: Component<typeof outlineFields>;
}

/** Ends the engine's own surface shader, so cutouts, billboards and materials keep their shapes. */
const SILHOUETTE: MeshPass = {
  name: 'silhouette',
  unshaded: true,
  main: 'if (s.opacity < 0.05) discard; fragColor = vec4(vOutline.rgb, 1) * vOutline.a;',
  state: OPAQUE_STATE,
};

const RIM: ScreenPass = {
  name: 'rim',
  fragment: `
    uniform sampler2D silhouettes;
    uniform float width;
    out vec4 color;
    vec4 at(vec2 offset) { return texture(silhouettes, (gl_FragCoord.xy + offset) / vec2(textureSize(silhouettes, 0))); }
    void main() {
      if (at(vec2(0)).a > 0.0) discard;
      color = vec4(0);
      for (float angle = 0.0; angle < 6.2; angle += 0.7854) color = max(color, at(width * vec2(cos(angle), sin(angle))));
    }`,
  state: { blend: blendState(['one', 'one minus src alpha']) },
};

/** `width` is in pixels. */
export const outlines =
  ({ width = 3 } = {}): Plugin<OutlineComponents> =>
  (context) => {
    const { engine, renderer, defineComponent } = context;
    const store = defineComponent({ name: 'Outline', fields: outlineFields });
    const Outline = store.component;

    declareEntityFeature(context, {
      store,
      table: 'outlines',
      write(entity, floats, at) {
        floats[at] = Outline.color.r[entity];
        floats[at + 1] = Outline.color.g[entity];
        floats[at + 2] = Outline.color.b[entity];
        floats[at + 3] = Outline.strength[entity];
      },
      constants: ['vec4 vOutline = fetch(outlines, entity)'],
    });

    engine.addSystem('update', function decayOutlines(world, dt) {
      for (const entity of query(world, [Outline])) {
        Outline.strength[entity] -= Outline.decay[entity] * dt;
        if (Outline.strength[entity] <= 0) removeComponent(world, entity, Outline);
      }
    });

    const outlined = createQueue();
    renderer.addPass('overlay', (painter, view) => {
      filterQueue(outlined, view.visible, store.present, 1);
      if (outlined.count === 0) return;
      const silhouettes = painter.image('silhouettes', { format: 'rgba8' });
      painter.target({ colors: [silhouettes] });
      painter.clear({ color: [0, 0, 0, 0] });
      painter.draw(painter.batch(outlined), SILHOUETTE);
      painter.target();
      painter.fill(RIM, { silhouettes, width });
    });

    return { components: { Outline } };
  };
