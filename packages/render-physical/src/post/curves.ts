import type { CurveName } from './components.ts';

/** Khronos PBR Neutral: takes off what a plain surface reflects, compresses the peak above a knee, and pales with it. */
const NEUTRAL = `
  const float REFLECTED = 0.04, KNEE = 0.8 - REFLECTED, PALING = 0.15;
  float least = min(min(min(c.r, c.g), c.b), 2.0 * REFLECTED);
  c -= least - least * least / (4.0 * REFLECTED);
  float peak = peakOf(c);
  if (peak <= KNEE) return c;
  float compressed = 1.0 - (1.0 - KNEE) * (1.0 - KNEE) / (peak + 1.0 - 2.0 * KNEE);
  return compressed * mix(vec3(1), c / peak, 1.0 / (PALING * (peak - compressed) + 1.0));`;

/** Stephen Hill's fit of the ACES transforms, brightened by 1 ÷ 0.6 as in three.js. Matrices are written in rows. */
const ACES = `
  c = c / 0.6 * mat3(0.59719, 0.35458, 0.04823, 0.076, 0.90834, 0.01566, 0.0284, 0.13383, 0.83777);
  c = (c * (c + 0.0245786) - 0.000090537) / (c * (0.983729 * c + 0.432951) + 0.238081);
  return c * mat3(1.60475, -0.53108, -0.07367, -0.10208, 1.10813, -0.00605, -0.00327, -0.07276, 1.07602);`;

/** Troy Sobotka's AgX in Rec. 2020 primaries, as Blender has it, with Benjamin Wrensch's polynomial for its sigmoid. */
const AGX = `
  c *= mat3(0.6274, 0.3293, 0.0433, 0.0691, 0.9195, 0.0113, 0.0164, 0.088, 0.8956);
  c *= mat3(0.856627, 0.095121, 0.048252, 0.137319, 0.761242, 0.101439, 0.111898, 0.076799, 0.811302);
  c = clamp((log2(max(c, 1e-9) / 0.18) + 10.0) / 16.5, 0.0, 1.0);
  c = (((((15.5 * c - 40.14) * c + 31.96) * c - 6.868) * c + 0.4298) * c + 0.1191) * c - 0.00232;
  c *= mat3(1.127101, -0.110607, -0.016494, -0.14133, 1.157824, -0.016494, -0.14133, -0.110607, 1.251936);
  return pow(max(c, 1e-9), vec3(2.2)) * mat3(1.6605, -0.5876, -0.0728, -0.1246, 1.1329, -0.0083, -0.0182, -0.1006, 1.1187);`;

/** The bodies of `vec3 curve(vec3 c)`, from linear light to linear light, which is clamped afterwards. */
export const CURVES: Record<CurveName | 'clamp', string> = {
  neutral: NEUTRAL,
  aces: ACES,
  agx: AGX,
  clamp: 'return c;',
};

export const PEAK = 'float peakOf(vec3 c) { return max(max(c.r, c.g), c.b); }';
