import { fromLinear } from '@pellucid/core/plugin';
import { Curve, type Track } from './track.ts';

/** More than any property has columns. */
const MAX_SIZE = 256;

/**
 * Reads tracks at one time. Fractions go in and out through its fields, since a call that is not inlined allocates each
 * that it takes or returns.
 */
export const sampler = {
  time: 0.5,
  /** What `sample` has found. */
  value: new Float64Array(MAX_SIZE),
  /** The list that was searched last. Clear it along with setting `time`. */
  times: undefined as Float32Array | undefined,
  /** The last key that is not after `time`, or the first. */
  key: 0,
  /** How far it is from there to the next key, from 0 to 1; and how long that stretch is. */
  share: 0.5,
  span: 0.5,
};

const { value } = sampler;

function search(times: Float32Array): void {
  const { time } = sampler;
  let low = 0;
  for (let high = times.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (times[middle] <= time) low = middle;
    else high = middle - 1;
  }
  const isBetween = low + 1 < times.length && time > times[low];
  sampler.times = times;
  sampler.key = low;
  sampler.span = isBetween ? times[low + 1] - times[low] : 0;
  sampler.share = isBetween ? (time - times[low]) / sampler.span : 0;
}

function interpolateLinear({ values, size, arcs }: Track): void {
  const { key, share } = sampler;
  let before = 1 - share;
  let after = share;
  if (arcs) {
    before = Math.sin(before * arcs[key * 2]) * arcs[key * 2 + 1];
    after = Math.sin(after * arcs[key * 2]) * arcs[key * 2 + 1];
  }
  for (let k = 0, at = key * size; k < size; k++, at++) value[k] = values[at] * before + values[at + size] * after;
}

/** A Hermite spline, whose tangents are per second. */
function interpolateCubic({ values, size }: Track): void {
  const { key, share: t, span } = sampler;
  const after = t * t * (3 - 2 * t);
  const leaving = t * (t - 1) * (t - 1) * span;
  const arriving = t * t * (t - 1) * span;
  for (let k = 0, at = (key * 3 + 1) * size; k < size; k++, at++) {
    const tangents = values[at + size] * leaving + values[at + size * 2] * arriving;
    value[k] = values[at] * (1 - after) + values[at + size * 3] * after + tangents;
  }
}

/** A spline may pass through zero, which is no rotation at all. */
function normalizeRotation(): void {
  const length = Math.sqrt(value[0] ** 2 + value[1] ** 2 + value[2] ** 2 + value[3] ** 2);
  for (let k = 0; k < 4; k++) value[k] = length > 1e-12 ? value[k] / length : Number(k === 3);
}

export function sample(track: Track): void {
  const { times, values, size, curve } = track;
  if (sampler.times !== times) search(times);
  if (curve === Curve.step || sampler.share === 0) {
    const at = (curve === Curve.cubic ? sampler.key * 3 + 1 : sampler.key) * size;
    for (let k = 0; k < size; k++) value[k] = values[at + k];
  } else if (curve === Curve.linear) interpolateLinear(track);
  else interpolateCubic(track);
  if (curve === Curve.cubic && track.property.isRotation) normalizeRotation();
  if (track.isLinearLight) for (let k = 0; k < size; k++) value[k] = fromLinear(Math.max(value[k], 0));
}
