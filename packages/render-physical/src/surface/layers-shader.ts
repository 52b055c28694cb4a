import type { Feature } from '@pellucid/core/plugin';
import { Row } from './rows.ts';

const rowAt = (name: keyof typeof Row): string => `mapRow(row + ${Row[name]}.0)`;

/**
 * Reads the specular, clearcoat, iridescence and diffuse transmission of an entity's row. `PHYSICAL` shades them.
 * The maps are sampled in a loop, since each `sampleMap` in the code is a sample of every page for a driver to compile.
 */
export const LAYERS: Feature = {
  name: 'physical layers',
  after: ['maps'],
  reads: ['position', 'normal'],
  fragmentHead: `
    #define PHYSICAL_LAYERS
    vec4 specularLayer = vec4(1), translucency = vec4(0);
    vec3 film = vec3(0), coatNormal;
    vec2 coat = vec2(0);

    void readLayers(float row, Surface s) {
      vec4 coatRow = ${rowAt('coat')}, filmRow = ${rowAt('film')}, tintMaps = ${rowAt('tintMaps')};
      vec4 coatMaps = ${rowAt('coatMaps')}, otherMaps = vec4(coatMaps.xy, ${rowAt('filmMaps')}.xy);
      specularLayer = ${rowAt('specular')};
      translucency = ${rowAt('translucency')};
      coat = coatRow.xy;
      film = filmRow.xyw;
      coatNormal = mapNormal(coatMaps.z, coatRow.z, s.normal, s.isBack);
      #if PAGES > 0
        for (int i = 0; tintMaps + otherMaps != vec4(0); i++) {
          vec4 texel = sampleMap(tintMaps.x);
          tintMaps = vec4(tintMaps.yzw, otherMaps.x);
          otherMaps = vec4(otherMaps.yzw, 0);
          if (i == 0) specularLayer.a *= texel.a;
          if (i == 1) specularLayer.rgb *= texel.rgb;
          if (i == 2) translucency.a *= texel.a;
          if (i == 3) translucency.rgb *= texel.rgb;
          if (i == 4) coat.x *= texel.r;
          if (i == 5) coat.y *= texel.g;
          if (i == 6) film.x *= texel.r;
          if (i == 7) film.z = mix(filmRow.z, filmRow.w, texel.g);
        }
      #endif
    }`,
  // A feature without a hook for light would stay in the shader, and slow the draws that have no layers.
  light: ' ',
};
