import { type Feature, type MeshPass, NO_COLOR, OPAQUE_STATE, blendState } from '@pellucid/core/plugin';
import { OUTPUT, Output } from '../flags.ts';

/**
 * What a blended fragment lets through. Its colour is at full strength from half opacity on, so that stained glass
 * throws rich light; and the light dies away as it turns solid. A light, such as a flame, casts nothing.
 */
const TRANSMITTANCE = `
  vec3 passed = vec3(1);
  vec3 hue = clamp(s.color, 0.0, 1.0);
  int kind = ${OUTPUT};
  if (kind == ${Output.opaque}) passed = vec3(sqrt(1.0 - s.opacity));
  else if (kind == ${Output.multiply}) passed = mix(vec3(1), hue, s.opacity);
  else if (kind == ${Output.subtract}) passed = 1.0 - hue * s.opacity;
  else if (kind != ${Output.additive} && kind != ${Output.screen}) {
    passed = mix(vec3(1), hue, min(2.0 * s.opacity, 1.0)) * (1.0 - s.opacity * s.opacity);
  }
  #ifdef TRANSMISSION
    if (isGlass) passed = shadowOfGlass(s);
  #endif
  if (min(passed.r, min(passed.g, passed.b)) > 0.998) discard;`;

const DEPTH_ONLY = { ...OPAQUE_STATE, colorMask: NO_COLOR };

/** A material sees the real camera. What comes after it, such as the rim of glass, goes by the way that the light falls. */
const CAST = { unshaded: true, early: 's.toCamera = toShadowLight;' };
const CAST_HEAD = 'uniform vec3 toShadowLight;';

export const CAST_SOLID: MeshPass = { ...CAST, name: 'solid shadow', head: CAST_HEAD, main: '', state: DEPTH_ONLY };

/** Filters multiply, so they need no order. */
export const CAST_TINT: MeshPass = {
  ...CAST,
  name: 'tinted shadow',
  head: `${CAST_HEAD} out vec4 fragColor;`,
  main: `${TRANSMITTANCE} fragColor = vec4(passed, 1);`,
  state: { ...OPAQUE_STATE, blend: blendState(['zero', 'src color']), depthWrite: false },
};

/** Finds the first filter along each ray, so that it and whatever is in front of it stay untinted. */
export const CAST_TINT_DEPTH: MeshPass = { ...CAST_SOLID, name: 'tinted shadow depth', main: TRANSMITTANCE };

/**
 * In the map a billboard faces the light, and so crosses the one that the camera sees. A corner that lies behind its
 * own caster is looked up in front of it: along the light, or where that grazes the caster, straight out of it.
 */
const CLEAR_OWN_CASTER = `
  float facing = fetch(billboards, entity).x;
  if (facing < 0.0) facing = fetch(billboards, int(-facing)).x;
  if (facing > 0.0) {
    vec3 casterNormal = billboardFacing(facing, shadowAxes)[2], offset = vOnSurface - (billboardPivot - shadowEye);
    float behind = dot(offset, billboardFacing(facing, billboardAxes)[2] - casterNormal);
    float slant = dot(shadowAxes[2], casterNormal), along = 1.0 / max(slant, 0.5);
    vOnSurface += max(behind, 0.0) * (shadowAxes[2] * along + casterNormal * (1.0 - slant * along));
    vOnSurface += casterNormal * 4.0 * shadowTexel;
  }`;

export const RECEIVE: Feature = {
  name: 'shadows',
  reads: ['normal'],
  fragmentSamplers: ['sampler2DShadow solidShadow', 'sampler2DShadow tintDepth', 'sampler2D shadowTint'],
  // At a multisampled edge the pixel's centre can lie past the surface, as behind a wall, where light would leak in.
  varyings: ['centroid vec3 vOnSurface'],
  vertexHead: 'uniform vec3 shadowEye; uniform mat3 shadowAxes; uniform float shadowTexel;',
  // Measured from the middle of the map, since world positions are too coarse far from the origin.
  displaced: `
    vOnSurface = fromEye + (eyeOrigin - shadowEye) + (vertex.position - atRest);
    #ifdef BILLBOARDS
      ${CLEAR_OWN_CASTER}
    #endif`,
  fragmentHead: `
    uniform mat4 shadowMatrix;
    uniform vec3 toShadowLight;
    uniform float shadowTexel, shadowStrength, shadowLight;
    uniform bool hasShadowTint;
    float litFraction(sampler2DShadow map, vec3 at) {
      vec3 step = vec3(vec2(0.5, -0.5) / float(textureSize(map, 0).x), 0);
      return (textureLod(map, at + step.xxz, 0.0) + textureLod(map, at + step.xyz, 0.0) +
        textureLod(map, at + step.yxz, 0.0) + textureLod(map, at + step.yyz, 0.0)) / 4.0;
    }`,
  // The point is lifted off its surface, the more the flatter the light falls, or it would shadow itself in stripes.
  shadow: `
    vec3 litSide = dot(s.normal, toShadowLight) < 0.0 ? -s.normal : s.normal;
    vec3 lift = (litSide * 2.2 * length(cross(s.normal, toShadowLight)) + toShadowLight) * shadowTexel;
    vec3 at = (shadowMatrix * vec4(vOnSurface + lift, 1)).xyz * 0.5 + 0.5;
    at.z = min(at.z, 0.99999);
    #ifdef SHADOW_OPT_OUTS
      if (vIgnoresShadow > 0.0) at.x = -1.0;
    #endif
    if (all(lessThan(abs(at.xy - 0.5), vec2(0.5)))) {
      vec3 passed = vec3(litFraction(solidShadow, at));
      if (hasShadowTint) passed *= mix(textureLod(shadowTint, at.xy, 0.0).rgb, vec3(1), litFraction(tintDepth, at));
      s.shade = mix(vec3(1), passed, shadowStrength);
      s.shadedLight = shadowLight;
    }`,
};
