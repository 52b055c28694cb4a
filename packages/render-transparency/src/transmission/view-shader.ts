/**
 * GLSL that all of glass's passes share. Places are measured from the eye, as `vFromEye` is. Rectangles are left, bottom,
 * right and top, in pixels.
 */
export const SOLIDS = `
  uniform sampler2D solidDepth;
  uniform bool hasSolidDepth;
  uniform vec4 backdropRect;

  vec2 inBackdrop(vec2 pixel) { return clamp(pixel, backdropRect.xy + 0.5, backdropRect.zw - 0.5); }
  // The window depth of what is opaque.
  float solidAt(vec2 pixel) { return hasSolidDepth ? texelFetch(solidDepth, ivec2(inBackdrop(pixel)), 0).r : 1.0; }
  // Its colour spreads farther than its depth, by multisampling and by filtering.
  float solidAround(vec2 pixel) {
    const vec2 reach = vec2(1.5, -1.5);
    float above = min(solidAt(pixel + reach.xx), solidAt(pixel + reach.yx));
    return min(solidAt(pixel), min(above, min(solidAt(pixel + reach.xy), solidAt(pixel + reach.yy))));
  }`;

export const PROJECTION = `
  uniform vec4 viewportRect;
  // Its pixel, and its window depth.
  vec3 windowOf(vec3 place) {
    vec4 clip = eyeProjection * vec4(place, 1);
    vec3 share = clip.xyz / max(clip.w, 1e-6) * 0.5 + 0.5;
    return vec3(mix(viewportRect.xy, viewportRect.zw, share.xy), share.z);
  }
  float depthOf(vec3 place) { return dot(eyePlane, vec4(place, 1)); }`;
