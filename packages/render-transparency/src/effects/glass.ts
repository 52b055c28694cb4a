import { type Component, type PluginContext, type Store, declareEntityFeature, fields } from '@pellucid/core/plugin';
import { OUTPUT, Output } from '../flags.ts';

const glassFields = {
  /** How far toward solid it turns where it is seen edge on. */
  fresnel: fields.number(1, { min: 0, max: 1 }),
  /** The higher, the thinner that rim. */
  fresnelPower: fields.number(3, { min: 0.1 }),
  /** How much of its highlights stays at full brightness, however clear it is. */
  highlights: fields.number(1, { min: 0, max: 1 }),
};

/** Makes a blended surface behave like glass. */
export type GlassComponent = Component<typeof glassFields>;

export function addGlass(context: PluginContext): Store<GlassComponent> {
  const store = context.defineComponent({ name: 'Glass', fields: glassFields });
  const Glass = store.component;
  declareEntityFeature(context, {
    store,
    table: 'glasses',
    write(entity, floats, at) {
      floats[at] = Glass.fresnel[entity];
      floats[at + 1] = Glass.fresnelPower[entity];
      floats[at + 2] = Glass.highlights[entity];
    },
    after: ['blended', 'hybrid'],
    reads: ['position', 'normal'],
    constants: ['vec3 vGlass = fetch(glasses, entity).xyz'],
    // The texture's and the vertices' alpha give the glass its outline; only its opacity is overcome.
    fragmentHead: '#define GLINTS\nfloat glassOutline; vec3 glint;',
    surface: `glassOutline = ${OUTPUT} == ${Output.opaque} ? 0.0 : s.alpha;`,
    coverage: `
      float rim = vGlass.x * pow(max(1.0 - abs(dot(s.normal, s.toCamera)), 1e-4), vGlass.y);
      if (glassOutline > 0.0) s.opacity = s.alpha = mix(s.alpha, max(s.alpha, glassOutline), rim);`,
    light: `
      float kept = ${OUTPUT} == ${Output.opaque} || ${OUTPUT} > ${Output.additive} ? 0.0 : vGlass.z;
      glint = s.highlight * kept * glassOutline;
      s.highlight *= 1.0 - kept;`,
    output: `
      #ifdef LINEAR_OUTPUT
        glint = toLinear(glint);
      #endif
      color.rgb += glint * (1.0 - s.fog.a);`,
  });
  return store;
}
