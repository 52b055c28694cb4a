import type { Feature } from '@pellucid/core/plugin';
import { COVERAGE, Coverage } from '../flags.ts';
import { GENTLE } from './coverage.ts';

/**
 * The first parameter is the cutoff. A smooth edge's `ramp` is one pixel wide, however gently alpha changes; and never so
 * wide that a clear or solid texel is only partly so.
 *
 * Filtering pulls alphas toward their mean, which would thin out or thicken fine detail. So where a texture is shrunk,
 * single texels are put to the test: one for a hard edge, and four on a rotated grid for a smooth one. They are scaled
 * as the surface's alpha was, unless that has been replaced by something else.
 *
 * Drivers round a fraction of a sample each their own way, some always up, so it is rounded here.
 */
export const CUTOUT: Feature = {
  name: 'cutout',
  reads: ['footprint'],
  uniforms: { samplesToCover: 1 },
  fragmentHead: 'uniform float samplesToCover; float sampleCoverage = 1.0;',
  coverage: `
    float alpha = s.alpha * lookOpacities.x;
    float ramp = min(fwidth(alpha), 2.0 * min(lookOpacities.y, lookOpacities.x - lookOpacities.y));
    if (${COVERAGE} == ${Coverage.cutout} || ${COVERAGE} == ${Coverage.smoothCutout}) {
      bool isSmooth = samplesToCover > 1.0 && ${COVERAGE} == ${Coverage.smoothCutout};
      vec4 alphas = vec4(alpha);
      #if PAGES > 0
        bool isShrunk = s.mipLevel > 0.01 && meshSample.alpha > 1e-4 && meshSample.alpha < 1.0;
        #ifdef REPLACES_ALPHA
          isShrunk = isShrunk && s.alpha == meshSample.alpha;
        #endif
        if (isShrunk) {
          vec4 texels = alphasOfTexels(isSmooth);
          if (any(greaterThan(abs(texels - meshSample.alpha), vec4(${GENTLE})))) alphas *= texels / meshSample.alpha;
        }
      #endif
      alphas -= lookOpacities.y;
      sampleCoverage = dot(isSmooth && ramp > 1e-5 ? clamp(alphas / ramp + 0.5, 0.0, 1.0) : step(-1e-6, alphas), vec4(0.25));
      sampleCoverage = round(sampleCoverage * samplesToCover) / samplesToCover;
      if (sampleCoverage == 0.0) discard;
    }`,
  output: 'color.a *= sampleCoverage;',
};

/**
 * Hashed alpha, after Wyman and McGuire (2017). The noise is fixed to the mesh, so it holds still under motion. Its
 * cells are kept near a pixel wide by mixing two sizes, and the mix is mapped back to an even spread.
 */
export const HASHED: Feature = {
  name: 'hashed',
  reads: ['entity'],
  varyings: ['vec3 vAnchor'],
  vertex: 'vAnchor = vertex.localPosition * vec3(length(basis[0]), length(basis[1]), length(basis[2]));',
  fragmentHead: `
    float cellSize;
    float noiseAt(float level) {
      uvec3 cell = uvec3(ivec3(floor(vAnchor * exp2(-level) + 0.37)));
      uint bits = cell.x * 0x9e3779b1u ^ cell.y * 0x85ebca77u ^ cell.z * 0xc2b2ae3du ^ uint(vEntity * 64 + int(level));
      bits = (bits ^ bits >> 16) * 0x85ebca6bu;
      bits = (bits ^ bits >> 13) * 0xc2b2ae35u;
      return (float((bits ^ bits >> 16) >> 8) + 0.5) / 16777216.0;
    }
    float hashedThreshold() {
      float level = log2(max(cellSize, 1e-9)), t = fract(level);
      float x = mix(noiseAt(floor(level)), noiseAt(floor(level) + 1.0), t);
      float a = max(min(t, 1.0 - t), 1e-4), area = 2.0 * a * (1.0 - a);
      return x < a ? x * x / area : x < 1.0 - a ? (x - a / 2.0) / (1.0 - a) : 1.0 - (1.0 - x) * (1.0 - x) / area;
    }`,
  surface: 'cellSize = max(length(dFdx(vAnchor)), length(dFdy(vAnchor)));',
  coverage: `if (${COVERAGE} == ${Coverage.hashed} && s.alpha * lookOpacities.x < clamp(hashedThreshold(), 1e-4, 1.0 - 1e-4)) discard;`,
};
