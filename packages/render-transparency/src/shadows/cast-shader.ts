import { type Feature, type MeshPass, NO_COLOR, OPAQUE_STATE, blendState } from '@pellucid/core/plugin';
import { OUTPUT, Output, SOLID_SHADOW } from '../flags.ts';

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
  if (kind != ${Output.multiply} && kind != ${Output.subtract}) passed *= 1.0 - smoothstep(0.9, ${SOLID_SHADOW}, s.opacity);
  #ifdef TRANSMISSION
    if (isGlass) passed = shadowOfGlass(s);
  #endif
  passed = mix(vec3(1), passed, smoothstep(0.01, 0.05, s.opacity));
  if (min(passed.r, min(passed.g, passed.b)) > 0.998) discard;`;

const DEPTH_ONLY = { ...OPAQUE_STATE, colorMask: NO_COLOR };

/** GLSL that gives a vertex its `facing`, which is 0 unless it is part of a billboard. */
export const OWN_FACING = `
  float facing = fetch(billboards, entity).x;
  if (facing < 0.0) facing = fetch(billboards, int(-facing)).x;`;

/** A billboard turns to the lamp itself. Parallel to each face of a cube, its shadow would break at the seams. */
const FACE_THE_LAMP: Feature = {
  reads: [],
  project: `
    #ifdef BILLBOARDS
      ${OWN_FACING}
      if (facing > 0.0 && depthTerms.y != 0.0) {
        vec3 pivot = billboardPivot - eyeOrigin, back = -normalize(pivot + 1e-9);
        vec3 right = normalize(vec3(back.z + 1e-9, 0, -back.x));
        mat3 turn = billboardFacing(facing, mat3(right, cross(back, right), back)) * transpose(billboardFacing(facing, billboardAxes));
        fromEye = pivot + turn * (fromEye - pivot);
        vertex.normal = turn * vertex.normal;
      }
    #endif`,
};

/**
 * A vertex that is level with a lamp, as many in a level are, has a w of 0. SwiftShader divides by that before it clips,
 * and gets the depths of the whole triangle wrong. So it slides along its surface to just behind.
 */
const OFF_THE_LAMPS_PLANE: Feature = {
  reads: [],
  project: `
    float ahead = dot(eyePlane, vec4(fromEye, 1)), least = 5e-3 * length(fromEye);
    if (depthTerms.y != 0.0 && abs(ahead) < least) {
      vec3 along = eyePlane.xyz - vertex.normal * dot(vertex.normal, eyePlane.xyz);
      fromEye -= along * (ahead + least) / max(dot(along, along), 0.25);
    }`,
};

/** A material sees the real camera. What comes after it, such as the rim of glass, goes by the way that the light falls. */
const CAST = {
  unshaded: true,
  early: 's.toCamera = depthTerms.y == 0.0 ? -eyePlane.xyz : -normalize(vFromEye);',
  features: [FACE_THE_LAMP, OFF_THE_LAMPS_PLANE],
};

export const CAST_SOLID: MeshPass = { ...CAST, name: 'solid shadow', head: '', main: '', state: DEPTH_ONLY };

/** Filters multiply, so they need no order. Alpha stays 1 where there is none. */
export const CAST_TINT: MeshPass = {
  ...CAST,
  name: 'tinted shadow',
  main: `${TRANSMITTANCE} fragColor = vec4(passed, 0);`,
  state: { ...OPAQUE_STATE, blend: blendState(['zero', 'src color']), depthWrite: false },
};

/** Finds a group's first filter along each ray, so that it and whatever is in front of it stay untinted. */
export const CAST_TINT_DEPTH: MeshPass = { ...CAST_SOLID, name: 'tinted shadow depth', main: TRANSMITTANCE };
