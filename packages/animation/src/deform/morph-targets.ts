import { type Resource, checkOptions, fail } from '@pellucid/core/plugin';
import { checkSome, toFloats } from '../support/numbers.ts';

/** What is added to each vertex at a weight of 1. Positions, normals and tangents have three numbers a vertex. */
export interface MorphTarget {
  positions: ArrayLike<number>;
  normals?: ArrayLike<number> | undefined;
  tangents?: ArrayLike<number> | undefined;
  /** Four numbers a vertex: red, green and blue in linear light, and alpha. A geometry without colours is white. */
  colors?: ArrayLike<number> | undefined;
  /** Two numbers a vertex. */
  uvs?: ArrayLike<number> | undefined;
  secondUvs?: ArrayLike<number> | undefined;
}

export interface MorphTargets extends Resource {
  readonly count: number;
  readonly vertexCount: number;
}

/** Morph targets as the plugin keeps them. */
export interface MorphData {
  readonly count: number;
  readonly vertexCount: number;
  /** The bits of `Extra` that any of its targets has. */
  readonly extras: number;
  /** How many texels of `offsets` a vertex has in each target. */
  readonly texels: number;
  /** A vertex's first texel has the position's offset as floats, and the normal's in 3 × 10 bits. Its extras follow. */
  readonly offsets: Float32Array<ArrayBuffer>;
  /** For each target, what one step of a normal's offset stands for. */
  readonly normalSteps: Float32Array;
  /** For each target, the least offset on each axis and then the greatest. */
  readonly ranges: Float32Array;
}

export const MAX_TARGETS = 64;
const NORMAL_STEPS = 511;

/** Each takes a texel of floats, in this order. */
export const Extra = { tangents: 1, colors: 2, uvs: 4 } as const;

/** The lists that go in extras: each one's texel, its first float there, and its numbers for a vertex. */
const EXTRA_LISTS = [
  { name: 'tangents', extra: Extra.tangents, first: 0, size: 3 },
  { name: 'colors', extra: Extra.colors, first: 0, size: 4 },
  { name: 'uvs', extra: Extra.uvs, first: 0, size: 2 },
  { name: 'secondUvs', extra: Extra.uvs, first: 2, size: 2 },
] as const;

const LISTS = ['positions', 'normals', ...EXTRA_LISTS.map(({ name }) => name)];

const texelsFor = (extras: number): number => 1 + Object.values(Extra).filter((extra) => extras & extra).length;

export function createMorphData(targets: readonly MorphTarget[]): MorphData {
  checkSome('The argument of createMorphTargets()', targets, 'targets, as [{ positions }]');
  const count = targets.length;
  if (count > MAX_TARGETS) fail(`A mesh has at most ${MAX_TARGETS} morph targets, not ${count}. Split or merge some.`);
  for (const [index, target] of targets.entries()) checkOptions(`Morph target ${index}`, target, LISTS);
  const vertexCount = Math.ceil((targets[0].positions?.length || 1) / 3);
  const extraLists = EXTRA_LISTS.filter(({ name }) => targets.some((target) => target[name] !== undefined));
  const extras = extraLists.reduce((bits, { extra }) => bits | extra, 0);
  const texels = texelsFor(extras);
  const offsets = new Float32Array(count * vertexCount * texels * 4);
  const words = new Uint32Array(offsets.buffer);
  const normalSteps = new Float32Array(count);
  const ranges = new Float32Array(count * 6).map((_, i) => (i % 6 < 3 ? Infinity : -Infinity));

  for (const [index, target] of targets.entries()) {
    const read = (name: keyof MorphTarget, size = 3): Float32Array =>
      toFloats(`Morph target ${index}'s list of ${name}`, target[name], [
        vertexCount * size,
        `${size} for each vertex`,
      ]);
    const startOf = (vertex: number): number => (index * vertexCount + vertex) * texels * 4;
    const [positions, normals] = [read('positions'), target.normals === undefined ? undefined : read('normals')];
    const step = (normals?.reduce((most, part) => Math.max(most, Math.abs(part)), 0) ?? 0) / NORMAL_STEPS;
    normalSteps[index] = step;
    for (let i = 0; i < positions.length; i++) {
      const axis = i % 3;
      const at = startOf((i - axis) / 3);
      offsets[at + axis] = positions[i];
      ranges[index * 6 + axis] = Math.min(ranges[index * 6 + axis], positions[i]);
      ranges[index * 6 + 3 + axis] = Math.max(ranges[index * 6 + 3 + axis], positions[i]);
      if (step > 0) words[at + 3] |= (Math.round(normals![i] / step) & 1023) << (axis * 10);
    }
    for (const { name, extra, first, size } of extraLists) {
      if (target[name] === undefined) continue;
      const at = texelsFor(extras & (extra - 1)) * 4 + first;
      read(name, size).forEach((value, i) => (offsets[startOf(Math.floor(i / size)) + at + (i % size)] = value));
    }
  }
  return { count, vertexCount, extras, texels, offsets, normalSteps, ranges };
}
