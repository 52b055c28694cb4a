// A tank that fills the screen, with fish, kelp and jellyfish in it, before a wall.
import { box, quad, sphere } from '@pellucid/core';
import { blades, glass, glow, times } from './art.ts';
import { type Placement, createScene } from './create-scene.ts';
import { createRandom } from './random.ts';
import type { Finish, Scene } from './scene.ts';

const [FISH, KELP, JELLYFISH] = [120, 40, 40];

function tank(water: NonNullable<Finish['water']>): Scene {
  const random = createRandom(22);
  const finish = { metalness: 0, roughness: 0.6 };
  const still = { axis: [0, 1, 0], angle: 0 } satisfies Partial<Placement>;
  const inside = (shape: number, look: number, scale: number): Placement => ({
    ...still,
    shape,
    look,
    home: [random(-20, 20), random(-10, 10), random(-5, 5)],
    scale,
  });
  const things: Placement[] = [
    { ...still, shape: 0, look: 0, home: [0, 0, -14], scale: 140 },
    { ...still, shape: 2, look: 4, home: [0, 0, 0], scale: 1 },
    ...times(FISH, () => inside(1, 1, random(0.8, 1.8))),
    ...times(KELP, () => inside(0, 2, random(3, 5))),
    ...times(JELLYFISH, () => inside(1, 3, random(1.5, 3))),
  ];
  return createScene({
    shapes: [quad(), sphere({ radius: 0.5, segments: 16 }), box({ width: 70, height: 40, depth: 16 })],
    textures: [...times(2, () => glow(random, 64, 64, 1)), { ...blades(), mipmaps: false }],
    looks: [
      ...times(2, (texture) => glass(texture, { mode: 'opaque', opacity: 1, finish })),
      glass(2, { mode: 'cutout', opacity: 1, doubleSided: true, finish }),
      glass(1, { opacity: 0.5, finish }),
      glass(-1, { mode: 'opaque', opacity: 1, color: [1, 1, 1], finish: { metalness: 0, roughness: 0, water } }),
    ],
    eye: [0, 2, 30],
    count: things.length,
    motion: 'none',
    place: (index) => things[index],
  });
}

export const thinTank = (): Scene => tank('thin');
export const fullTank = (): Scene => tank('measured');
