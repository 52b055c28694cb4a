import type { Primitive } from '@gltf-transform/core';
import { checkFinite, readFloats, withoutNaN } from './accessors.ts';

/** The numbers that a target may have for a vertex. It moves a tangent's direction, and not its handedness. */
const sizesOf = (name: string): number[] => (name === 'COLOR_0' ? [3, 4] : name.startsWith('TEXCOORD') ? [2] : [3]);

/** What one morph target adds to an attribute, with `size` numbers for each vertex. Undefined if it leaves it alone. */
export function readOffsets(
  primitive: Primitive,
  target: number,
  name: string,
  size: number,
  label: string,
): Float32Array | undefined {
  const [base, accessor] = [primitive, primitive.listTargets()[target]].map((owner) => owner.getAttribute(name));
  if (!base || !accessor) return undefined;
  const what = `${name} of morph target ${target} of ${label}`;
  const given = readFloats(accessor, what, sizesOf(name), base.getCount());
  const offsets = name === 'POSITION' ? checkFinite(given, what) : withoutNaN(given);
  const own = accessor.getElementSize();
  if (own === size) return offsets;
  return new Float32Array(base.getCount() * size).map((_, i) =>
    i % size < own ? offsets[Math.floor(i / size) * own + (i % size)] : 0,
  );
}

/** Adds the targets, at these weights, to the values of an attribute. */
export function morph(
  values: Float32Array,
  name: string,
  primitive: Primitive,
  weights: number[],
  label: string,
): void {
  const size = primitive.getAttribute(name)!.getElementSize();
  primitive.listTargets().forEach((_, target) => {
    if (!weights[target]) return;
    readOffsets(primitive, target, name, size, label)?.forEach((offset, i) => (values[i] += weights[target] * offset));
  });
}
