import type { Feature } from '@pellucid/core/plugin';
import { ENVIRONMENT_LIGHT } from '../environment/atlas.ts';
import { BRDF } from './brdf.ts';
import { LIGHTING } from './lighting.ts';
import { Row } from './rows.ts';
import { THIN_FILM } from './thin-film.ts';

/** `vPhysical` is the address of the entity's row: negative if it has layers, and 0 if it is not physical. */
export const PHYSICAL: Feature = {
  name: 'Physical',
  after: ['maps', 'physical layers'],
  lightsFirst: true,
  reads: ['position', 'normal'],
  constants: ['float vPhysical = fetch(physicalRows, entity).x'],
  fragmentHead: `
    float occlusion = 1.0;
    vec2 normalVariances;
    ${BRDF}
    #ifdef SHADED
      ${ENVIRONMENT_LIGHT}
      #ifdef PHYSICAL_LAYERS
        ${THIN_FILM}
      #endif
      ${LIGHTING}
    #endif`,
  // An index of refraction that glass has set is kept.
  surface: `
    #ifdef PHYSICAL_LAYERS
      coatNormal = s.normal;
      if (vPhysical < 0.0) readLayers(-vPhysical, s);
      normalVariances.y = varianceOf(coatNormal);
    #endif
    if (vPhysical != 0.0) {
      float row = abs(vPhysical);
      vec4 base = mapRow(row), emission = mapRow(row + ${Row.emission}.0), handles = mapRow(row + ${Row.baseMaps}.0);
      vec2 finish = clamp(base.xy * sampleMap(handles.x).bg, 0.0, 1.0);
      s.metalness = finish.x;
      s.roughness = finish.y;
      if (s.transmission == 0.0 && s.ior == 1.5) s.ior = base.z;
      s.normal = mapNormal(handles.y, base.w, s.normal, s.isBack);
      occlusion = mix(1.0, sampleMap(handles.z).r, emission.a);
      s.emissive += toOpenSrgb(emission.rgb * sampleMap(handles.w).rgb);
      s.passed = vec3(0);
    }
    normalVariances.x = varianceOf(s.normal);`,
  light: 'if (vPhysical != 0.0) shadePhysically(s);',
};
