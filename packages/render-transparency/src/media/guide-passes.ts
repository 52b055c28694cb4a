import { type MeshPass, OPAQUE_STATE, type ScreenPass, blendState } from '@pellucid/core/plugin';
import { OUTPUT, Output } from '../flags.ts';
import { HUE_RANGE, SHIFT_RANGE } from '../transmission/window-shader.ts';

/** How many mipmap levels a thing's depth spreads through. */
export const LEVELS = 8;

/** What is nearer weighs more, so that it keeps its place and its shape, and what is behind it gives way. */
export const DEPTHS: MeshPass = {
  name: 'inner depths',
  unshaded: true,
  head: 'uniform vec4 windowPlane; uniform float windowDepth; out vec4 fragColor;',
  main: `
    if (s.opacity < 0.1) discard;
    float depth = max(-dot(windowPlane, vec4(vFromEye, 1)), 0.0), share = depth / (depth + windowDepth);
    fragColor = vec4(share, 1, 0, 1) * exp(-5.0 * share);`,
  state: OPAQUE_STATE,
};

/** Where there is nothing, the next coarser level counts: so a thing's depth holds around it too. */
export const SPREAD: ScreenPass = {
  name: 'spread depths',
  fragment: `
    uniform sampler2D depths;
    uniform vec2 guideSize;
    out vec4 color;
    void main() {
      vec2 at = gl_FragCoord.xy / guideSize * vec2(1, 2), sum = vec2(0.5, 1) * 1e-14;
      for (float level = 1.0, weight = 1.0; level < ${LEVELS}.0 && at.y < 1.0; level++, weight /= 24.0) {
        vec2 aside = exp2(level) * 0.7 / vec2(textureSize(depths, 0));
        for (int i = 0; i < 4; i++)
          sum += textureLod(depths, at + aside * (vec2(i & 1, i >> 1) * 2.0 - 1.0), level).xy * weight;
      }
      color = vec4(vec3(at.y < 1.0 ? 1.0 / ${HUE_RANGE}.0 : 0.5), sum.x / sum.y);
    }`,
};

export const ENLARGE: ScreenPass = {
  name: 'enlarge guide',
  fragment: `
    uniform sampler2D source;
    uniform vec2 guideSize;
    out vec4 color;
    void main() {
      vec2 at = gl_FragCoord.xy / guideSize;
      color = at.y < 0.5 ? vec4(vec3(1.0 / ${HUE_RANGE}.0), textureLod(source, vec2(at.x, min(at.y, 0.497)), 0.0).a) : vec4(0.5);
    }`,
};

/**
 * The picture's alpha says how much of the background a coloured filter passes on the whole, and this says in which
 * hue. A blend can at most double what is there, so the root is applied twice.
 */
export const HUES: MeshPass = {
  name: 'inner hues',
  unshaded: true,
  main: `
    vec3 passed = mix(vec3(1), clamp(s.color, 0.0, 1.0), s.opacity);
    #ifdef TRANSMISSION
      if (isGlass) passed = mix(vec3(1), toSrgb(toLinear(glazing.tint) * exp(-glazing.absorption * glazing.thickness)), s.opacity);
    #endif
    if (isLinearPicture) passed = toLinear(passed);
    if (${OUTPUT} != ${Output.multiply}) passed /= max(dot(passed, vec3(1.0 / 3.0)), 1e-3);
    fragColor = vec4(sqrt(passed) * 0.5, 0);`,
  head: 'uniform bool isLinearPicture; out vec4 fragColor;',
  state: { ...OPAQUE_STATE, depthWrite: false, blend: blendState(['dst color', 'src color'], ['zero', 'one']) },
};

/** Glass in an inner view has no background to bend, so it notes how it would, as a slab does, for the medium to do. */
export const SHIFTS: MeshPass = {
  name: 'inner shifts',
  unshaded: true,
  main: `
    vec3 shift = vec3(0);
    #ifdef TRANSMISSION
      vec3 bent = refract(-s.toCamera, s.normal, 1.0 / max(s.ior, 1.0)) + s.toCamera;
      if (isGlass && !s.isBack) shift = bent * max(glazing.thickness, glazing.width * float(glazing.flags & 1)) * s.opacity / vDepth;
    #endif
    if (shift == vec3(0)) discard;
    fragColor = vec4(clamp(shift / ${SHIFT_RANGE * 2} + 0.5, 0.0, 1.0), 1);`,
  state: { ...OPAQUE_STATE, depthWrite: false },
};
