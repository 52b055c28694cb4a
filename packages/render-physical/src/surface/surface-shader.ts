import type { Feature } from '@pellucid/core/plugin';
import { BRDF } from './brdf.ts';
import { Row } from './rows.ts';

export const LAYERS: Feature = { fragmentHead: '#define PHYSICAL_LAYERS' };

export const PHYSICAL: Feature = {
  lightsFirst: true,
  varyings: ['flat float vPhysical'],
  vertexHead: 'uniform usampler2D physicalRows;',
  vertex: 'vPhysical = fetch(physicalRows, entity).x;',
  fragmentHead: BRDF,
  surface: `
    if (vPhysical != 0.0) {
      float row = abs(vPhysical);
      vec4 base = mapRow(row), emission = mapRow(row + ${Row.emission}.0), handles = mapRow(row + ${Row.baseMaps}.0);
      vec2 finish = base.xy * sampleMap(handles.x).bg;
      s.metalness = finish.x;
      s.roughness = finish.y;
      if (s.transmission == 0.0 && s.ior == 1.5) s.ior = base.z;
      s.normal = mapNormal(handles.y, base.w, s.normal, s.isBack);
      s.emissive += fromLinear(emission.rgb * sampleMap(handles.w).rgb);
      s.passed = vec3(0);
    }`,
  light: `
    #ifdef LIT
    if (vPhysical != 0.0) {
      vec3 base = toLinear(s.color), toLight;
      float ratio = (s.ior - 1.0) / (s.ior + 1.0);
      vec2 shares = reflectedShares(s.roughness, max(dot(s.normal, s.toCamera), 0.0));
      vec3 headOn = mix(vec3(ratio * ratio), base, s.metalness);
      vec3 entering = base * (1.0 - s.metalness) * (1.0 - albedoOf(shares, vec3(ratio * ratio), 1.0));
      vec3 scattered = entering * (1.0 - s.transmission), sum = linearAmbient * (scattered + albedoOf(shares, headOn, 1.0));
      for (int i = 0; i < entityLightCount; i++) {
        vec3 arriving = linearLights[i] * lightReaching(i, s, toLight), halfway = normalize(toLight + s.toCamera);
        sum += arriving * scattered * max(dot(s.normal, toLight), 0.0);
        sum += arriving * mix(headOn, vec3(1), grazing(dot(halfway, toLight))) * highlight(s.roughness, s.normal, s.toCamera, toLight, halfway);
      }
      s.passed = entering * s.transmission;
      s.color = fromLinear(sum + toLinear(s.emissive));
      s.emissive = vec3(0);
    }
    #endif`,
};
