// Transparent things scattered through a box that the camera sees whole, so that culling spares no engine any work.
import { box, pyramid, quad, sphere, type GeometryData } from '@pellucid/core';
import { glass, glow, times } from './art.ts';
import { createScene, type Placement } from './create-scene.ts';
import { createRandom, type Random } from './random.ts';
import type { Look, Motion, Scene, Vec3 } from './scene.ts';

export const EYE: Vec3 = [0, 4, 70];

export const smallShapes = (): GeometryData[] => [
  quad({ width: 1, height: 1 }),
  box({ width: 0.7, height: 0.7, depth: 0.7 }),
  pyramid({ width: 0.8, height: 0.8 }),
];

/** The axis stays near the line of sight, so that one-sided quads keep facing the camera. */
export const scatter = (random: Random, shapes: number, looks: number, scale: number): Placement => ({
  shape: Math.floor(random(0, shapes)),
  look: Math.floor(random(0, looks)),
  home: [random(-40, 40), random(-22, 22), random(-12, 12)],
  scale: scale * random(0.7, 1.3),
  axis: [random(-0.3, 0.3), random(-0.3, 0.3), 1],
  angle: random(0, 2 * Math.PI),
});

export function crowd(): Scene {
  const random = createRandom(1);
  return createScene({
    shapes: smallShapes(),
    textures: times(8, () => glow(random)),
    looks: times(8, (texture) => glass(texture)),
    eye: EYE,
    count: 10_000,
    place: () => scatter(random, 3, 8, 0.8),
  });
}

const tints = (): Look[] =>
  times(8, (tint) => glass(0, { color: [tint & 1 ? 1 : 0.1, tint & 2 ? 1 : 0.1, tint & 4 ? 1 : 0.1] }));

/** One texture in eight tints. Quads shrink as they grow in number, so that the area to fill stays the same. */
export function quads(count: number, motion: Motion = 'move'): Scene {
  const random = createRandom(2);
  const white = glow(() => 1);
  return createScene({
    shapes: [quad({ width: 1, height: 1 })],
    textures: [white],
    looks: tints(),
    eye: EYE,
    count,
    motion,
    place: () => scatter(random, 1, 8, 80 / Math.sqrt(count)),
  });
}

/** Trees of quads, four deep with four children each, in the order in which a game would spawn them. */
export function trees(): Scene {
  const random = createRandom(9);
  const list: number[] = [];
  function grow(parent: number, depth: number): void {
    const self = list.push(parent) - 1;
    for (let child = 0; depth > 1 && child < 4; child++) grow(self, depth - 1);
  }
  while (list.length < 100_000) grow(-1, 4);
  const parents = Int32Array.from(list.slice(0, 100_000));
  const near = (): Vec3 => [random(-3, 3), random(-3, 3), random(-3, 3)];
  return createScene({
    shapes: [quad({ width: 1, height: 1 })],
    textures: [glow(() => 1)],
    looks: tints(),
    eye: EYE,
    count: parents.length,
    parents,
    place: (i) => (parents[i] < 0 ? scatter(random, 1, 8, 0.4) : { ...scatter(random, 1, 8, 0.85), home: near() }),
  });
}

export function heavyMeshes(): Scene {
  const random = createRandom(3);
  return createScene({
    shapes: [sphere({ radius: 0.5, segments: 72 })],
    textures: times(8, () => glow(random)),
    looks: times(8, (texture) => glass(texture)),
    eye: EYE,
    count: 200,
    place: () => scatter(random, 1, 8, 4),
  });
}

export function manyTextures(): Scene {
  const random = createRandom(4);
  const side = (): number => [16, 32, 48, 64, 100, 128, 256][Math.floor(random(0, 7))];
  // Multiplying looks are solid, because that is the one case in which every engine's preset means the same.
  const multiplies = (index: number): boolean => index % 10 === 0;
  return createScene({
    shapes: smallShapes(),
    textures: times(200, (index) => glow(random, side(), side(), multiplies(index) ? 1 : undefined)),
    looks: times(200, (index) => glass(index, multiplies(index) ? { mode: 'multiply', opacity: 1 } : {})),
    eye: EYE,
    count: 2000,
    place: (index) => ({ ...scatter(random, 3, 1, 1.5), look: index % 200 }),
  });
}
