import { SHADOWS_IN_AIR } from '../shadows/lookup-shader.ts';

/**
 * `lightInAir` is what a white volume scatters toward the eye, in the picture's terms. Lights fall off as they do for
 * surfaces, but an inverse square levels off within a stride: a sample that hit the lamp would flash.
 *
 * The phase function is Henyey and Greenstein's, with a mean of 1. So white fog in white light tends to white.
 */
export const LIGHT_IN_AIR = `
  uniform vec4 lights[32], lightCones[16];
  uniform vec3 linearLights[16];
  uniform int lightCount, entityLightCount;
  #ifdef AIR_SHADOWS
    ${SHADOWS_IN_AIR}
  #endif
  #ifdef LINEAR_OUTPUT
    #define lightColor(i) (i < entityLightCount ? linearLights[i] : toLinear(lights[i * 2 + 1].rgb))
    #define inPicture(c) toLinear(c)
  #else
    #define lightColor(i) lights[i * 2 + 1].rgb
    #define inPicture(c) (c)
  #endif

  vec3 lightInAir(vec3 fromEye, float forward, float stride) {
    vec3 sum = vec3(0);
    for (int i = 0; i < lightCount; i++) {
      vec4 place = lights[i * 2];
      vec3 toLight = place.w != 0.0 ? (place.xyz - eyeOrigin) - fromEye : place.xyz;
      float squared = max(dot(toLight, toLight), 1e-20), falloff = 1.0;
      toLight *= inversesqrt(squared);
      if (place.w != 0.0) {
        float reach = min(squared / place.w / place.w, 1.0), cone = clamp(dot(lightCones[i], vec4(toLight, 1)), 0.0, 1.0);
        falloff = cone * cone * (1.0 - reach) * (place.w > 0.0 ? 1.0 - reach : (1.0 + reach) / max(squared, 0.25 * stride * stride + 1e-4));
      }
      if (falloff > 0.0) {
        float lobe = inversesqrt(1.0 + forward * (forward - 2.0 * dot(toLight, rayDirection)));
        vec3 arriving = lightColor(i) * (falloff * (1.0 - forward * forward) * lobe * lobe * lobe);
        #ifdef AIR_SHADOWS
          arriving *= inPicture(shadowInAir(i, fromEye));
        #endif
        sum += arriving;
      }
    }
    return sum;
  }`;
