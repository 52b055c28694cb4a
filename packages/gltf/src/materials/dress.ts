import type { Material, MaterialOptions, Texture } from '@pellucid/core';
import type { Components, Look, ShaderMap } from './draft.ts';
import { type TexturePlan, UNMOVED, isSameMapping } from './samplers.ts';

/** Emission is multiplied in linear light, and its strength applied before anything is clamped. */
const SHADER_MAPS: Record<ShaderMap, string> = {
  emissiveMap: 's.emissive = toSrgb(toLinear(s.emissive) * toLinear(emissiveMap(s.uv).rgb) * emissiveMapFactor);',
  metalnessMap: 's.transmission *= 1.0 - metalnessMap(s.uv).b * metalnessMapFactor;',
  glossinessMap: 's.roughness = 1.0 - glossinessMap(s.uv).a * glossinessMapFactor;',
};

type Uniforms = Record<string, Texture | number>;

export interface Wardrobe {
  /** Without those that could not be had. */
  textures: Map<TexturePlan, Texture>;
  /** Equal options give the same material. */
  materialFor(options: MaterialOptions<Uniforms>): Material<object>;
}

/** A look's components, with their textures. */
export function dress(look: Look, { textures, materialFor }: Wardrobe): Components {
  const maps = look.maps.filter(({ plan }) => textures.has(plan));
  const glows = maps.some(({ slot }) => slot[1] === 'emissiveMap');
  const components: Record<string, object | undefined> = { ...look.components, ...(!glows && look.withoutEmissiveMap) };
  const set = (name: string, fields: object): object => (components[name] = { ...components[name], ...fields });
  const uniforms: Uniforms = {};
  const lines: string[] = [];

  for (const { slot, plan, mapping } of maps) {
    const texture = textures.get(plan)!;
    if (slot[0] === 'shader') {
      Object.assign(uniforms, { [slot[1]]: texture, [`${slot[1]}Factor`]: slot[2] });
      lines.push(SHADER_MAPS[slot[1]]);
    } else if (slot[0] === 'Mesh') set('Mesh', { texture });
    else {
      set(slot[0], { [slot[1]]: { texture, ...mapping } });
      continue;
    }
    if (!isSameMapping(mapping, { uvSet: 0, ...UNMOVED })) set('TexturePlacement', mapping);
  }
  if (lines.length > 0) {
    const fragment = `void surface(inout Surface s) { ${lines.join(' ')} }`;
    set('Mesh', { material: materialFor({ name: 'glTF maps', fragment, uniforms }) });
  }
  return components;
}
