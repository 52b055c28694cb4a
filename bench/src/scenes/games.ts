// What games have: smoke with something in it, and tangles that are deep by nature.
import { box, cylinder, quad, sphere, torusKnot, type GeometryData } from '@pellucid/core';
import { glass, times } from './art.ts';
import { createScene, type Placement } from './create-scene.ts';
import { createRandom, type Random } from './random.ts';
import type { Look, Scene, Vec3 } from './scene.ts';

const EYE: Vec3 = [0, 20, 70];
const UNTEXTURED = -1;
const TINTS: Vec3[] = [
  [1, 0.2, 0.1],
  [0.1, 0.9, 0.2],
  [1, 0.9, 0.1],
];

const tinted = (more: Partial<Look>): Look[] =>
  TINTS.map((color) => glass(UNTEXTURED, { color, opacity: 0.3, ...more }));
const within = (random: Random, reach: number): Vec3 => times(3, () => random(-reach, reach)) as Vec3;

interface Intruder extends Pick<Placement, 'home' | 'scale' | 'angle'> {
  shape: GeometryData;
  look: Partial<Look>;
}

const water = (scale: number, cells = 1, wave?: number): Intruder => ({
  shape: quad({ columns: cells, rows: cells }),
  look: { doubleSided: true, wave },
  home: [0, -10, 0],
  scale,
  angle: -Math.PI / 2,
});

/** A widening column of billboards, and one mesh that passes through it. */
function plume(count: number, { shape, look, ...placement }: Intruder): Scene {
  const random = createRandom(7);
  const puff = (index: number): Placement => {
    const height = random(0, 40);
    const across = (): number => (random() + random() - 1) * (3 + height / 5);
    const scale = 4 * (1000 / count) ** 0.25;
    return { shape: 0, look: index % 3, home: [across(), height - 20, across()], scale, axis: [0, 0, 1], angle: 0 };
  };
  return createScene({
    shapes: [quad(), shape],
    textures: [],
    looks: [...tinted({ billboard: true }), glass(UNTEXTURED, { color: [0.1, 0.3, 1], opacity: 0.5, ...look })],
    eye: EYE,
    count: count + 1,
    place: (index) => (index < count ? puff(index) : { shape: 1, look: 3, axis: [1, 0, 0], ...placement }),
  });
}

export const smokeAndBall = (): Scene =>
  plume(1000, { shape: sphere(), look: {}, home: [0, 0, 0], scale: 15, angle: 0 });
export const smokeAndPond = (): Scene => plume(1000, water(20));
export const smokeAndWaves = (): Scene => plume(1000, water(100, 24, 0.5));
export const fogAndLake = (): Scene => plume(100_000, water(100));

function deepTangle(shapes: GeometryData[], count: number, place: (index: number) => Omit<Placement, 'look'>): Scene {
  const looks = tinted({ doubleSided: true });
  return createScene({ shapes, textures: [], looks, eye: EYE, count, place: (i) => ({ look: i % 3, ...place(i) }) });
}

function strewn(shape: GeometryData, count: number, scale: number, reach: number): Scene {
  const random = createRandom(8);
  return deepTangle([shape], count, () => ({
    shape: 0,
    home: within(random, reach),
    scale,
    axis: within(random, 1),
    angle: random(0, 2 * Math.PI),
  }));
}

export const leaves = (): Scene => strewn(quad(), 2000, 3, 12);
export const knots = (): Scene => strewn(torusKnot({ segments: 160 }), 50, 10, 20);

/** A block of 125 housings, each with a sleeve, a shaft and a ball inside. */
export function nestedParts(): Scene {
  const tube = (radius: number): GeometryData => cylinder({ radius, height: 0.95, segments: 12 });
  return deepTangle([box(), tube(0.37), tube(0.17), sphere({ radius: 0.12, segments: 12 })], 500, (index) => ({
    shape: index % 4,
    home: [4, 20, 100].map((step) => ((Math.floor(index / step) % 5) - 2) * 6) as Vec3,
    scale: 6,
    axis: [0, 1, 0],
    angle: 0,
  }));
}
