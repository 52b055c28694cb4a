import type { Feature } from '@pellucid/core/plugin';
import { DRAWN_LAYERS } from './drawn-layers.ts';
import { MAX_COPIES } from './step.ts';

/** GLSL that reads four bytes as one number. */
export const WORD_AT = `
  uint wordAt(sampler2D image, vec2 pixel) {
    uvec4 bytes = uvec4(round(texelFetch(image, ivec2(pixel), 0) * 255.0)) << uvec4(0, 8, 16, 24);
    return bytes.x | bytes.y | bytes.z | bytes.w;
  }`;

/**
 * GLSL that reads the copies of the picture and of its depth. Rectangles are left, bottom, right and top, in pixels.
 * What lies behind something in front of the glass is not in the picture, so the pixels beside it stand in, mirrored.
 */
export const BACKDROP = `
  uniform sampler2D backdrop;
  uniform bool hasSolidDepth;
  uniform vec4 copiedRects[${MAX_COPIES}];
  vec4 backdropRect;
  // How much nearer the glass itself comes within the pixels that are looked at together.
  float ownSlope = 0.0;

  void findOwnCopy() {
    backdropRect = copiedRects[0];
    for (int i = 1; i < ${MAX_COPIES}; i++) {
      vec4 rect = copiedRects[i];
      if (all(greaterThan(vec4(gl_FragCoord.xy, rect.zw), vec4(rect.xy, gl_FragCoord.xy)))) backdropRect = rect;
    }
  }
  vec2 inBackdrop(vec2 pixel) { return clamp(pixel, backdropRect.xy + 0.5, backdropRect.zw - 0.5); }
  // The window depth of what is opaque.
  float solidAt(vec2 pixel) { return hasSolidDepth ? texelFetch(solidDepth, ivec2(inBackdrop(pixel)), 0).r : 1.0; }
  #ifdef SLABS
    ${WORD_AT}
    ${DRAWN_LAYERS}
  #endif
  // Whether something nearer than a window depth shows. Its colour spreads past its depth, by multisampling and filtering.
  bool isHidden(vec2 pixel, float depth) {
    const vec2 reach = vec2(1.5, -1.5);
    vec4 around = vec4(solidAt(pixel + reach.xx), solidAt(pixel + reach.yx), solidAt(pixel + reach.xy), solidAt(pixel + reach.yy));
    bool isAny = solidAt(pixel) < depth - ownSlope / 4.0 || any(lessThan(around, vec4(depth - ownSlope)));
    #ifdef SLABS
      for (int i = 0; i < 4 && hasDrawnLayers && !isAny; i++) isAny = isDrawnBefore(inBackdrop(pixel + vec2(reach[i & 1], reach[i >> 1])));
    #endif
    return isAny;
  }
  vec4 backdropAt(vec2 pixel) {
    vec4 texel = textureLod(backdrop, inBackdrop(pixel) / vec2(textureSize(backdrop, 0)), 0.0);
    #ifdef HDR
      texel = boundedTexel(texel);
    #endif
    return texel;
  }

  // How far it is to the first pixel past what is nearer than a window depth, or 0. It doubles its steps, then halves them.
  float wayOut(vec2 pixel, vec2 direction, float depth, float reach) {
    float hidden = 1.5, clear = 0.0;
    for (int i = 0; i < 20 && (clear > 0.0 ? clear - hidden > 1.0 : hidden < reach); i++) {
      float tried = clear > 0.0 ? (hidden + clear) * 0.5 : hidden * 2.0;
      if (isHidden(pixel + direction * tried, depth)) hidden = tried;
      else clear = tried;
    }
    return clear;
  }

  // Where nothing else is in reach, this gives the fragment's own pixel.
  vec4 backdropBehind(vec2 pixel, float depth, float reach) {
    bool isMissing = isHidden(pixel, depth);
    vec4 sum = backdropAt(isMissing ? gl_FragCoord.xy : pixel);
    float total = 1.0;
    vec2 direction = vec2(1, 0);
    for (int side = 0; side < 4 && isMissing; side++, direction = vec2(-direction.y, direction.x)) {
      float away = wayOut(pixel, direction, depth, reach), weight = pow(1e4 / (away + 1.0), 3.0);
      if (away == 0.0) continue;
      vec2 mirrored = pixel + direction * away * 2.0;
      sum += backdropAt(isHidden(mirrored, depth) ? pixel + direction * away : mirrored) * weight;
      total += weight;
    }
    return sum / total;
  }`;

/** For a pass on meshes that has `BACKDROP`. Soft edges read the same depth, and share the sampler. */
export const READS_BACKDROP = {
  name: 'backdrop',
  reads: [],
  fragmentSamplers: ['sampler2D solidDepth'],
  surface: 'ownSlope = 2.0 * fwidth(gl_FragCoord.z);',
} satisfies Feature;

/** Places are measured from the eye, as `vFromEye` is. */
export const PROJECTION = `
  uniform vec4 viewportRect;
  // Its pixel, and its window depth.
  vec3 windowOf(vec3 place) {
    vec4 clip = eyeProjection * vec4(place, 1);
    vec3 share = clip.xyz / max(clip.w, 1e-6) * 0.5 + 0.5;
    return vec3(mix(viewportRect.xy, viewportRect.zw, share.xy), share.z);
  }
  float depthOf(vec3 place) { return dot(eyePlane, vec4(place, 1)); }`;
