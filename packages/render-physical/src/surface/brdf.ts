/**
 * GGX with Smith's height-correlated masking. `highlight` is the reflected share of a light, without Fresnel, in units
 * in which a white matte surface that faces the light gives 1.
 *
 * `reflectedShares` is the same over all directions, as x × F(0°) + y × F(90°): a fit to the integral. Light that
 * bounces between facets more than once is what x + y lacks of 1. `albedoOf` gives it back, after Fdez-Agüera (2019).
 *
 * `widened` is specular anti-aliasing, after Tokuyoshi and Kaplanyan (2019): normals that differ within a pixel are roughness.
 */
export const BRDF = `
  float highlight(float roughness, vec3 normal, vec3 toCamera, vec3 toLight, vec3 halfway) {
    float alpha = max(roughness * roughness, 2e-3), a2 = alpha * alpha;
    float lit = max(dot(normal, toLight), 0.0), seen = max(dot(normal, toCamera), 1e-4);
    vec3 aside = cross(normal, halfway);
    float spread = mix(a2, 1.0, min(dot(aside, aside), 1.0));
    float masking = lit * sqrt(mix(seen * seen, 1.0, a2)) + seen * sqrt(mix(lit * lit, 1.0, a2));
    return a2 / (spread * spread) * 0.5 * lit / masking;
  }
  float grazing(float cosine) {
    float x = clamp(1.0 - cosine, 0.0, 1.0), x2 = x * x;
    return x2 * x2 * x;
  }
  vec2 reflectedShares(float roughness, float seen) {
    vec4 r = roughness * vec4(-1, -0.0275, -0.572, 0.022) + vec4(1, 0.0425, 1.04, -0.04);
    return vec2(-1.04, 1.04) * (min(r.x * r.x, exp2(-9.28 * seen)) * r.x + r.y) + r.zw;
  }
  vec3 onceReflected(vec2 shares, vec3 headOn, float edgeOn) {
    return headOn * shares.x + edgeOn * shares.y;
  }
  vec3 albedoOf(vec2 shares, vec3 headOn, float edgeOn) {
    return onceReflected(shares, headOn, edgeOn) / (1.0 - (1.0 - shares.x - shares.y) * mix(headOn, vec3(edgeOn), 1.0 / 21.0));
  }
  float varianceOf(vec3 normal) {
    vec3 dx = dFdx(normal), dy = dFdy(normal);
    return min(0.15 * (dot(dx, dx) + dot(dy, dy)), 0.18);
  }
  float widened(float roughness, float variance) {
    float alpha = roughness * roughness;
    return sqrt(sqrt(min(alpha * alpha + variance, 1.0)));
  }`;
