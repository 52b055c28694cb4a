import { WISPS } from './noise.ts';
import { forVolumes } from './ray-shader.ts';
import type { Room } from './variant.ts';

/** A slice is an upright picture, as seen from +z. Samples keep half a texel inside it, away from its neighbours. */
const SLICED_TEXTURE = `
  float slicedAt(sampler2DArray page, vec4 slicing, vec3 local) {
    vec2 inset = 0.5 * slicing.xy / vec2(textureSize(page, 0).xy);
    vec2 uv = clamp(vec2(0.5 + local.x, 0.5 - local.y), inset, 1.0 - inset);
    float count = slicing.x * slicing.y, at = clamp((local.z + 0.5) * count - 0.5, 0.0, count - 1.0);
    vec2 slices = vec2(floor(at), ceil(at)), rows = floor((slices + 0.5) / slicing.x), columns = slices - rows * slicing.x;
    vec4 first = textureLod(page, vec3((vec2(columns.x, rows.x) + uv) / slicing.xy, slicing.z), 0.0);
    vec4 second = textureLod(page, vec3((vec2(columns.y, rows.y) + uv) / slicing.xy, slicing.z), 0.0);
    return mix(first.r * max(first.a, slicing.w), second.r * max(second.a, slicing.w), fract(at));
  }`;

/**
 * `mediumAt` adds up the volumes at a distance along the ray. All that it gives is weighted by density.
 *
 *     airGlows     what a volume shows without direct light | its lowest point's height
 *     airAlbedos   what it scatters of the light | how far forward
 *     airProfiles  its falloff with height | the amount of its noise
 *     airWinds     where the eye is in its noise | 1 ÷ the size of a wisp
 *     airSlicings  its slices across and down, or 0 | its texture's layer | 1 if that is premultiplied
 */
export const densityShader = (room: Room): string => `
  uniform vec4 airGlows[${room}], airAlbedos[${room}], airProfiles[${room}], airWinds[${room}], airSlicings[${room}];
  #ifdef AIR_NOISE
    ${WISPS}
  #endif
  #ifdef AIR_TEXTURES
    ${forVolumes(room, (i) => `uniform sampler2DArray airTexture${i};`)}
    ${SLICED_TEXTURE}
  #endif

  struct Medium { float density; vec3 glow; vec4 albedo; };

  Medium mediumAt(float t, float stride) {
    Medium medium = Medium(0.0, vec3(0), vec4(0));
    vec4 at = vec4(rayOrigin + rayDirection * t, 1);
    ${forVolumes(
      room,
      (i, lane) => `if (t >= airEnters${lane} && t <= airExits${lane}) {
        float density = airForms[${i}].x;
        vec3 local = vec3(dot(airRows[${i * 3}], at), dot(airRows[${i * 3 + 1}], at), dot(airRows[${i * 3 + 2}], at));
        vec4 profile = airProfiles[${i}];
        #ifdef AIR_SOFT
          density *= softenedAt(local, airForms[${i}]);
        #endif
        #ifdef AIR_FALLOFF
          density *= exp(-profile.x * max(at.y - airGlows[${i}].w, 0.0));
        #endif
        #ifdef AIR_NOISE
          vec4 wind = airWinds[${i}];
          if (profile.y > 0.0) density *= mix(1.0, wispsAt(wind.xyz + at.xyz * wind.w, stride * wind.w), profile.y);
        #endif
        #ifdef AIR_TEXTURES
          if (airSlicings[${i}].x > 0.0) density *= slicedAt(airTexture${i}, airSlicings[${i}], local);
        #endif
        medium.density += density;
        medium.glow += density * airGlows[${i}].rgb;
        medium.albedo += density * airAlbedos[${i}];
      }`,
    )}
    return medium;
  }`;
