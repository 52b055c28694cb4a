import { type CurveColumns, KEYS } from './fields.ts';

/** A curve, read out of a store. Its last key is there twice, so that the end needs no test. */
export type Curve = Float64Array;

/** Where a curve holds its number of spans. */
export const SPANS = KEYS.length + 1;

export const createCurve = (): Curve => new Float64Array(SPANS + 1);

export function readCurve(curve: Curve, columns: CurveColumns, entity: number): Curve {
  const spans = (curve[SPANS] = Math.min(Math.max(columns.count[entity] | 0, 1), KEYS.length) - 1);
  for (let i = 0; i < SPANS; i++) curve[i] = columns[KEYS[Math.min(i, spans)]][entity];
  return curve;
}

/** `life` is from 0 to 1. */
export function valueAt(curve: Curve, life: number): number {
  const place = life * curve[SPANS];
  const i = place | 0;
  return curve[i] + (curve[i + 1] - curve[i]) * (place - i);
}

/** Fills `areas` with the area under the curve up to each key, over a life of length 1. */
export function integrate(areas: Curve, curve: Curve): void {
  areas[0] = 0;
  for (let i = 1; i < SPANS; i++) areas[i] = areas[i - 1] + (curve[i - 1] + curve[i]) / (2 * (curve[SPANS] || 1));
}

export function areaAt(areas: Curve, curve: Curve, life: number): number {
  const spans = curve[SPANS] || 1;
  const i = (life * spans) | 0;
  const part = life * spans - i;
  return areas[i] + ((curve[i] + (curve[i + 1] - curve[i]) * part * 0.5) * part) / spans;
}

/** Turns keys of 0xRRGGBB into a record's colours, multiplied by the one in `tint`. The last key is there twice. */
export function tintKeys(colors: Int32Array, curve: Curve, tint: number): void {
  for (let i = 0; i < SPANS; i++) {
    colors[i] = 0;
    for (let shift = 0; shift < 24; shift += 8)
      colors[i] |= Math.round((((curve[i] >> (16 - shift)) & 255) * ((tint >> shift) & 255)) / 255) << shift;
  }
}

/** Mixes two of a record's colours, by 0 to 256. Red and blue are worked on at once. */
export function mixColors(from: number, to: number, share: number): number {
  const redAndBlue = Math.imul(from & 0xff00ff, 256 - share) + Math.imul(to & 0xff00ff, share) + 0x800080;
  const green = (from & 0xff00) * (256 - share) + (to & 0xff00) * share + 0x8000;
  return ((redAndBlue >> 8) & 0xff00ff) | ((green >> 8) & 0xff00);
}

/** `step` is the place along the keys, in 256ths of a span. */
export const colorAt = (colors: Int32Array, step: number): number =>
  mixColors(colors[step >> 8], colors[(step >> 8) + 1], step & 255);
