import { type Maps, toLinear, readOnly } from '@pellucid/core/plugin';
import type { SurfaceStores } from './components.ts';

/** The vec4s of an entity's row. One with none of the layers' components has only the first three. */
export const Row = {
  /** Metalness, roughness, index of refraction, normal scale. */
  base: 0,
  /** Emitted light, occlusion strength. */
  emission: 1,
  /** Handles: metalness and roughness, normal, occlusion, emissive. */
  baseMaps: 2,
  /** Colour, amount. */
  specular: 3,
  /** Amount, roughness, normal scale. */
  coat: 4,
  /** Amount, index of refraction, least and greatest thickness. */
  film: 5,
  /** Colour, amount. */
  translucency: 6,
  /** Handles: the specular amount and colour; the same of diffuse transmission. */
  tintMaps: 7,
  /** Handles: amount, roughness, normal. */
  coatMaps: 8,
  /** Handles: amount, thickness. */
  filmMaps: 9,
} as const;

type Color = Record<'r' | 'g' | 'b', Float32Array>;

/** Gives the function that writes an entity's row, and returns its address. */
export function createRowWriter(maps: Maps, stores: SurfaceStores): (entity: number, hasLayers: boolean) => number {
  const whole = new Float32Array(Object.keys(Row).length * 4);
  const base = whole.subarray(0, Row.specular * 4);

  /** A system may have written a NaN. */
  function put(row: number, x: number, y: number, z = 0, w = 0): void {
    whole[row * 4] = x || 0;
    whole[row * 4 + 1] = y || 0;
    whole[row * 4 + 2] = z || 0;
    whole[row * 4 + 3] = w || 0;
  }

  const putColor = (row: number, { r, g, b }: Color, entity: number, scale: number, w: number): void =>
    put(row, toLinear(r[entity]) * scale, toLinear(g[entity]) * scale, toLinear(b[entity]) * scale, w);

  function writeBase(entity: number): void {
    const own = readOnly(stores.Physical.component);
    put(Row.base, own.metalness[entity], own.roughness[entity], own.ior[entity], own.normalScale[entity]);
    putColor(Row.emission, own.emissive, entity, own.emissiveStrength[entity], own.occlusionStrength[entity]);
    // In the order in which they would be missed.
    const emissive = maps.add(entity, own.emissiveMap, 'color');
    const finish = maps.add(entity, own.metalnessRoughnessMap, 'data');
    const normal = maps.add(entity, own.normalMap, 'data');
    put(Row.baseMaps, finish, normal, maps.add(entity, own.occlusionMap, 'data'), emissive);
  }

  function writeTint({ present, component }: SurfaceStores['Specular'], entity: number, row: number, at: number): void {
    if (!present[entity]) return;
    putColor(row, component.color, entity, 1, component.amount[entity]);
    whole[Row.tintMaps * 4 + at] = maps.add(entity, component.map, 'data');
    whole[Row.tintMaps * 4 + at + 1] = maps.add(entity, component.colorMap, 'color');
  }

  function writeLayers(entity: number): void {
    whole.fill(0, base.length);
    put(Row.specular, 1, 1, 1, 1);
    writeTint(stores.DiffuseTransmission, entity, Row.translucency, 2);
    writeTint(stores.Specular, entity, Row.specular, 0);
    if (stores.Clearcoat.present[entity]) {
      const { amount, map, roughness, roughnessMap, normalMap, normalScale } = readOnly(stores.Clearcoat.component);
      put(Row.coat, amount[entity], roughness[entity], normalScale[entity]);
      const handle = maps.add(entity, map, 'data');
      put(Row.coatMaps, handle, maps.add(entity, roughnessMap, 'data'), maps.add(entity, normalMap, 'data'));
    }
    if (stores.Iridescence.present[entity]) {
      const { amount, map, ior, thickness, thicknessMap, minThickness } = readOnly(stores.Iridescence.component);
      put(Row.film, amount[entity], ior[entity], minThickness[entity], thickness[entity]);
      put(Row.filmMaps, maps.add(entity, map, 'data'), maps.add(entity, thicknessMap, 'data'));
    }
  }

  return (entity, hasLayers) => {
    writeBase(entity);
    if (hasLayers) writeLayers(entity);
    return maps.addRow(entity, hasLayers ? whole : base);
  };
}
