// A small level: a yard with pillars, props, ferns and panes, under a sun and a spot that both cast shadows.
import { box, cylinder, quad, sphere } from '@pellucid/core';
import { blades, glass, glow, times } from './art.ts';
import { type Placement, createScene } from './create-scene.ts';
import { createRandom } from './random.ts';
import type { Look, Scene, Vec3 } from './scene.ts';

export interface Mist {
  shape: 'box' | 'sphere';
  position: Vec3;
  scale: Vec3;
  color: Vec3;
  density: number;
}

export interface YardScene extends Scene {
  air: 'clear' | 'unlit' | 'lit';
}

export const isYard = (scene: Scene): scene is YardScene => 'air' in scene;

export const SHADOWS = { resolution: 1024, extent: 70 };
export const AMBIENT = 0.3;
export const SPOT = { position: [-16, 13, -6] as Vec3, intensity: 300, range: 50, angle: 0.5 };

/** The first holds the camera and the whole yard, so that every pixel pays. */
export const MISTS: Mist[] = [
  { shape: 'box', position: [0, 8, 0], scale: [70, 16, 70], color: [0.8, 0.85, 0.9], density: 0.008 },
  { shape: 'box', position: [0, 0.75, -4], scale: [36, 1.5, 24], color: [0.9, 0.9, 1], density: 0.05 },
  { shape: 'sphere', position: [-9, 4, 2], scale: [10, 10, 10], color: [0.5, 0.9, 0.5], density: 0.08 },
  { shape: 'sphere', position: [10, 4, -2], scale: [12, 9, 12], color: [1, 0.6, 0.4], density: 0.08 },
];

const [PILLARS, PROPS, FERNS, PANES] = [16, 120, 400, 24];

function yard(air: YardScene['air']): YardScene {
  const random = createRandom(21);
  const finish = { metalness: 0, roughness: 0.7 };
  const solid = (texture: number): Look => glass(texture, { mode: 'opaque', opacity: 1, finish });
  const standing = (shape: number, look: number, scale: number): Placement => ({
    shape,
    look,
    home: [random(-22, 22), scale / 2, random(-22, 14)],
    scale,
    axis: [0, 1, 0],
    angle: random(-1, 1),
  });
  const things: Placement[] = [
    { shape: 0, look: 0, home: [0, 0, 0], scale: 70, axis: [1, 0, 0], angle: -Math.PI / 2 },
    ...times(PILLARS, () => standing(3, 1, 12)),
    ...times(PROPS, (i) => standing(1 + (i % 2), 1 + (i % 3), random(0.8, 2))),
    ...times(FERNS, () => standing(0, 4, random(1, 2))),
    ...times(PANES, () => standing(0, 5, random(3, 5))),
  ];
  const scene = createScene({
    shapes: [quad(), box(), sphere({ radius: 0.5, segments: 16 }), cylinder({ radius: 0.06, height: 1, segments: 16 })],
    textures: [...times(4, () => glow(random, 64, 64, 1)), { ...blades(), mipmaps: false }],
    looks: [
      ...times(4, solid),
      glass(4, { mode: 'cutout', opacity: 1, doubleSided: true, finish }),
      glass(2, { opacity: 0.4, finish }),
    ],
    eye: [0, 9, 28],
    count: things.length,
    motion: 'none',
    place: (index) => things[index],
  });
  return Object.assign(scene, { air });
}

export const clearYard = (): Scene => yard('clear');
export const mistyYard = (): Scene => yard('unlit');
export const sunlitYard = (): Scene => yard('lit');
