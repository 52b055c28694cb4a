/** GLSL for materials: `hash` of a cell, smooth `noise`, and `billows`, which is four octaves of it. All 0 to 1. */
export const NOISE = `
  float hash(vec2 cell) {
    uvec2 bits = uvec2(ivec2(floor(cell))) * uvec2(0x9e3779b1u, 0x85ebca77u);
    uint mixed = (bits.x ^ bits.y ^ bits.x >> 15) * 0xc2b2ae35u;
    return float((mixed ^ mixed >> 13) * 0x85ebca6bu >> 8) / 16777216.0;
  }
  float noise(vec2 p) {
    vec2 t = smoothstep(0.0, 1.0, fract(p)), one = vec2(1, 0);
    return mix(mix(hash(p), hash(p + one), t.x), mix(hash(p + one.yx), hash(p + 1.0), t.x), t.y);
  }
  float billows(vec2 p) {
    return noise(p) * 0.52 + noise(p * 2.1 + 5.0) * 0.27 + noise(p * 4.3 + 9.0) * 0.14 + noise(p * 8.9) * 0.07;
  }`;
