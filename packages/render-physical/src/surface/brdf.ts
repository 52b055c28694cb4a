/**
 * GGX with Smith's height-correlated masking. `highlight` is the reflected share of a light, without Fresnel, in units
 * in which a white matte surface that faces the light gives 1.
 *
 * `reflectedShares` is the same over all directions, as x × F(0°) + y × F(90°): a least-squares fit to the
 * integral, within 0.012 of it and exact for a smooth surface. Light that bounces between facets more than once is
 * what x + y lacks of 1. `albedoOf` gives it back, after Fdez-Agüera (2019).
 *
 * `widened` is specular anti-aliasing, after Tokuyoshi and Kaplanyan (2019): normals that differ within a pixel are roughness.
 */
export const BRDF = `
  const mat4 LOST_FIT = mat4(
    -0.076, 2.546, -5.304, 2.906, -1.515, 2.554, 1.342, -2.671, 14.309, -38.493, 35.078, -10.399, -6.544, 16.747, -13.312, 2.851);
  const mat4 EDGE_FIT = mat4(
    -0.154, 1.865, -6.32, 4.9, 2.204, 18.732, -23.128, 3.855, -21.679, 8.362, 24.52, -12.647, 21.257, -38.263, 19.778, -2.331);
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
  float headOnOf(float ior) {
    float ratio = (ior - 1.0) / (ior + 1.0);
    return ratio * ratio;
  }
  vec2 reflectedShares(float roughness, float seen) {
    float r = roughness, alpha = r * r, t = alpha / (alpha + seen + 1e-6);
    vec4 powers = vec4(1, t, t * t, t * t * t) * t;
    float lost = dot(powers * LOST_FIT, vec4(1, alpha, alpha * alpha, alpha * alpha * alpha));
    float edge = grazing(seen) - (1.0 - seen) * (1.0 - seen) * dot(powers * EDGE_FIT, vec4(1, r, alpha, alpha * r));
    float kept = min(1.0 - lost, 1.0);
    edge = clamp(edge, 0.0, kept);
    return vec2(kept - edge, edge);
  }
  vec3 onceReflected(vec2 shares, vec3 headOn, float edgeOn) {
    return headOn * shares.x + edgeOn * shares.y;
  }
  vec3 albedoOf(vec2 shares, vec3 headOn, float edgeOn) {
    return onceReflected(shares, headOn, edgeOn) / (1.0 - (1.0 - shares.x - shares.y) * mix(headOn, vec3(edgeOn), 1.0 / 21.0));
  }
  float varianceOf(vec3 normal) {
    vec3 dx = dFdx(normal), dy = dFdy(normal);
    return min(0.06 * (dot(dx, dx) + dot(dy, dy)), 0.18);
  }
  float widened(float roughness, float variance) {
    float alpha = roughness * roughness;
    return sqrt(sqrt(min(alpha * alpha + variance, 1.0)));
  }`;
