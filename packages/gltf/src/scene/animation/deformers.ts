import type { Primitive } from '@gltf-transform/core';
import type { MorphTarget, SkinOptions } from '@pellucid/animation';
import { readFloats } from '../accessors.ts';
import { readInfluences } from '../pose.ts';

/** A skin's joints by name, with the matrices that lead into their spaces. */
export type Skeleton = Pick<SkinOptions, 'joints' | 'inverseBindMatrices'>;

/** What moves a primitive's vertices. */
export interface Deformers {
  skin: SkinOptions | undefined;
  morph: { targets: MorphTarget[]; weights: number[] } | undefined;
}

/** As many as `Morph` has weights. */
export const MAX_TARGETS = 64;

function readSkin(primitive: Primitive, skeleton: Skeleton, count: number, label: string): SkinOptions | undefined {
  const sets = readInfluences(primitive, count, label);
  const influences = sets.length * 4;
  const interleave = (which: number): Float32Array =>
    Float32Array.from({ length: count * influences }, (_, i) => {
      const [vertex, place] = [Math.floor(i / influences), i % influences];
      return sets[place >> 2][which][vertex * 4 + (place & 3)];
    });
  return influences > 0 ? { ...skeleton, influences, indices: interleave(0), weights: interleave(1) } : undefined;
}

function readTargets(primitive: Primitive, count: number, label: string): MorphTarget[] {
  return primitive.listTargets().map((target, index) => {
    const [positions, normals] = ['POSITION', 'NORMAL'].map((name) => {
      const accessor = target.getAttribute(name);
      return accessor ? readFloats(accessor, `morph target ${index} of ${label}`, [3], count) : undefined;
    });
    // Exporters leave NaN in the normals of collapsed triangles.
    return { positions: positions ?? new Float32Array(count * 3), normals: normals?.map((part) => part || 0) };
  });
}

export function readDeformers(
  primitive: Primitive,
  skeleton: Skeleton | undefined,
  weights: number[],
  label: string,
): Deformers {
  const count = primitive.getAttribute('POSITION')!.getCount();
  const targets = readTargets(primitive, count, label);
  return {
    skin: skeleton && readSkin(primitive, skeleton, count, label),
    morph: targets.length > 0 ? { targets, weights: weights.slice(0, targets.length) } : undefined,
  };
}
