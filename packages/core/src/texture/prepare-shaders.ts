/**
 * Brings texels as they were uploaded into the form that a page holds. A bitmap that might be premultiplied is compared
 * with what a 2D canvas `drawn` of it, which always is. A glow, with colour but no alpha, survives in the tiny weight.
 */
export const CONVERT = `
uniform sampler2D source, drawn;
uniform bool compares, isPremultiplied, premultiplies, isLinear;
uniform vec2 scale;
void main() {
  ivec2 at = ivec2(gl_FragCoord.xy * scale);
  color = texelFetch(source, at, 0);
  float weight = max(color.a, 1e-6);
  bool divides = isPremultiplied;
  if (compares) {
    vec3 product = texelFetch(drawn, at, 0).rgb;
    divides = distance(color.rgb * color.a, product) > max(distance(color.rgb, product), 1.8 / 255.0);
  }
  if (divides) color.rgb /= weight;
  if (isLinear) color.rgb = toLinear(color.rgb);
  if (premultiplies) color.rgb *= weight;
}`;

/** The next mipmap level of an even size. */
export const HALVE = `
uniform sampler2D source;
uniform vec2 size;
void main() { color = textureLod(source, gl_FragCoord.xy / size, 0.0); }`;

/**
 * The same by area, so that an odd size loses no row or column. If it `weighs` colours by their alpha, only what is all
 * clear rounds to clear.
 */
export const HALVE_BY_AREA = `
uniform sampler2D source;
uniform vec2 size;
uniform bool weighs;
void main() {
  vec2 span = vec2(textureSize(source, 0)) / size, start = floor(gl_FragCoord.xy) * span, end = start + span;
  vec3 weighed = vec3(0);
  color = vec4(0);
  for (float y = floor(start.y + 1e-3); y < end.y - 1e-3; y++) {
    for (float x = floor(start.x + 1e-3); x < end.x - 1e-3; x++) {
      vec2 overlap = (min(vec2(x, y) + 1.0, end) - max(vec2(x, y), start)) / span;
      vec4 texel = texelFetch(source, ivec2(x, y), 0);
      color += texel * overlap.x * overlap.y;
      weighed += texel.rgb * texel.a * overlap.x * overlap.y;
    }
  }
  if (weighs && color.a > 0.0) color = vec4(weighed / color.a, max(color.a, 0.004));
}`;

/** Which tiles a treatment's shaders run in: those that are partly covered, and those with clear texels near others. */
export const TILES = {
  partial: 'bool isWanted(vec2 uv) { return fract(textureLod(mask, uv, 0.0).a) > 0.0; }',
  clear: `
    bool isWanted(vec2 uv) {
      vec2 reach = 0.5 / vec2(textureSize(mask, 0));
      float around = 0.0;
      for (int i = 0; i < 4; i++) around += textureLod(mask, uv + reach * vec2(ivec2(i & 1, i >> 1) * 2 - 1), 0.0).a;
      return around > 0.0 && around < 4.0;
    }`,
};
