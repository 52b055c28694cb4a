import type { Primitive } from '@gltf-transform/core';
import type { MorphTarget, SkinOptions } from '@pellucid/animation';
import { type Needs, transformUvs } from '../geometry.ts';
import { readOffsets } from '../morphs.ts';
import { type Pose, readInfluences } from '../pose.ts';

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

function readTargets(
  primitive: Primitive,
  { sets, needsTangents }: Needs,
  count: number,
  label: string,
): MorphTarget[] {
  return primitive.listTargets().map((_, target) => {
    const read = (name: string, size: number): Float32Array | undefined =>
      readOffsets(primitive, target, name, size, label);
    const [uvs, secondUvs] = sets.map((set) => {
      const offsets = read(`TEXCOORD_${set.uvSet}`, 2);
      return offsets && transformUvs(offsets, { ...set, offset: [0, 0] });
    });
    return {
      positions: read('POSITION', 3) ?? new Float32Array(count * 3),
      normals: read('NORMAL', 3),
      tangents: needsTangents ? read('TANGENT', 3) : undefined,
      colors: read('COLOR_0', 4),
      uvs,
      secondUvs,
    };
  });
}

export function readDeformers(
  primitive: Primitive,
  needs: Needs,
  { skeleton, morphWeights }: Pose,
  label: string,
): Deformers {
  const count = primitive.getAttribute('POSITION')!.getCount();
  const targets = readTargets(primitive, needs, count, label);
  return {
    skin: skeleton && readSkin(primitive, skeleton, count, label),
    morph: targets.length > 0 ? { targets, weights: morphWeights.slice(0, targets.length) } : undefined,
  };
}
