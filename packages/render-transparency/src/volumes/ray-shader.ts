import type { Room } from './variant.ts';

export const MAX_VOLUMES = 8;

/** The code for each volume. `lane` names its part of a vec4 for four: `enters${lane}` is `enters0.y` for the second. */
export const forVolumes = (room: Room, code: (i: number, lane: string) => string): string =>
  Array.from({ length: room }, (_, i) => code(i, `${i >> 2}.${'xyzw'[i & 3]}`)).join('\n');

export const forFours = (room: Room, code: (four: number) => string, separator = '\n'): string =>
  Array.from({ length: room / 4 }, (_, four) => code(four)).join(separator);

/**
 * A pixel's ray, measured from `eyeOrigin`, and the stretch of it that lies in each volume. All distances are along it.
 *
 *     airRows    three for each volume, which take a point into its unit shape
 *     airForms   its density | 1 for a sphere | 1 ÷ its softness, or 0 | how much it is widened for a column that misses it
 *
 * With `AIR_SOFT`, a soft volume has its density at the middle of the ray's way through it, so that no sharp outline is
 * left for the grid to take back.
 */
export const rayShader = (room: Room): string => `
  uniform vec4 airRows[${room * 3}], airForms[${room}], airNear, airFar;
  uniform int airCount;
  const float AIR_END = 1e30;
  vec3 rayOrigin, rayDirection;
  // What the view shows of the ray, and the part of it in water, which absorbs what volumes scatter.
  vec2 raySpan, waterSpan = vec2(0);
  ${forFours(room, (n) => `vec4 airEnters${n}, airExits${n}, airDensities${n};`)}

  // Returns the distance of the point.
  float aimRay(vec3 fromEye) {
    float away = isOrthographic ? -dot(fromEye, cameraAxes[2]) : max(length(fromEye), 1e-20);
    rayDirection = isOrthographic ? -cameraAxes[2] : fromEye / away;
    rayOrigin = isOrthographic ? fromEye - rayDirection * away : vec3(0);
    vec2 heights = vec2(dot(airNear, vec4(rayOrigin, 1)), dot(airFar, vec4(rayOrigin, 1)));
    raySpan = heights / vec2(-max(dot(airNear.xyz, rayDirection), 1e-9), max(-dot(airFar.xyz, rayDirection), 1e-9));
    #ifdef MEDIA
      if (bodyPart != 0 || bodyAbsorption != vec3(0)) waterSpan = bodySpan(rayOrigin, rayDirection);
      if (bodyPart > 0) raySpan = vec2(max(raySpan.x, waterSpan.x), min(raySpan.y, waterSpan.y));
      if (bodyPart < 0) raySpan.x = max(raySpan.x, waterSpan.y);
    #endif
    return away;
  }

  float softenedAt(vec3 local, vec4 form) {
    vec3 inward = form.y > 0.0 ? vec3(1.0 - 2.0 * length(local), 1, 1) : 1.0 - 2.0 * abs(local);
    vec3 share = smoothstep(0.0, 1.0, inward * form.z);
    return form.z > 0.0 ? share.x * share.y * share.z : 1.0;
  }

  // Where the ray enters and leaves, and the density between.
  vec3 crossShape(vec4 x, vec4 y, vec4 z, vec4 form, float end, float widening) {
    vec3 from = vec3(dot(x, vec4(rayOrigin, 1)), dot(y, vec4(rayOrigin, 1)), dot(z, vec4(rayOrigin, 1)));
    vec3 along = vec3(dot(x.xyz, rayDirection), dot(y.xyz, rayDirection), dot(z.xyz, rayDirection));
    #ifdef AIR_WIDENS
      vec3 shrink = 1.0 / (1.0 + widening * form.w * vec3(length(x.xyz), length(y.xyz), length(z.xyz)));
      from *= shrink;
      along *= shrink;
    #endif
    vec3 pace = 1.0 / (along + 1e-20), middle = -from * pace, reach = 0.5 * abs(pace);
    vec3 first = middle - reach, last = middle + reach;
    vec2 ends = vec2(max(first.x, max(first.y, first.z)), min(last.x, min(last.y, last.z)));
    if (form.y > 0.0) {
      float slowness = 1.0 / dot(along, along), closest = -dot(from, along) * slowness;
      vec3 nearest = from + along * closest;
      ends = closest + vec2(-1, 1) * sqrt(max(0.25 - dot(nearest, nearest), 0.0) * slowness);
    }
    #ifdef AIR_SOFT
      form.x *= max(softenedAt(from + along * (0.5 * (ends.x + ends.y)), form), 1e-3);
    #endif
    ends = vec2(max(ends.x, raySpan.x), min(ends.y, end));
    return mix(vec3(AIR_END, AIR_END, 0), vec3(ends, form.x), bvec3(ends.x < ends.y));
  }

  void crossShapes(float end, float widening) {
    ${forFours(room, (n) => `airEnters${n} = airExits${n} = vec4(AIR_END); airDensities${n} = vec4(0);`)}
    ${forVolumes(
      room,
      (i, lane) => `if (airCount > ${i}) {
        vec3 crossing = crossShape(airRows[${i * 3}], airRows[${i * 3 + 1}], airRows[${i * 3 + 2}], airForms[${i}], end, widening);
        airEnters${lane} = crossing.x;
        airExits${lane} = crossing.y;
        airDensities${lane} = crossing.z;
      }`,
    )}
  }

  float leastOf(vec4 v) { return min(min(v.x, v.y), min(v.z, v.w)); }
  float firstEntry() { return leastOf(${room > 4 ? 'min(airEnters0, airEnters1)' : 'airEnters0'}); }

  // The next place at which a volume begins or ends.
  float boundaryAfter(float t) {
    float next = AIR_END;
    ${forFours(
      room,
      (n) => `next = min(next, leastOf(mix(
        mix(vec4(AIR_END), airExits${n}, greaterThan(airExits${n}, vec4(t))), airEnters${n}, greaterThan(airEnters${n}, vec4(t)))));`,
    )}
    return next;
  }
  vec4 insideAt(float t, vec4 enters, vec4 exits) { return step(enters, vec4(t)) - step(exits, vec4(t)); }
  float densityAfter(float t) {
    return ${forFours(room, (n) => `dot(insideAt(t, airEnters${n}, airExits${n}), airDensities${n})`, ' + ')};
  }
  float opticalDepthTo(float t) {
    return ${forFours(room, (n) => `dot(max(min(airExits${n}, t) - airEnters${n}, 0.0), airDensities${n})`, ' + ')};
  }

  // 1 − e^(−x), without losing a small x.
  float opacityOf(float x) { return mix(1.0 - exp(-x), x - 0.5 * x * x, x < 0.01); }`;
