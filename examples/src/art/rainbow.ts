import type { GeometryData, ShapeData } from '@pellucid/core';
import { JEWELS, ramp } from '../kit/color.ts';

/** Colours a shape along its u direction, so that it is plain which part lies in front. */
export function rainbow(shape: ShapeData): GeometryData {
  const stops = [...JEWELS, JEWELS[0]];
  return { ...shape, colors: shape.uvs.flatMap((u, i) => (i % 2 ? [] : [...ramp(stops, u), 1])) };
}
