import { FOLD, LEVELS, TEXELS_PER_LOBE } from './atlas.ts';
import { LARGEST_HALF } from './halves.ts';
import { MAX_LAMPS } from './lamps.ts';
import { PANORAMA_UV } from './panorama.ts';

/**
 * A level is the light around a direction, weighed by GGX as it is seen head on. A narrow lobe's samples lie on a
 * spiral, and each reads the mipmap whose texels fill the gaps between them, after Křivánek and Colbert (2008). Where they
 * are few, the far tail is left out, since one sample there would show as a ghost. A wide lobe would ripple so, and sums
 * every texel of a small mipmap instead: `grid` is its size and its level.
 *
 * A lamp's lobe is widened by its own size, and to the texels of a cell that is too small for its α.
 */
export const PREFILTER = `
  uniform sampler2D whole, dimmed;
  uniform vec4 cells[${LEVELS}], lamps[${MAX_LAMPS * 2}];
  uniform vec3 grid;
  uniform int lampCount;
  uniform bool packs;
  ${PANORAMA_UV}
  ${FOLD}

  vec3 directionAt(vec2 texel, float size) {
    vec2 p = texel / (size - 1.0) * 2.0 - 1.0;
    p = mix(p, (2.0 * sign(p) - p), greaterThan(abs(p), vec2(1))) * mix(vec2(1), vec2(-1), greaterThan(abs(p.yx), vec2(1)));
    float y = 1.0 - abs(p.x) - abs(p.y);
    if (y < 0.0) p = folded(p);
    return normalize(vec3(p.x, y, p.y));
  }
  vec3 lightFrom(sampler2D panorama, vec3 toward, float angle) {
    return textureLod(panorama, panoramaUv(toward), log2(angle * float(textureSize(panorama, 0).y) / 3.141593)).rgb;
  }
  float density(float a2, float sine2) {
    float spread = mix(a2, 1.0, sine2);
    return a2 / (spread * spread);
  }
  float lobe(float a2, vec3 normal, vec3 toward) {
    float sine2 = dot(toward - normal, toward - normal) / 4.0;
    return density(a2, sine2) * max(1.0 - 2.0 * sine2, 0.0);
  }

  vec3 mirrored(vec2 texel, float size) {
    vec3 sum = vec3(0);
    for (int i = 0; i < 4; i++) sum += lightFrom(whole, directionAt(texel + vec2(i & 1, i >> 1) * 0.5 - 0.25, size), 2.2 / size);
    return sum / 4.0;
  }

  vec4 alongSpiral(vec3 normal, float alpha) {
    vec3 east = normalize(vec3(normal.z, 0, 1e-9 - normal.x)), north = cross(normal, east);
    float count = alpha < 0.03 ? 24.0 : alpha < 0.08 ? 64.0 : 256.0, reach = alpha < 0.08 ? 0.94 : 1.0, a2 = alpha * alpha;
    vec4 sum = vec4(0);
    for (float i = 0.0; i < count; i++) {
      float u = (i + 0.5) / count * reach, sine2 = a2 * u / (a2 * u + 1.0 - u), cosine = 1.0 - 2.0 * sine2;
      float turn = fract(i * 0.381966) * 6.283185;
      vec3 toward = normal * cosine + (east * cos(turn) + north * sin(turn)) * 2.0 * sqrt(sine2 * (1.0 - sine2));
      sum += vec4(lightFrom(dimmed, toward, 5.0 * inversesqrt(count * density(a2, sine2))), 1) * max(cosine, 0.0);
    }
    return sum / count;
  }

  vec4 overGrid(vec3 normal, float alpha) {
    vec4 sum = vec4(0);
    for (float y = 0.5; y < grid.y; y++) {
      for (float x = 0.5; x < grid.x; x++) {
        vec2 uv = vec2(x, y) / grid.xy, angles = (uv - vec2(0.5, 0)) * vec2(6.283185, 3.141593);
        vec3 toward = vec3(sin(angles.y) * cos(angles.x), cos(angles.y), sin(angles.y) * sin(angles.x));
        sum += vec4(textureLod(dimmed, uv, grid.z).rgb, 1) * lobe(alpha * alpha, normal, toward) * sin(angles.y);
      }
    }
    return sum * 1.570796 / (grid.x * grid.y);
  }

  vec3 blurred(vec3 normal, float alpha, float size) {
    vec4 sum;
    if (alpha < 0.2) sum = alongSpiral(normal, alpha);
    else sum = overGrid(normal, alpha);
    float least = ${TEXELS_PER_LOBE} * 0.6 / size;
    for (int i = 0; i < lampCount; i++) {
      vec4 lamp = lamps[i * 2];
      sum.rgb += lamps[i * 2 + 1].rgb * lobe(max(alpha * alpha + lamp.w / 4.0, least * least), normal, lamp.xyz);
    }
    return sum.rgb / sum.a;
  }

  void main() {
    color = vec4(0);
    vec4 cell = vec4(0);
    for (int level = 0; level < ${LEVELS}; level++) {
      vec2 within = (gl_FragCoord.xy - cells[level].xy) / cells[level].z;
      if (floor(within) == vec2(0)) cell = cells[level];
    }
    if (cell.z == 0.0) return;
    vec2 texel = floor(gl_FragCoord.xy) - cell.xy;
    if (cell.w == 0.0) color.rgb = mirrored(texel, cell.z);
    else color.rgb = blurred(directionAt(texel, cell.z), cell.w, cell.z);
    color.rgb = min(color.rgb, ${LARGEST_HALF}.0);
    if (!packs) return;
    float exponent = ceil(log2(max(max(color.r, color.g), max(color.b, 1e-9))));
    color = vec4(color.rgb / exp2(exponent), (exponent + 128.0) / 255.0);
  }`;
