// See-through creatures, each with a skeleton of its own and at its own moment of one clip.
import { sphere } from '@pellucid/core';
import { glass, times } from './art.ts';
import { EYE, scatter } from './clouds.ts';
import { createScene } from './create-scene.ts';
import { createRandom } from './random.ts';
import type { Scene, Vec3 } from './scene.ts';

export const BONES = 20;
export const BONE_LENGTH = 0.2;
export const CLIP_SECONDS = 2;
const KEYS = 31;

/** A chain of bones up the y axis, each the child of the one before. */
export interface CharacterScene extends Scene {
  /** Four a vertex. */
  boneIndices: Uint16Array;
  boneWeights: Float32Array;
  keyTimes: number[];
  /** For each bone, a quaternion a key. */
  turns: number[][];
}

export const hasCharacters = (scene: Scene): scene is CharacterScene => 'turns' in scene;

export const timeOf = (character: number, seconds: number): number => (seconds + character * 0.37) % CLIP_SECONDS;

export function characters(): CharacterScene {
  const random = createRandom(10);
  const body = sphere({ radius: 0.4, segments: 24 });
  const length = (BONES - 1) * BONE_LENGTH;
  const positions = Array.from(body.positions, (part, i) => (i % 3 === 1 ? (part / 0.8 + 0.5) * length : part));
  const heights = positions
    .filter((_, i) => i % 3 === 1)
    .map((y) => Math.min(Math.max(y / BONE_LENGTH, 0), BONES - 1.001));
  const keyTimes = times(KEYS, (key) => (key / (KEYS - 1)) * CLIP_SECONDS);
  const scene = createScene({
    shapes: [{ ...body, positions }],
    textures: [],
    looks: times(4, () => glass(-1, { color: times(3, () => random(0.3, 1)) as Vec3, opacity: 0.5 })),
    eye: EYE,
    count: 500,
    place: () => scatter(random, 1, 4, 1),
  });
  return Object.assign(scene, {
    boneIndices: Uint16Array.from(heights.flatMap((height) => [Math.floor(height), Math.floor(height) + 1, 0, 0])),
    boneWeights: Float32Array.from(heights.flatMap((height) => [1 - (height % 1), height % 1, 0, 0])),
    keyTimes,
    turns: times(BONES, (bone) =>
      keyTimes.flatMap((time) => {
        const half = 0.1 * Math.sin((time / CLIP_SECONDS) * 2 * Math.PI + bone * 0.4);
        return [0, 0, Math.sin(half), Math.cos(half)];
      }),
    ),
  });
}
