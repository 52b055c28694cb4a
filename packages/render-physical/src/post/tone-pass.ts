import { POST_HEAD, type ScreenPass } from '@pellucid/core/plugin';
import { CURVES, PEAK } from './curves.ts';

/**
 * `mapped` runs the curve on straight colour. Light beyond the alpha, as from a glow, counts as cover.
 *
 * Where the backdrop is not covered, light up to its own shows as it is, so tinted glass dims it by plain arithmetic.
 * Light beyond that goes on to white along what is left of the curve.
 */
const SHOW = `
  uniform float exposure, backdropScale;
  uniform vec4 backdropColor;
  #ifdef BACKDROP_IMAGE
    uniform sampler2D backdropImage;
  #endif
  vec4 backdrop;
  vec3 glow;

  vec3 mapped(vec3 light, float alpha) {
    float cover = clamp(max(alpha, peakOf(light)), 1e-5, 1.0);
    return clamp(curve(min(light / cover, 1e6)), 0.0, 1.0) * cover;
  }

  vec4 show(vec4 texel) {
    float open = 1.0 - texel.a, alpha = texel.a + open * backdrop.a;
    vec3 light = lightOf(vec4(texel.rgb, alpha)).rgb;
    vec3 shown = mapped(light * exposure + glow, alpha);
    if (open > 0.0 && backdrop.rgb != vec3(0)) {
      vec3 bare = mapped(backdrop.rgb * backdropScale * exposure, backdrop.a);
      vec3 beyond = max(shown - bare, 0.0) / max(1.0 - bare, 0.01);
      shown = mix(shown, min(light / backdropScale + glow, backdrop.rgb) + (1.0 - backdrop.rgb) * beyond, open);
    }
    return texelOf(vec4(shown, alpha));
  }`;

/**
 * MSAA averages light before the curve sees it, so one bright sample fills its pixel, and WebGL2 cannot read samples. But
 * an edge's pixel lies between its dimmest and its brightest neighbour, by the share that is covered: those two are
 * mapped, and mixed by that share. A share well under one sample in four, or little contrast, is no edge.
 */
const SMOOTH_EDGE = `
  vec4 smoothed(vec4 shown, vec4 texel, ivec2 pixel) {
    vec4 dim = texel, bright = texel;
    for (int i = 0; i < 4; i++) {
      vec4 other = texelAt(pixel + (i < 2 ? ivec2(1, 0) : ivec2(0, 1)) * (i % 2 * 2 - 1));
      if (peakOf(other.rgb) < peakOf(dim.rgb)) dim = other;
      if (peakOf(other.rgb) > peakOf(bright.rgb)) bright = other;
    }
    float low = peakOf(dim.rgb), high = peakOf(bright.rgb), share = (peakOf(texel.rgb) - low) / max(high - low, 1e-6);
    float sureness = smoothstep(1.0, 2.0, high * exposure) * smoothstep(2.5, 4.0, high / max(low, 1e-6)) * smoothstep(0.1, 0.2, share);
    return sureness > 0.0 && share < 1.0 ? mix(shown, mix(show(dim), show(bright), share), sureness) : shown;
  }`;

const tonePass = (curve: keyof typeof CURVES, hasGlow: boolean, hasBackdropImage: boolean): ScreenPass => ({
  name: 'tone mapping',
  fragment: `${POST_HEAD}
    ${hasBackdropImage ? '#define BACKDROP_IMAGE' : ''}
    ${hasGlow ? '#define GLOW' : ''}
    ${PEAK}
    vec3 curve(vec3 c) { ${CURVES[curve]} }
    ${SHOW}
    ${SMOOTH_EDGE}
    uniform bool isMultisampled;
    uniform sampler2D glowImage;
    uniform float glowStrength;
    void main() {
      ivec2 pixel = ivec2(gl_FragCoord.xy);
      backdrop = backdropColor;
      #ifdef BACKDROP_IMAGE
        backdrop = lightOf(texelFetch(backdropImage, pixel, 0));
      #endif
      glow = vec3(0);
      #ifdef GLOW
        glow = textureLod(glowImage, (gl_FragCoord.xy - postRect.xy) / vec2(textureSize(glowImage, 0) * 2), 0.0).rgb * glowStrength;
      #endif
      vec4 texel = texelAt(pixel);
      postColor = show(texel);
      #ifdef HDR
        if (isMultisampled) postColor = smoothed(postColor, texel, pixel);
      #endif
    }`,
});

const passes = new Map<string, ScreenPass>();

export const tonePassFor: typeof tonePass = (...variant) =>
  passes.get(`${variant}`) ?? passes.set(`${variant}`, tonePass(...variant)).get(`${variant}`)!;
