import { type Feature, type MeshPass, NO_COLOR, OPAQUE_STATE, blendState } from '@pellucid/core/plugin';
import { OUTPUT, Output } from '../flags.ts';

/**
 * What a blended fragment lets through. Its colour is at full strength from half opacity on, so that stained glass
 * throws rich light; and the light dies away as it turns solid.
 * Both ends are eased, since a hundredth of the light is plain to see, and a fade would start and end with a jump.
 */
const TRANSMITTANCE = `
  vec3 passed = vec3(1);
  vec3 hue = clamp(s.color, 0.0, 1.0);
  int kind = ${OUTPUT};
  if (kind == ${Output.opaque}) passed = vec3(sqrt(1.0 - s.opacity));
  else if (kind == ${Output.multiply}) passed = mix(vec3(1), hue, s.opacity);
  else if (kind == ${Output.subtract}) passed = 1.0 - hue * s.opacity;
  else passed = mix(vec3(1), hue, min(2.0 * s.opacity, 1.0)) * (1.0 - s.opacity * s.opacity);
  if (kind != ${Output.multiply} && kind != ${Output.subtract}) passed *= 1.0 - smoothstep(0.9, 0.98, s.opacity);
  #ifdef TRANSMISSION
    if (isGlass) passed = shadowOfGlass(s);
  #endif
  passed = mix(vec3(1), passed, smoothstep(0.01, 0.05, s.opacity));
  if (min(passed.r, min(passed.g, passed.b)) > 0.998) discard;`;

const DEPTH_ONLY = { ...OPAQUE_STATE, colorMask: NO_COLOR };

/** A material sees the real camera. What comes after it, such as the rim of glass, goes by the way that the light falls. */
const CAST = { unshaded: true, early: 's.toCamera = toShadowLight;' };
const CAST_HEAD = 'uniform vec3 toShadowLight;';

export const CAST_SOLID: MeshPass = { ...CAST, name: 'solid shadow', head: CAST_HEAD, main: '', state: DEPTH_ONLY };

/** Filters multiply, so they need no order. Alpha stays 1 where there is none. */
export const CAST_TINT: MeshPass = {
  ...CAST,
  name: 'tinted shadow',
  head: `${CAST_HEAD} out vec4 fragColor;`,
  main: `${TRANSMITTANCE} fragColor = vec4(passed, 0);`,
  state: { ...OPAQUE_STATE, blend: blendState(['zero', 'src color']), depthWrite: false },
};

/** Finds a group's first filter along each ray, so that it and whatever is in front of it stay untinted. */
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
  fragmentSamplers: ['sampler2DArrayShadow shadowDepths', 'sampler2DArray shadowTints'],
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
    uniform int shadowGroups;
    // GLSL ES cannot name the level of a compared array. Gradients of zero come to the same, on WebGPU too.
    float litAt(vec4 at) { return textureGrad(shadowDepths, at, vec2(0), vec2(0)); }
    vec4 tintAt(vec3 at) { return textureLod(shadowTints, at, 0.0); }`,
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
      vec3 passed = vec3(1);
      vec3 step = vec3(vec2(0.5, -0.5) / float(textureSize(shadowDepths, 0).x), 0);
      for (int layer = 0; layer <= shadowGroups; layer++) {
        vec4 p = vec4(at.xy, layer, at.z);
        float behind = 1.0 - (litAt(p + step.xxzz) + litAt(p + step.xyzz) + litAt(p + step.yxzz) + litAt(p + step.yyzz)) / 4.0;
        // The solids take all. A tint is filtered as depth is, so that a dark filter's shadow has the edge of a solid's.
        vec4 taken = vec4(1);
        vec3 q = vec3(at.xy, layer - 1);
        if (layer > 0 && behind > 0.0) taken -= (tintAt(q + step.xxz) + tintAt(q + step.xyz) + tintAt(q + step.yxz) + tintAt(q + step.yyz)) / 4.0;
        passed *= 1.0 - taken.rgb * min(behind / max(taken.a, 1e-4), 1.0);
      }
      s.shade = mix(vec3(1), passed, shadowStrength);
      s.shadedLight = shadowLight;
    }`,
};
