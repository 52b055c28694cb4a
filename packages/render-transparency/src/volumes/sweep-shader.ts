import { type Room, forFours, forVolumes } from './ray-shader.ts';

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
    float t = firstEntry(), passed = 1.0;
    airLight = vec3(0);
    for (int i = 0; i < ${room * 2}; i++) {
      float next = boundaryAfter(t);
      if (next >= AIR_END) break;
      bool isFogged = t >= airFogStart;
      if (!isFogged) next = min(next, airFogStart);
      ${forFours(room, (n) => `vec4 here${n} = insideAt(t, airEnters${n}, airExits${n}) * airDensities${n};`)}
      float density = max(${forFours(room, (n) => `dot(here${n}, vec4(1))`, ' + ')}, 1e-20);
      vec3 glow = vec3(0);
      ${forVolumes(room, (i, lane) => `glow += here${lane} * airGlows[${i}].rgb;`)}
      float fog = isFogged ? airFog.a : 0.0, opacity = opacityOf(density * (next - t));
      float unfogged = exp(-fog * (t - airFogStart)) * opacityOf((density + fog) * (next - t)) / (density + fog);
      #ifdef MEDIA
        if (waterSpan.y > 0.0) glow *= passedByWater(t, next, density);
      #endif
      airLight += passed * (glow * unfogged + airFog.rgb * (opacity - density * unfogged));
      passed *= 1.0 - opacity;
      t = next;
    }
    airPassed = vec3(passed);
  }`;
