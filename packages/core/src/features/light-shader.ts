import type { Feature } from '../shader/feature.ts';
import { FLAG_LIT } from '../shader/record.ts';

export const MAX_LIGHTS = 16;

/**
 * A light takes four of the 224 uniform vectors that any device gives a fragment shader:
 *
 *     lights        direction or position, and range | colour, and entity
 *     lightCones    its +z axis times the cone's slope, and an offset
 *     linearLights  its colour in linear light, for physical shading
 *
 * The range is 0 for a directional light, and negative for one that falls off with the inverse square. Only the first
 * `entityLightCount` are entities, and are given in linear light.
 *
 * `lightReaching` gives the direction toward a light, and how much of its colour arrives past distance, cone and shadow.
 * One light's shadow is in `s.shade`. A feature that defines `LAMP_SHADOWS` supplies those of any others.
 */
export const BLINN_PHONG: Feature = {
  name: 'lights',
  reads: ['position', 'normal'],
  fragmentHead: `
    uniform vec4 lights[${MAX_LIGHTS * 2}], lightCones[${MAX_LIGHTS}];
    uniform vec3 linearLights[${MAX_LIGHTS}], ambient, linearAmbient;
    uniform int lightCount, entityLightCount;
    #ifdef LAMP_SHADOWS
      vec3 lampShadow(int light, vec3 normal, vec3 toLight);
    #endif
    vec3 lightReaching(int i, Surface s, out vec3 toLight) {
      vec4 place = lights[i * 2];
      toLight = place.w != 0.0 ? (place.xyz - eyeOrigin) - (vFromEye + (s.position - vPosition)) : place.xyz;
      float squared = dot(toLight, toLight), falloff = 1.0;
      toLight = normalize(toLight);
      if (place.w != 0.0) {
        float reach = min(squared / place.w / place.w, 1.0), cone = clamp(dot(lightCones[i], vec4(toLight, 1)), 0.0, 1.0);
        falloff = cone * cone * (1.0 - reach) * (place.w > 0.0 ? 1.0 - reach : (1.0 + reach) / max(squared, 1e-4));
      }
      vec3 reaching = falloff * (lights[i * 2 + 1].w == s.shadedLight ? s.shade : vec3(1));
      #ifdef LAMP_SHADOWS
        if (falloff > 0.0) reaching *= lampShadow(i, s.normal, toLight);
      #endif
      return reaching;
    }`,
  light: `
    if ((lookFlags & ${FLAG_LIT}) != 0 && s.passed.r < 0.0) {
      vec3 diffuse = ambient, highlight = vec3(0), toLight;
      for (int i = 0; i < lightCount; i++) {
        vec3 arriving = lights[i * 2 + 1].rgb * lightReaching(i, s, toLight);
        float facing = max(dot(s.normal, toLight), 0.0);
        float alignment = max(dot(s.normal, normalize(toLight + s.toCamera)), 1e-6);
        diffuse += arriving * facing;
        highlight += arriving * pow(alignment, s.shininess) * min(facing * 8.0, 1.0);
      }
      s.color *= diffuse;
      s.highlight = highlight * s.specular;
    }`,
};
