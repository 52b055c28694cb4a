import { HDR_MAX, type ScreenPass } from '@pellucid/core/plugin';
import { BODIES } from '../media/body-shader.ts';
import { densityShader } from './density-shader.ts';
import { TILES, gridLayoutShader } from './grid-layout.ts';
import { LIGHT_IN_AIR } from './light-shader.ts';
import { rayShader } from './ray-shader.ts';
import { type Room, definesOf } from './variant.ts';

/** In each slice of a column. */
const SAMPLES = 2;

const columnShader = (room: Room): string => `
  ${BODIES}
  ${rayShader(room)}
  ${gridLayoutShader(room)}
  uniform mat3 airRays;
  out vec4 color;
  vec2 column;
  float slice;

  // The offset is in cells.
  void findColumn(float offset) {
    vec2 tile = floor(gl_FragCoord.xy / (airCells + 2.0));
    column = floor(gl_FragCoord.xy - tile * (airCells + 2.0));
    slice = tile.x + tile.y * ${TILES}.0;
    aimRay(airRays * vec3((column + offset) / airCells * 2.0 - 1.0, 1));
  }`;

/**
 * Each texel gets its slice's mean colour times its fullness, and that fullness. The four columns of a 2×2 square
 * sample at different depths. A column that just misses the volumes is read by pixels that do not, so it tries again
 * with wider shapes.
 */
export const samplingPass = (room: Room, details: number): ScreenPass => ({
  name: 'volumes in slices',
  fragment: `
    ${definesOf(details)}
    #define AIR_WIDENS
    ${columnShader(room)}
    ${densityShader(room)}
    #ifdef AIR_LIT
      ${LIGHT_IN_AIR}
    #endif
    uniform vec4 airFog;
    uniform float airFogStart;

    vec4 sampleAt(float t, float stride) {
      Medium medium = mediumAt(t, stride);
      vec3 light = medium.glow;
      #ifdef AIR_LIT
        if (medium.albedo.rgb != vec3(0))
          light += medium.albedo.rgb * lightInAir(rayOrigin + rayDirection * t, medium.albedo.a / medium.density, stride);
      #endif
      if (waterSpan.y > 0.0) light *= passedByBody(clamp(t, waterSpan.x, waterSpan.y) - waterSpan.x);
      return vec4(mix(airFog.rgb * medium.density, light, exp(-airFog.a * max(t - airFogStart, 0.0))), medium.density);
    }

    void main() {
      findColumn(-0.5);
      float whole = 0.0;
      for (float widening = 0.0; widening < 2.0; widening++) {
        crossShapes(raySpan.y, widening);
        whole = opticalDepthTo(AIR_END);
        if (whole > 0.0) break;
      }
      color = vec4(0);
      if (whole > 0.0) {
        float crowding = crowdingOf(whole), start = shareAtSlice(slice, crowding) * whole;
        float stride = (shareAtSlice(slice + 1.0, crowding) * whole - start) / ${SAMPLES}.0;
        vec2 odd = mod(column, 2.0);
        float wanted = start + stride * (abs(odd.x - odd.y) * 0.5 + odd.y * 0.25 + 0.125);
        // Walks along the stretches between boundaries, and takes the samples that lie in each.
        float t = firstEntry(), reached = 0.0, left = ${SAMPLES}.0;
        for (int i = 0; i < ${room * 2 - 1}; i++) {
          float next = boundaryAfter(t), density = densityAfter(t), further = reached + density * (next - t);
          if (next >= AIR_END) break;
          for (; left > 0.0 && wanted < further; left--) {
            color += sampleAt(t + (wanted - reached) / density, stride / density) / (density * ${SAMPLES}.0);
            wanted += stride;
          }
          if (left == 0.0) break;
          t = next;
          reached = further;
        }
        color = min(color, ${HDR_MAX}.0);
      }
    }`,
});

/** Adds up the slices from the eye on. Each is read between four columns, which filters their pattern away. */
export const summingPass = (room: Room, details: number): ScreenPass => ({
  name: 'volumes summed',
  fragment: `
    ${definesOf(details)}
    ${columnShader(room)}
    uniform sampler2D airSamples;
    void main() {
      findColumn(0.0);
      crossShapes(raySpan.y, 0.0);
      float whole = opticalDepthTo(AIR_END), crowding = crowdingOf(whole);
      whole = max(whole, 1e-4);
      float share = shareAtSlice(1.0, crowding), growth = 1.0 + crowding * share;
      float shares = 0.0, full = 0.0, covered = 0.0;
      vec3 light = vec3(0);
      for (float i = 0.0; i <= slice; i++) {
        vec4 air = readSlice(airSamples, i, min(column + 1.0, airCells + 1.0));
        float fullness = max(air.a, 1e-7), seen = (1.0 - covered) * opacityOf(whole * share * fullness);
        light += air.rgb * (seen / fullness);
        covered += seen;
        full += share * fullness;
        shares += share;
        share *= growth;
      }
      color = vec4(light / max(covered, 1e-20), 1) * (full / shares);
    }`,
});
