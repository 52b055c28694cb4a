import { checkChoice, checkOptions, fail } from '@pellucid/core/plugin';
import { checkName } from '../support/names.ts';
import { toFloats } from '../support/numbers.ts';
import type { FindProperty, Property } from './properties.ts';

export interface TrackOptions {
  /** The name of a `Joint`. Without it, the track moves the entity that the clip is played on. */
  joint?: string | undefined;
  /** One of the short names, or any field that holds fractions, such as 'Light.intensity' or 'Transform.position.y'. */
  property: 'position' | 'rotation' | 'scale' | 'weights' | 'color' | 'opacity' | `${string}.${string}`;
  /** Of the keys, in seconds. They never fall. */
  times: ArrayLike<number>;
  /** The keys' numbers in one flat list. A cubic key is its incoming tangent, its value and its outgoing tangent. */
  values: ArrayLike<number>;
  /** 'linear' by default, which turns a rotation at an even pace and the short way. */
  interpolation?: 'step' | 'linear' | 'cubic' | undefined;
  /** The values are linear light, and are interpolated as such before they become an sRGB colour. */
  linearLight?: boolean | undefined;
  /** What the property returns to when no clip drives it. By default, what it was when one first did. */
  rest?: ArrayLike<number> | undefined;
}

export const Curve = { step: 0, linear: 1, cubic: 2 } as const;

export interface Track {
  readonly joint: string | undefined;
  readonly property: Property;
  /** How many numbers a value has. */
  readonly size: number;
  readonly curve: number;
  /** Tracks with equal times may share the list, and so the search in it. */
  times: Float32Array;
  readonly values: Float32Array;
  /** For a linear rotation: the angle from each key to the next, and 1 over its sine. */
  readonly arcs: Float64Array | undefined;
  readonly isLinearLight: boolean;
  readonly rest: Float32Array | undefined;
}

function checkTimes(owner: string, times: Float32Array): Float32Array {
  if (times.length === 0) fail(`${owner} has no times. Give it at least one key.`);
  const fall = times.findIndex((time, key) => time < times[key - 1]);
  if (fall > 0) fail(`${owner} has the time ${times[fall]} after ${times[fall - 1]}. Put its keys in order.`);
  return times;
}

function sizeOf(owner: string, property: Property, keys: number, parts: number, length: number): number {
  const size = length / keys / parts;
  if (size === property.size || (property.isOpenEnded && Number.isInteger(size) && size > 0 && size < property.size)) {
    return size;
  }
  const each = `${property.isOpenEnded ? 'up to ' : ''}${property.size}${parts > 1 ? ' × 3, with the tangents,' : ''}`;
  const hint = property.isRotation ? ' A rotation is a quaternion.' : '';
  return fail(`${owner} has ${length} values. Give ${each} for each of its ${keys} times.${hint}`);
}

/** Gives each key a length of 1, and the sign that is nearer to the key before it. */
function alignRotations(owner: string, values: Float32Array): Float64Array {
  const arcs = new Float64Array(values.length / 2);
  for (let at = 0; at < values.length; at += 4) {
    const length = Math.hypot(values[at], values[at + 1], values[at + 2], values[at + 3]);
    if (length === 0) fail(`${owner} has a rotation of all zeros at key ${at / 4}. No rotation is [0, 0, 0, 1].`);
    let cosine = 0;
    for (let k = 0; at > 0 && k < 4; k++) cosine += (values[at - 4 + k] * values[at + k]) / length;
    for (let k = 0; k < 4; k++) values[at + k] /= cosine < 0 ? -length : length;
    if (at === 0) continue;
    const angle = (arcs[at / 2 - 2] = Math.max(Math.acos(Math.min(Math.abs(cosine), 1)), 1e-6));
    arcs[at / 2 - 1] = 1 / Math.sin(angle);
  }
  return arcs;
}

export function createTrack(owner: string, options: TrackOptions, findProperty: FindProperty): Track {
  checkOptions(owner, options, ['joint', 'property', 'times', 'values', 'interpolation', 'linearLight', 'rest']);
  const { joint, interpolation = 'linear', linearLight = false } = options;
  if (joint !== undefined) checkName(`${owner}: its joint`, joint);
  checkChoice(`${owner}: its interpolation`, interpolation, Object.keys(Curve));
  if (typeof linearLight !== 'boolean') fail(`${owner}: give true or false as linearLight.`);
  const property = findProperty(options.property, owner);
  const times = checkTimes(owner, toFloats(`${owner}: times`, options.times));
  const values = toFloats(`${owner}: values`, options.values);
  const curve = Curve[interpolation];
  const size = sizeOf(owner, property, times.length, curve === Curve.cubic ? 3 : 1, values.length);
  return {
    joint,
    property,
    size,
    curve,
    times,
    values,
    arcs: property.isRotation && curve !== Curve.cubic ? alignRotations(owner, values) : undefined,
    isLinearLight: linearLight,
    rest: options.rest === undefined ? undefined : toFloats(`${owner}: rest`, options.rest, [size, 'one value']),
  };
}
