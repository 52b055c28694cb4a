/**
 * The start of a post step's shader. `postSource` holds the picture so far, and `postRect` is the viewport in it.
 *
 * All colours are premultiplied. Light beyond the alpha, as from a glow, is converted as if it lay in the part of the
 * pixel that is not covered. `lightOf` and `texelOf` go from what the picture holds to linear light, and back.
 */
export const POST_HEAD = `
uniform sampler2D postSource;
uniform vec4 postRect;
out vec4 postColor;

vec2 sharesOf(vec4 c) { return max(vec2(c.a, 1.0 - c.a), 1e-5); }
vec4 decoded(vec4 c) {
  vec2 shares = sharesOf(c);
  vec3 covering = min(c.rgb, c.a);
  return vec4(toLinear(covering / shares.x) * shares.x + toLinear((c.rgb - covering) / shares.y) * shares.y, c.a);
}
vec4 encoded(vec4 c) {
  vec2 shares = sharesOf(c);
  vec3 covering = min(c.rgb, c.a);
  return vec4(toOpenSrgb(covering / shares.x) * shares.x + toOpenSrgb((c.rgb - covering) / shares.y) * shares.y, c.a);
}
#ifdef LINEAR_OUTPUT
  vec4 lightOf(vec4 texel) { return texel; }
  vec4 texelOf(vec4 light) { return light; }
#else
  vec4 lightOf(vec4 texel) { return decoded(texel); }
  vec4 texelOf(vec4 light) { return encoded(light); }
#endif

ivec2 inViewport(ivec2 pixel) { return clamp(pixel, ivec2(postRect.xy), ivec2(postRect.xy + postRect.zw) - 1); }
vec4 texelAt(ivec2 pixel) { return boundedTexel(texelFetch(postSource, inViewport(pixel), 0)); }
`;
