// Arrangements that no order of whole objects can draw correctly. Each is about three units wide, around its origin.
import { type GeometryData, box, quad, sphere, torus, torusKnot } from '@pellucid/core';
import { JEWELS, ramp } from '../kit/color.ts';
import { angles, onCircle } from '../kit/motion.ts';
import { createRandom } from '../kit/random.ts';
import { rainbow } from './rainbow.ts';

interface Piece {
  shape: GeometryData;
  color?: number[];
  position?: number[];
  rotation?: number[];
  scale?: number;
  /** Its share of the scene's opacity: the more layers, the thinner each must be. */
  density?: number;
}

const times = (length: number, make: (index: number) => Piece): Piece[] => Array.from({ length }, (_, i) => make(i));

function confetti(): Piece[] {
  const random = createRandom(6);
  const shape = box();
  return times(300, (i) => ({
    shape,
    color: ramp(JEWELS, i / 300),
    position: onCircle(i / 75, random(1.6, 1.9), i / 120 - 1.2),
    rotation: angles(random(0, 90), random(0, 90)),
    scale: 0.06,
  }));
}

const crossingPanes = (): Piece[] =>
  [angles(0), angles(90, 0, 90), angles(90, 90)].map((rotation, i) => ({
    shape: quad({ width: 2.75, height: 1.7 }),
    color: JEWELS[[0, 3, 1][i]],
    rotation,
  }));

export const TANGLES = {
  'linked rings': (): Piece[] =>
    times(3, (i) => ({
      shape: torus({ radius: 0.75, tube: 0.24, segments: 96, sides: 24 }),
      color: JEWELS[[0, 1, 3][i]],
      position: [(i - 1) * 0.95, 0, 0],
      rotation: angles(i % 2 ? 20 : -60),
      density: 0.75,
    })),
  'crossing panes': crossingPanes,
  'nested shells': (): Piece[] =>
    times(4, (i) => ({
      shape: i % 2 ? box() : sphere({ radius: 0.75, segments: 64 }),
      color: JEWELS[[3, 2, 1, 0][i]],
      scale: [2, 1.6, 1, 0.7][i],
      density: 0.3 + i * 0.2,
    })),
  knot: (): Piece[] => [{ shape: rainbow(torusKnot({ radius: 0.85, tube: 0.28, segments: 200, sides: 24 })) }],
  'panes in a crowd': (): Piece[] => [...crossingPanes(), ...confetti()],
};

export type TangleName = keyof typeof TANGLES;
