// A thousand small entities and four large pairs. All are two-sided, since Babylon's peeling ignores face culling.
import { box, quad, type GeometryData } from '@pellucid/core';
import { glass, glow, times } from './art.ts';
import { EYE, scatter, smallShapes } from './clouds.ts';
import { createScene, type Placement } from './create-scene.ts';
import { createRandom, type Random } from './random.ts';
import type { Scene, Vec3 } from './scene.ts';

const SMALL = 1000;
const LARGE = 8;

interface Layout {
  largeShape: GeometryData;
  placeSmall(random: Random, index: number): Placement;
  /** `side` is -1 or 1, for the two of a pair. */
  placeLarge(x: number, y: number, side: number): { home: Vec3; angle: number };
}

function smallAndLarge({ largeShape, placeSmall, placeLarge }: Layout): Scene {
  const random = createRandom(6);
  const large = (index: number): Placement => ({
    shape: 3,
    look: index,
    scale: 16,
    axis: [0, 1, 0],
    ...placeLarge(index & 2 ? 20 : -20, index & 4 ? 13 : -13, index & 1 ? 1 : -1),
  });
  return createScene({
    shapes: [...smallShapes(), largeShape],
    textures: times(8, () => glow(random)),
    looks: times(8, (texture) => glass(texture, { doubleSided: true })),
    eye: EYE,
    count: SMALL + LARGE,
    place: (index) => (index < SMALL ? placeSmall(random, index) : large(index - SMALL)),
  });
}

const pane = (): GeometryData => quad({ width: 1, height: 1 });

/** The small entities lie anywhere, so some of them cross the large ones, and a few each other. */
const crossing = (largeShape: GeometryData): Scene =>
  smallAndLarge({
    largeShape,
    placeSmall: (random) => scatter(random, 3, 8, 1),
    placeLarge: (x, y, side) => ({ home: [x + side, y + side, 0], angle: side * 0.6 }),
  });

export const crossingPanes = (): Scene => crossing(pane());

export const crossingSolids = (): Scene => crossing(box({ width: 1, height: 0.7, depth: 0.4 }));

/** Things overlap on screen, but their bounding spheres stay well apart: a lattice, and two rows of panes behind it. */
export const untangled = (): Scene =>
  smallAndLarge({
    largeShape: pane(),
    placeSmall: (random, index) => ({
      ...scatter(random, 3, 8, 1),
      home: [(index % 20) * 4 - 38, (Math.floor(index / 20) % 10) * 4 - 18, Math.floor(index / 200) * 5 - 10],
    }),
    placeLarge: (x, y, side) => ({ home: [x, y, side * 15 - 45], angle: 0 }),
  });
