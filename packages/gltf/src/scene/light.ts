import type { CoreComponents, EntityOptions } from '@pellucid/core';
import { toColor } from '../materials/color.ts';

/** The engine's numbers are finite. */
const ENDLESS = 1e18;

export interface PunctualLight {
  type: 'directional' | 'point' | 'spot';
  color?: number[];
  intensity?: number;
  range?: number;
  spot?: { innerConeAngle?: number; outerConeAngle?: number };
}

export type Lamp = Pick<EntityOptions<CoreComponents>, 'Light' | 'SpotCone' | 'InverseSquare'>;

const within = (value: number, least: number, most: number): number => Math.min(Math.max(value, least), most);

/** π lux make white matte white in glTF, as an intensity of 1 does here. Exporters write a range of 0 for none. */
export function readLamp({ type, color, intensity = 1, range = 0, spot = {} }: PunctualLight): Lamp {
  const Light = { type, color: toColor(color), intensity: Math.max(intensity, 0) / Math.PI };
  if (type === 'directional') return { Light };
  const { innerConeAngle = 0, outerConeAngle = Math.PI / 4 } = spot;
  const [innerAngle, outerAngle] = [innerConeAngle, outerConeAngle].map((angle) => within(angle, 0, Math.PI));
  return {
    Light: { ...Light, range: range > 0 ? within(range, 1e-5, ENDLESS) : ENDLESS },
    InverseSquare: {},
    SpotCone: type === 'spot' ? { innerAngle, outerAngle } : undefined,
  };
}
