import type { Feature } from '@pellucid/core/plugin';

/** The vec4s of an entity's row. */
export const Row = {
  /** Amount, index of refraction, roughness, dispersion. */
  optics: 0,
  /** What each unit of length absorbs of each colour, as a logarithm; thickness. */
  volume: 1,
  /** The handles of the two maps, flags, and the width of a measured mesh. */
  rest: 2,
} as const;

export const RowFlag = { measured: 1, blurs: 2, castsTwice: 4, hasOwnGloss: 8 } as const;

const HEAD = `
  #define TRANSMISSION
  #ifdef LINEAR_OUTPUT
    #define srgbToPicture(c) toLinear(c)
    #define pictureToSrgb(c) toOpenSrgb(c)
    #define lightToPicture(c) (c)
  #else
    #define srgbToPicture(c) (c)
    #define pictureToSrgb(c) (c)
    #define lightToPicture(c) toSrgb(c)
  #endif

  struct Glazing {
    int flags;
    float thickness, width, dispersion, cover;
    // The tint is sRGB. The last three are in the picture's terms: what the surface passes, gives off, and has of fog before it.
    vec3 absorption, tint, passed, own, fog;
  } glazing;
  bool isGlass = false;

  // Schlick's, but without a rim where the index is near 1, as in hot air.
  float reflectanceOf(float ior, float cosine) {
    float ratio = (ior - 1.0) / (ior + 1.0), headOn = ratio * ratio;
    return mix(headOn, min(headOn * 50.0, 1.0), pow(clamp(1.0 - cosine, 1e-6, 1.0), 5.0));
  }
  vec3 passedThrough(float distance) {
    return glazing.passed * lightToPicture(exp(-glazing.absorption * distance));
  }
  // What is behind has the fog in front of the glass already, and the glass's own colour has it again.
  vec3 ownLight(vec3 passed) {
    return max(glazing.own - passed * glazing.fog, 0.0);
  }
  vec3 thinFilter() {
    return mix(vec3(1), passedThrough(glazing.thickness), glazing.cover);
  }
  float meanOf(vec3 c) { return dot(c, vec3(1.0 / 3.0)); }

  // In sRGB, for a shadow. A measured mesh counts as the ball that fits in it.
  vec3 shadowOfGlass(Surface s) {
    float cosine = abs(dot(s.normal, s.toCamera));
    float distance = (glazing.flags & ${RowFlag.measured}) != 0 ? glazing.width * cosine : glazing.thickness;
    float share = s.transmission * (1.0 - s.metalness) * (1.0 - reflectanceOf(s.ior, cosine));
    vec3 passed = toSrgb(toLinear(glazing.tint) * exp(-glazing.absorption * distance) * share);
    passed = mix(vec3(1), clamp(passed, 0.0, 1.0), s.opacity);
    return (glazing.flags & ${RowFlag.castsTwice}) != 0 ? sqrt(passed) : passed;
  }`;

/** The thickness grows as the mesh is stretched along its normal. */
const VERTEX = `
  float stretch = length(normal), volume = abs(determinant(basis));
  vTransmission = vec2(fetch(transmissionRows, entity).x, stretch > 0.0 ? volume / stretch : pow(volume, 1.0 / 3.0));`;

const SURFACE = `
  isGlass = vTransmission.x > 0.5;
  if (isGlass) {
    float row = round(vTransmission.x);
    vec4 optics = mapRow(row), volume = mapRow(row + ${Row.volume}.0), rest = mapRow(row + ${Row.rest}.0);
    s.transmission = optics.x * sampleMap(rest.x).r;
    s.ior = optics.y;
    if (s.roughness < 0.0) s.roughness = optics.z;
    glazing.flags = int(rest.z);
    glazing.dispersion = optics.w;
    glazing.absorption = volume.rgb;
    glazing.thickness = volume.w * vTransmission.y * sampleMap(rest.y).g;
    glazing.width = rest.w * vTransmission.y;
    if ((glazing.flags & ${RowFlag.hasOwnGloss}) == 0) {
      s.specular = min(reflectanceOf(s.ior, 1.0) * 25.0, 1.0) * (1.0 - 0.8 * optics.z);
      s.shininess = min(2.0 / pow(max(optics.z, 0.1), 4.0) + 6.0, 400.0);
    }
  }`;

/**
 * Physical shading has said in `s.passed` what it lets through. Encoded colours do not add up as light does, so
 * without linear blending the share is one that is right over white. Any other shading is shared out here.
 */
const LIGHT = `
  if (isGlass && s.passed.r >= 0.0) {
    glazing.passed = s.passed;
    #ifndef LINEAR_OUTPUT
      vec3 own = s.color + s.highlight;
      glazing.passed = min(toOpenSrgb(toLinear(own) + s.passed) - own, 1.0);
    #endif
  } else if (isGlass) {
    float amount = clamp(s.transmission, 0.0, 1.0), reflected = reflectanceOf(s.ior, abs(dot(s.normal, s.toCamera)));
    vec3 mirrored = vec3(0);
    #ifdef LIT
      if ((lookFlags & 1) != 0) mirrored = srgbToPicture(ambient) * reflected;
    #endif
    glazing.passed = srgbToPicture(glazing.tint) * amount * (1.0 - reflected);
    s.color = pictureToSrgb(mix(srgbToPicture(s.color), mirrored, amount));
  }`;

/** By itself it blends as grey thin glass, which is right for most, and lets it share a draw with any other mesh. */
export const TRANSMISSION: Feature = {
  name: 'Transmission',
  // All that changes a surface's cover must have done so.
  after: ['maps', 'blended', 'Glass', 'Fade', 'media'],
  reads: ['position', 'normal'],
  varyings: ['vec2 vTransmission'],
  vertex: VERTEX,
  fragmentHead: HEAD,
  surface: SURFACE,
  coverage: 'glazing.tint = clamp(s.color, 0.0, 1.0);',
  light: LIGHT,
  output: `
    if (isGlass) {
      glazing.cover = color.a;
      glazing.own = color.rgb;
      glazing.fog = srgbToPicture(s.fog.rgb * s.fog.a) * color.a;
      color = vec4(ownLight(passedThrough(glazing.thickness)), 1.0 - meanOf(thinFilter()));
    }`,
};
