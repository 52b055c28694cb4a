import { type Accessor, MathUtils } from '@gltf-transform/core';
import { damaged } from '../support/errors.ts';

/** A fresh copy as floats, with normalized integers expanded. `sizes` are the numbers per element that will do. */
export function readFloats(accessor: Accessor, label: string, sizes: number[], count?: number): Float32Array {
  if (!sizes.includes(accessor.getElementSize())) throw damaged(`${label} cannot be of type ${accessor.getType()}`);
  if (count !== undefined && accessor.getCount() !== count) {
    throw damaged(`${label} has ${accessor.getCount()} elements, and should have ${count}`);
  }
  const floats = new Float32Array(accessor.getArray()!);
  if (accessor.getNormalized()) {
    const type = accessor.getComponentType();
    for (let i = 0; i < floats.length; i++) floats[i] = MathUtils.decodeNormalizedInt(floats[i], type);
  }
  return floats;
}

export function checkFinite(floats: Float32Array, label: string): Float32Array {
  for (let i = 0; i < floats.length; i++) if (!Number.isFinite(floats[i])) throw damaged(`${label} holds ${floats[i]}`);
  return floats;
}

/** Exporters leave NaN in the normals and coordinates of collapsed triangles, where it does no harm. */
export function withoutNaN(floats: Float32Array): Float32Array {
  for (let i = 0; i < floats.length; i++) if (!Number.isFinite(floats[i])) floats[i] = 0;
  return floats;
}
