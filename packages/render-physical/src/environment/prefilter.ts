import type { Image, Oven } from '@pellucid/core/plugin';
import { type Atlas, FOLD, LEVELS, TEXELS_PER_LOBE } from './atlas.ts';
import { type Halves, LARGEST_HALF, halfOf, uploadPanorama } from './halves.ts';
import { type Lamp, MAX_LAMPS } from './lamps.ts';
import { PANORAMA_UV } from './panorama.ts';

/** What an atlas is made from. All light in it has been divided by `scale`, but the lamps'. */
export interface Ingredients {
  atlas: Atlas;
  /** The mipmaps of the whole picture, and of what is left without its lamps. */
  whole: Halves[];
  dimmed: Halves[];
  lamps: Lamp[];
  scale: number;
}

/**
 * A level is the light around a direction, weighed by GGX as it is seen head on. Its samples lie on a spiral, and each
 * reads the mipmap whose texels fill the gaps between them, after Křivánek and Colbert (2008).
 *
 * A lamp's lobe is widened by its own size, and to the texels of a cell that is too small for its α.
 */
const PREFILTER = `
  uniform sampler2D whole, dimmed;
  uniform vec4 cells[${LEVELS}], lamps[${MAX_LAMPS * 2}];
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

  vec3 mirrored(vec2 texel, float size) {
    vec3 sum = vec3(0);
    for (int i = 0; i < 4; i++) sum += lightFrom(whole, directionAt(texel + vec2(i & 1, i >> 1) * 0.5 - 0.25, size), 2.2 / size);
    return sum / 4.0;
  }

  vec3 blurred(vec3 normal, float alpha, float size) {
    vec3 east = normalize(vec3(normal.z, 0, 1e-9 - normal.x)), north = cross(normal, east), sum = vec3(0);
    float count = alpha < 0.03 ? 24.0 : alpha < 0.08 ? 64.0 : 256.0, a2 = alpha * alpha, weights = 0.0;
    for (float i = 0.0; i < count; i++) {
      float u = (i + 0.5) / count, sine2 = a2 * u / (a2 * u + 1.0 - u), weight = 1.0 - 2.0 * sine2, turn = fract(i * 0.381966) * 6.283185;
      if (weight <= 0.0) break;
      vec3 toward = normal * weight + (east * cos(turn) + north * sin(turn)) * 2.0 * sqrt(sine2 * (1.0 - sine2));
      sum += lightFrom(dimmed, toward, 4.0 * inversesqrt(count * density(a2, sine2))) * weight;
      weights += weight;
    }
    for (int i = 0; i < lampCount; i++) {
      vec4 lamp = lamps[i * 2];
      vec3 apart = lamp.xyz - normal;
      float least = ${TEXELS_PER_LOBE} * 0.6 / size, sine2 = dot(apart, apart) / 4.0;
      sum += lamps[i * 2 + 1].rgb * density(max(a2 + lamp.w / 4.0, least * least), sine2) * max(1.0 - 2.0 * sine2, 0.0) * count;
    }
    return sum / weights;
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

const SMOOTH = { min: 'linear', mag: 'linear', wrapU: 'clamp', wrapV: 'clamp' } as const;

/** From three bytes and the exponent that they share. */
function unpack(bytes: Uint8Array): Uint16Array {
  const bits = new Uint16Array(bytes.length);
  for (let at = 0; at < bytes.length; at += 4) {
    const unit = 2 ** (bytes[at + 3] - 128) / 255;
    for (let k = 0; k < 3; k++) bits[at + k] = halfOf(bytes[at + k] * unit);
  }
  return bits;
}

/** A device that cannot draw floats can still filter them, so there the atlas is drawn in bytes and uploaded again. */
export function prefilter(oven: Oven, { atlas, whole, dimmed, lamps, scale }: Ingredients): Image {
  const { width, height, cells } = atlas;
  const spec = { format: 'rgba16f', width, height, sampling: SMOOTH } as const;
  const packs = !oven.supports('EXT_color_buffer_float') && !oven.supports('EXT_color_buffer_half_float');
  const lampNumbers = new Float32Array(MAX_LAMPS * 8);
  lamps.forEach(({ toward, spread, power }, i) =>
    lampNumbers.set([...toward, spread, ...power.map((part) => part / scale)], i * 8),
  );
  const drawn = oven.fill(oven.create(packs ? { format: 'rgba8', width, height } : spec), PREFILTER, {
    whole: uploadPanorama(
      oven,
      whole.filter((level) => level.width <= cells[2] * 4 || level === whole.at(-1)),
    ),
    dimmed: uploadPanorama(oven, dimmed),
    lamps: lampNumbers,
    lampCount: lamps.length,
    cells,
    packs,
  });
  return packs ? oven.create(spec, [unpack(oven.read(drawn))]) : drawn;
}
