import { type Resource, checkInteger, checkOptions, fail } from '@pellucid/core/plugin';
import { type Roster, checkName, createRoster, hashName } from '../support/names.ts';
import { checkSome, toFloats } from '../support/numbers.ts';

export interface SkinOptions {
  /** The names of their `Joint`s. */
  joints: readonly string[];
  /** Where each joint lies in the geometry, unturned: three numbers a joint. */
  pivots?: ArrayLike<number> | undefined;
  /** In place of `pivots`: 16 numbers a joint, in columns, that lead from the geometry's space into the joint's. */
  inverseBindMatrices?: ArrayLike<number> | undefined;
  /** How many indices and weights each vertex has: 4 by default, and up to 64. */
  influences?: number | undefined;
  /** Into `joints`. */
  indices: ArrayLike<number>;
  /** Those of a vertex are scaled to add up to 1. If all are 0, it follows its mesh's own Transform. */
  weights: ArrayLike<number>;
}

/** How the vertices of a geometry follow joints. */
export interface Skin extends Resource {
  readonly vertexCount: number;
}

/** A skin as the plugin keeps it. Its bones are the joints that some vertex follows. */
export interface SkinData {
  readonly vertexCount: number;
  readonly roster: Roster;
  /** For each bone, its place in the roster; −1 for the mesh itself. */
  readonly places: Int32Array;
  /** For each bone, the three rows of its inverse bind matrix. */
  readonly unbind: Float64Array;
  /** How many texels of `influences` a vertex has. */
  readonly texels: number;
  /** Each is bone << 16 | weight. A vertex's stand heaviest first, and add up to `FULL_WEIGHT`. */
  readonly influences: Uint32Array;
}

export const FULL_WEIGHT = 0xffff;
const MAX_JOINTS = 0xffff;
const MAX_INFLUENCES = 64;
const THE_MESH = -1;

/** Gives the function that lists the rows of a joint's matrix. */
function readBindPose({ joints, pivots, inverseBindMatrices }: SkinOptions): (joint: number) => number[] {
  const read = (name: string, list: unknown, size: number): Float32Array | undefined =>
    list === undefined
      ? undefined
      : toFloats(`A skin's list of ${name}`, list, [joints.length * size, `${size} for each of its joints`]);
  if (pivots && inverseBindMatrices) fail('Give a skin either pivots or inverseBindMatrices.');
  const [points, matrices] = [read('pivots', pivots, 3), read('inverseBindMatrices', inverseBindMatrices, 16)];
  return (joint) =>
    Array.from({ length: 12 }, (_, i) => {
      const [row, column] = [i >> 2, i & 3];
      if (joint !== THE_MESH && matrices) return matrices[joint * 16 + column * 4 + row];
      return joint !== THE_MESH && points && column === 3 ? -points[joint * 3 + row] : Number(row === column);
    });
}

function checkInfluences(indices: Float32Array, weights: Float32Array, each: number, jointCount: number): void {
  weights.forEach((weight, i) => {
    const isJoint = Number.isInteger(indices[i]) && indices[i] >= 0 && indices[i] < jointCount;
    if (weight === 0 || (weight > 0 && isJoint)) return;
    const vertex = `Vertex ${Math.floor(i / each)} of a skin`;
    if (weight < 0) fail(`${vertex} has the weight ${weight}. Give 0 or more.`);
    fail(`${vertex} follows joint ${indices[i]}. Give an index from 0 to ${jointCount - 1}.`);
  });
}

/** Lists in `heaviest` where a vertex's weights are that are not 0, in falling order. Returns their sum. */
function rank(heaviest: number[], weights: Float32Array, start: number, end: number): number {
  let total = (heaviest.length = 0);
  for (let i = start; i < end; i++) {
    if (weights[i] === 0) continue;
    total += weights[i];
    let place = heaviest.length;
    for (; place > 0 && weights[heaviest[place - 1]] < weights[i]; place--) heaviest[place] = heaviest[place - 1];
    heaviest[place] = i;
  }
  return total;
}

export function createSkinData(options: SkinOptions): SkinData {
  const known = ['joints', 'pivots', 'inverseBindMatrices', 'influences', 'indices', 'weights'];
  checkOptions('createSkin()', options, known);
  const { joints, influences: each = 4 } = options;
  checkSome("A skin's list of joints", joints, 'names');
  checkInteger("The number of a skin's joints", joints.length, 1, MAX_JOINTS);
  for (const [i, name] of joints.entries()) checkName(`Joint ${i} of a skin`, name);
  checkInteger("A skin's influences", each, 1, MAX_INFLUENCES);
  const rowsOf = readBindPose(options);
  const weights = toFloats("A skin's list of weights", options.weights);
  const vertexCount = weights.length / each;
  if (!Number.isInteger(vertexCount) || vertexCount === 0) {
    fail(`A skin has ${weights.length} weights. Give ${each} for each vertex, or say how many with influences.`);
  }
  const indices = toFloats("A skin's list of indices", options.indices, [weights.length, 'one for each weight']);
  checkInfluences(indices, weights, each, joints.length);

  const texels = Math.ceil(each / 4);
  const influences = new Uint32Array(vertexCount * texels * 4);
  const bones = new Map<number, number>();
  const boneOf = (joint: number): number => bones.get(joint) ?? bones.set(joint, bones.size).size - 1;
  const heaviest: number[] = [];
  for (let vertex = 0, at = 0; vertex < vertexCount; vertex++, at += texels * 4) {
    const total = rank(heaviest, weights, vertex * each, (vertex + 1) * each);
    const first = boneOf(total > 0 ? indices[heaviest[0]] : THE_MESH);
    let left = FULL_WEIGHT;
    for (let k = 1; k < heaviest.length; k++) {
      const share = Math.round((weights[heaviest[k]] / total) * FULL_WEIGHT);
      if (share > 0) influences[at + k] = (boneOf(indices[heaviest[k]]) << 16) | share;
      left -= share;
    }
    influences[at] = (first << 16) | left;
  }

  const used = [...bones.keys()];
  const roster = createRoster(used.flatMap((joint) => joints[joint] ?? []));
  const places = Int32Array.from(used, (joint) => (joint < 0 ? joint : roster.places.get(hashName(joints[joint]))!));
  return { vertexCount, roster, places, unbind: Float64Array.from(used.flatMap(rowsOf)), texels, influences };
}
