import type { Feature } from '@pellucid/core/plugin';
import { COVERAGE, Coverage, HybridPart, OUTPUT, Output, SOLID_ALPHA } from '../flags.ts';

/** GLSL: the alpha from which a fragment hides all. With `hdr`, what is behind may be bright enough to show through more. */
export const SOLID = `(PICTURE_MAX > 1.0 ? 0.99995 : ${SOLID_ALPHA})`;

/** Every preset writes colour times alpha, which lets different presets share a draw. */
export const BLENDED: Feature = {
  name: 'blended',
  reads: [],
  coverage: `
    if (${OUTPUT} != ${Output.opaque}) s.opacity = s.alpha = clamp(s.alpha, 0.0, 1.0) * (s.isBack ? lookOpacities.y : lookOpacities.x);`,
  // Light and filters do not take on the fog's colour: the fog only weakens them.
  atmosphere: `
    if (${OUTPUT} >= ${Output.additive} && ${OUTPUT} <= ${Output.subtract}) {
      s.alpha *= 1.0 - s.fog.a;
      s.fog.a = 0.0;
    }`,
  output: `
    int kind = ${OUTPUT};
    bool isLight = kind == ${Output.additive} || kind == ${Output.screen} || kind == ${Output.subtract};
    if (kind != ${Output.opaque}) color = vec4(s.color * (kind == ${Output.custom} ? 1.0 : s.alpha), isLight ? 0.0 : s.alpha);
    #ifdef HDR
      // These blends take the colour as a factor, which has no meaning above 1.
      if (kind == ${Output.multiply} || kind == ${Output.screen}) color.rgb = min(s.color, 1.0) * s.alpha;
    #endif`,
};

/**
 * The 'premultiplied' preset takes texels and vertex colours as multiplied already, whatever the texture says.
 * Sampling has divided by the texel's alpha, which leaves the vertices'.
 */
export const PREMULTIPLIED: Feature = {
  name: 'premultiplied',
  reads: [],
  changes: ['alpha'],
  surface: `
    if (${OUTPUT} == ${Output.premultiplied}) {
      float vertexAlpha = max(s.alpha / meshSample.alpha, 1e-6);
      s.alpha = vertexAlpha * meshSample.alpha;
      s.color /= vertexAlpha;
    }`,
};

/** Both parts sample the same texels and test the same number, so each fragment is in exactly one. */
export const HYBRID: Feature = {
  name: 'hybrid',
  after: ['blended'],
  reads: [],
  uniforms: { hybridPart: HybridPart.whole },
  fragmentHead: 'uniform int hybridPart;',
  coverage: `
    if (${COVERAGE} == ${Coverage.hybrid} && hybridPart != ${HybridPart.whole}) {
      bool isSolid = s.alpha >= ${SOLID};
      if (isSolid != (hybridPart == ${HybridPart.solid}) || s.alpha < 1e-4) discard;
      if (isSolid) s.opacity = s.alpha = 1.0;
    }`,
};
