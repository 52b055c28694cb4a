import { MAX_COPIES } from './step.ts';

/**
 * GLSL that reads the copies of the picture and of its depth. Rectangles are left, bottom, right and top, in pixels.
 * What lies behind something in front of the glass is not in the picture, so the nearest pixels beside it stand in.
 */
export const BACKDROP = `
  uniform sampler2D backdrop, solidDepth;
  uniform bool hasSolidDepth;
  uniform vec4 copiedRects[${MAX_COPIES}];
  vec4 backdropRect;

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
  // Its colour spreads farther than its depth, by multisampling and by filtering.
  float solidAround(vec2 pixel) {
    const vec2 reach = vec2(1.5, -1.5);
    float above = min(solidAt(pixel + reach.xx), solidAt(pixel + reach.yx));
    return min(solidAt(pixel), min(above, min(solidAt(pixel + reach.xy), solidAt(pixel + reach.yy))));
  }
  vec4 backdropAt(vec2 pixel) { return textureLod(backdrop, inBackdrop(pixel) / vec2(textureSize(backdrop, 0)), 0.0); }

  // The backdrop without what is nearer than a window depth. Where nothing else is in reach, the fragment's own pixel.
  vec4 backdropBehind(vec2 pixel, float depth, float reach) {
    if (solidAround(pixel) >= depth) return backdropAt(pixel);
    vec4 sum = backdropAt(gl_FragCoord.xy) * 1e-9;
    float total = 1e-9;
    vec2 direction = vec2(1, 0);
    for (int side = 0; side < 4; side++, direction = vec2(-direction.y, direction.x)) {
      for (float away = 3.0; away < reach; away *= 1.7) {
        vec2 beside = pixel + direction * away;
        if (solidAt(beside) < depth || solidAround(beside) < depth) continue;
        sum += backdropAt(beside) / (away * away);
        total += 1.0 / (away * away);
        break;
      }
    }
    return sum / total;
  }`;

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
