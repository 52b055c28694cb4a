import type { Feature } from '@pellucid/core/plugin';
import { OWN_FACING } from './cast-shader.ts';
import { LOOKUPS, SHADOW_SAMPLERS } from './lookup-shader.ts';

/**
 * In the map a billboard faces the light, and so crosses the one that the camera sees. A corner that lies behind its
 * own caster is looked up in front of it: along the light, or where that grazes the caster, straight out of it.
 */
const CLEAR_OWN_CASTER = `
  ${OWN_FACING}
  if (facing > 0.0) {
    vec3 casterNormal = billboardFacing(facing, sunAxes)[2], offset = vOnSurface - (billboardPivot - eyeOrigin);
    float behind = dot(offset, billboardFacing(facing, billboardAxes)[2] - casterNormal);
    float slant = dot(sunAxes[2], casterNormal), along = 1.0 / max(slant, 0.5);
    vOnSurface += max(behind, 0.0) * (sunAxes[2] * along + casterNormal * (1.0 - slant * along));
    vOnSurface += casterNormal * 4.0 * sunTexel;
  }`;

/** The sun's shadow, and all that the lamps' need too. */
export const RECEIVE: Feature = {
  name: 'shadows',
  reads: ['normal'],
  fragmentSamplers: SHADOW_SAMPLERS,
  // At a multisampled edge the pixel's centre can lie past the surface, as behind a wall, where light would leak in.
  varyings: ['centroid vec3 vOnSurface'],
  vertexHead: 'uniform mat3 sunAxes; uniform float sunTexel;',
  displaced: `
    vOnSurface = fromEye + (vertex.position - atRest);
    #ifdef BILLBOARDS
      ${CLEAR_OWN_CASTER}
    #endif`,
  fragmentHead: `${LOOKUPS}
    uniform vec3 toSun;
    uniform float sunTexel, sunEntity;`,
  // The point is lifted off its surface, the more the flatter the light falls, or it would shadow itself in stripes.
  shadow: `
    vec3 litSide = dot(s.normal, toSun) < 0.0 ? -s.normal : s.normal;
    vec3 at = inSunMap(vOnSurface + (litSide * 2.2 * length(cross(s.normal, toSun)) + toSun) * sunTexel);
    #ifdef SHADOW_OPT_OUTS
      if (vIgnoresShadow > 0.0) at.x = -1.0;
    #endif
    if (isInMap(at)) {
      s.shade = mix(vec3(1), throughMap(sunTile, sunShare, at), sunStrength);
      s.shadedLight = sunEntity;
    }`,
};

/**
 * `lightReaching` calls `lampShadow` for each lamp that reaches a fragment, so no result waits in a register. A texel
 * grows with the distance, and the lift with it. A billboard is looked up past its own caster, on the way to the lamp.
 */
export const RECEIVE_LAMPS: Feature = {
  name: 'lamp shadows',
  after: ['shadows'],
  defines: ['LAMP_SHADOWS'],
  reads: ['normal', 'position'],
  varyings: ['float vCasterReach'],
  displaced: `
    vCasterReach = 0.0;
    #ifdef BILLBOARDS
      ${OWN_FACING}
      // An upright caster may lie along the light, and then takes twice as far to pass.
      vCasterReach = facing * distance(fromEye + (vertex.position - atRest), billboardPivot - eyeOrigin);
    #endif`,
  fragmentHead: `
    bool takesLampShadows = false;
    vec3 lampShadow(int light, vec3 normal, vec3 toLight) {
      #ifdef SHADOWS
        int lamp = lampOf(light);
        if (lamp >= 0 && takesLampShadows) {
          vec4 place = lampMaps[lamp], lens = lampMaps[lamp + 2], tile = vec4(0);
          vec3 fromLamp = (vCasterReach > 0.0 ? vFromEye : vOnSurface) - place.xyz;
          float away = length(fromLamp), texel = 2.0 * away * shadowMapTexel / (abs(lens.x) * lens.y);
          vec3 litSide = dot(normal, toLight) < 0.0 ? -normal : normal;
          fromLamp += litSide * 2.2 * texel + toLight * min(texel + vCasterReach, away * 0.9);
          vec3 at = inLampMap(lamp, fromLamp, tile);
          return mix(vec3(1), throughMap(tile, lens.y, at), place.w);
        }
      #endif
      return vec3(1);
    }`,
  shadow: `
    takesLampShadows = true;
    #ifdef SHADOW_OPT_OUTS
      takesLampShadows = vIgnoresShadow <= 0.0;
    #endif`,
};
