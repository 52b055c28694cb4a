import type { View } from '@pellucid/core/plugin';

export const MAX_LAMPS = 6;

/**
 * The vectors that a spot or point light has in `lampMaps`:
 *
 *     0       its place, from `eyeOrigin` | its strength
 *     1       the quaternion from the world to its first view
 *     2       its zoom, negated for a cube | a tile's share of a layer's side | a and b of depth = a − b / distance
 *     3, 4    a number for each view's tile: ((its place in its sheet × 64 + that sheet) × 256 + its layer) × 8 + layers
 *
 * A tile is its corner, the layer of its solids, and its first layer of tints × 8 + how many layers of depth it has.
 * The lamps' are packed, and `lampOfLight` has three bits for each light, since a shader may have only 224 vectors.
 */
export const LAMP_VECTORS = 5;

/** All maps of all lights are tiles of these two. */
export const SHADOW_SAMPLERS = ['sampler2DArrayShadow shadowDepths', 'sampler2DArray shadowTints'];

/**
 * Defines a function that gives the light which reaches `at`, a point of a map from 0 to 1. The solids take all of it.
 * A tint is filtered as depth is, so that a dark filter's shadow has the edge of a solid's; but in a loop, since few
 * fragments need one.
 */
function throughMap(name: string, taps: 1 | 4): string {
  const lit = (taps > 1 ? ['xx', 'xy', 'yx', 'yy'] : ['zz']).map((tap) => `litInMap(point + spread.${tap}zz)`);
  const offset = taps > 1 ? '(vec2(tap & 1, tap >> 1) - 0.5) * shadowMapTexel' : '0.0';
  return `
    vec3 ${name}(vec4 tile, float share, vec3 at) {
      vec3 passed = vec3(1), spread = vec3(0.5, -0.5, 0) * shadowMapTexel;
      vec2 uv = tile.xy + clamp(at.xy * share, shadowMapTexel, share - shadowMapTexel);
      int layers = int(tile.w);
      for (int i = 0; i < (layers & 7); i++) {
        vec4 point = vec4(uv, tile.z + float(i), min(at.z, 1.0)), taken = vec4(1);
        float behind = 1.0 - (${lit.join(' + ')}) / ${taps}.0;
        for (int tap = i > 0 && behind > 0.0 ? 0 : ${taps}; tap < ${taps}; tap++)
          taken -= textureLod(shadowTints, vec3(uv + ${offset}, (layers >> 3) + i - 1), 0.0) / ${taps}.0;
        passed *= 1.0 - taken.rgb * min(behind / max(taken.a, 1e-4), 1.0);
      }
      return passed;
    }`;
}

/** `intoLampView` picks a face as `FACE_AXES` lists them. */
const LAMPS = `
  uniform vec4 lampMaps[${MAX_LAMPS * LAMP_VECTORS}];
  uniform vec2 lampOfLight;

  // Where a light's vectors start, or less than 0.
  int lampOf(int light) { return ((int(lampOfLight[light >> 3]) >> (light & 7) * 3 & 7) - 1) * ${LAMP_VECTORS}; }

  vec3 intoLampView(int lamp, vec3 fromLamp, out int face) {
    vec4 turn = lampMaps[lamp + 1];
    vec3 p = fromLamp + 2.0 * cross(turn.xyz, cross(turn.xyz, fromLamp) + turn.w * fromLamp), size = abs(p);
    face = 0;
    if (lampMaps[lamp + 2].x < 0.0) {
      if (size.x > max(size.y, size.z)) { p = p.yzx; face = 2; }
      else if (size.y > size.z) { p = p.zxy; face = 4; }
      if (p.z > 0.0) { p *= vec3(-1, 1, -1); face += 1; }
    }
    return p;
  }

  vec3 inLampMap(int lamp, vec3 fromLamp, out vec4 tile) {
    int face = 0;
    vec3 p = intoLampView(lamp, fromLamp, face);
    vec4 lens = lampMaps[lamp + 2];
    int word = int(lampMaps[lamp + 3 + (face >> 2)][face & 3]), layer = word >> 3 & 255;
    float across = floor(1.00001 / lens.y), place = float(word >> 17), row = floor((place + 0.5) / across);
    tile = vec4(vec2(place - row * across, row) * lens.y, layer, (layer - (word >> 11 & 63)) * 8 + (word & 7));
    float nearness = 1.0 / max(-p.z, 1e-9);
    return vec3(p.xy * abs(lens.x) * nearness * 0.5 + 0.5, lens.z - lens.w * nearness);
  }`;

/** Without a sun, `sunTile` has no layers. `sunMatrix` measures from `eyeOrigin`, since world positions are too coarse far out. */
export const LOOKUPS = `
  #define SHADOWS
  uniform mat4 sunMatrix;
  uniform vec4 sunTile;
  uniform float shadowMapTexel, sunShare, sunStrength;
  uniform int sunIndex;

  // GLSL ES cannot name the level of a compared array. Gradients of zero come to the same, on WebGPU too.
  float litInMap(vec4 at) { return textureGrad(shadowDepths, at, vec2(0), vec2(0)); }
  ${throughMap('throughMap', 4)}
  ${throughMap('roughlyThroughMap', 1)}
  vec3 inSunMap(vec3 fromEye) { return (sunMatrix * vec4(fromEye, 1)).xyz; }
  bool isInMap(vec3 at) { return all(lessThan(abs(at.xy - 0.5), vec2(0.5))); }
  #ifdef LAMP_SHADOWS
    ${LAMPS}
  #endif

  vec3 shadowInAir(int light, vec3 fromEye) {
    vec3 at = inSunMap(fromEye);
    vec4 tile = light == sunIndex && isInMap(at) ? sunTile : vec4(0);
    float share = sunShare, strength = sunStrength;
    #ifdef LAMP_SHADOWS
      int lamp = lampOf(light);
      if (lamp >= 0) {
        at = inLampMap(lamp, fromEye - lampMaps[lamp].xyz, tile);
        share = lampMaps[lamp + 2].y;
        strength = lampMaps[lamp].w;
      }
    #endif
    return mix(vec3(1), roughlyThroughMap(tile, share, at), strength);
  }`;

/**
 * For a `ScreenPass` in a view that `hasShadows`, whose uniforms feed it. It defines `SHADOWS` and
 * `vec3 shadowInAir(int light, vec3 fromEye)`: how much of one of the view's `lights` reaches a point.
 */
export const SHADOWS_IN_AIR = `
  #define LAMP_SHADOWS
  ${SHADOW_SAMPLERS.map((sampler) => `uniform ${sampler};`).join('\n')}
  ${LOOKUPS}
`;

/** It holds from the draw stage on, and in the rehearsals that follow that of `shadows()`. */
export const hasShadows = ({ uniforms }: Pick<View, 'uniforms'>): boolean => uniforms.shadowDepths !== undefined;
