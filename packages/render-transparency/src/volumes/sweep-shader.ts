import { forFours, forVolumes } from './ray-shader.ts';
import type { Room } from './variant.ts';

/**
 * `crossAir` for volumes that are even and unlit. Between two boundaries the mix is even too, so each stretch is solved
 * exactly. `Fog` lies in front of each bit of it as it would in front of a surface there.
 */
export const sweepShader = (room: Room): string => `
  uniform vec4 airGlows[${room}], airFog;
  uniform float airFogStart;
  #ifdef MEDIA
    // The mean over a stretch, of which each bit counts as much as shows of it.
    vec3 passedByWater(float from, float to, float density) {
      vec2 wet = clamp(vec2(from, to), waterSpan.x, waterSpan.y) - waterSpan.x;
      float own = max(density * (to - from), 1e-3);
      vec3 both = own - log(max(passedByBody(wet.y - wet.x), 1e-30));
      return passedByBody(wet.x) * (1.0 - exp(-both)) / both * own / opacityOf(own);
    }
  #endif
  void crossAir(float end) {
    crossShapes(min(end, raySpan.y), 0.0);
    float t = firstEntry(), next = boundaryAfter(t), passed = 1.0;
    airLight = vec3(0);
    // Tested at its end, since a software rasteriser runs the body once more for a test at the start.
    do {
      ${forFours(room, (n) => `vec4 here${n} = insideAt(t, airEnters${n}, airExits${n}) * airDensities${n};`)}
      float density = max(${forFours(room, (n) => `dot(here${n}, vec4(1))`, ' + ')}, 1e-20);
      vec3 glow = vec3(0);
      ${forVolumes(room, (i, lane) => `glow += here${lane} * airGlows[${i}].rgb;`)}
      #ifdef CAMERA_FOG
        if (t < airFogStart) next = min(next, airFogStart);
      #endif
      #ifdef MEDIA
        if (waterSpan.y > 0.0) glow *= passedByWater(t, next, density);
      #endif
      float opacity = opacityOf(density * (next - t));
      #ifdef CAMERA_FOG
        float fog = t < airFogStart ? 0.0 : airFog.a;
        float unfogged = exp(-fog * (t - airFogStart)) * opacityOf((density + fog) * (next - t)) / (density + fog);
        airLight += passed * (glow * unfogged + airFog.rgb * (opacity - density * unfogged));
      #else
        airLight += glow * (passed * opacity / density);
      #endif
      passed *= 1.0 - opacity;
      t = next;
      next = boundaryAfter(t);
    } while (next < AIR_END);
    airPassed = vec3(passed);
  }`;
