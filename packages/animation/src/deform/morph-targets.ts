import { type Resource, checkOptions, fail } from '@pellucid/core/plugin';
import { checkSome, toFloats } from '../support/numbers.ts';

/** What is added to each vertex at a weight of 1: three numbers a vertex. */
export interface MorphTarget {
  positions: ArrayLike<number>;
  normals?: ArrayLike<number> | undefined;
}

export interface MorphTargets extends Resource {
  readonly count: number;
  readonly vertexCount: number;
}

/** Morph targets as the plugin keeps them. */
export interface MorphData {
  readonly count: number;
  readonly vertexCount: number;
  /** A texel for each vertex of each target: the position's offset as floats, and the normal's in 3 × 10 bits. */
  readonly offsets: Float32Array<ArrayBuffer>;
  /** For each target, what one step of a normal's offset stands for. */
  readonly normalSteps: Float32Array;
  /** For each target, the least offset on each axis and then the greatest. */
  readonly ranges: Float32Array;
}

export const MAX_TARGETS = 64;
const NORMAL_STEPS = 511;

export function createMorphData(targets: readonly MorphTarget[]): MorphData {
  checkSome('The argument of createMorphTargets()', targets, 'targets, as [{ positions }]');
  const count = targets.length;
  if (count > MAX_TARGETS) fail(`A mesh has at most ${MAX_TARGETS} morph targets, not ${count}. Split or merge some.`);
  const vertexCount = Math.ceil((targets[0]?.positions?.length || 1) / 3);
  const offsets = new Float32Array(count * vertexCount * 4);
  const words = new Uint32Array(offsets.buffer);
  const [normalSteps, ranges] = [new Float32Array(count), new Float32Array(count * 6)];

  for (const [index, target] of targets.entries()) {
    checkOptions(`Morph target ${index}`, target, ['positions', 'normals']);
    const read = (name: keyof MorphTarget): Float32Array =>
      toFloats(`Morph target ${index}'s list of ${name}`, target[name], [vertexCount * 3, '3 for each vertex']);
    const [positions, normals] = [read('positions'), target.normals === undefined ? undefined : read('normals')];
    const step = (normals?.reduce((most, part) => Math.max(most, Math.abs(part)), 0) ?? 0) / NORMAL_STEPS;
    normalSteps[index] = step;
    for (let i = 0; i < positions.length; i++) {
      const axis = i % 3;
      const texel = (index * vertexCount + (i - axis) / 3) * 4;
      offsets[texel + axis] = positions[i];
      ranges[index * 6 + axis] = Math.min(ranges[index * 6 + axis], positions[i]);
      ranges[index * 6 + 3 + axis] = Math.max(ranges[index * 6 + 3 + axis], positions[i]);
      if (step > 0) words[texel + 3] |= (Math.round(normals![i] / step) & 1023) << (axis * 10);
    }
  }
  return { count, vertexCount, offsets, normalSteps, ranges };
}
