import type { BlendPreset } from '@pellucid/render-transparency';
import { onCircle } from '../kit/motion.ts';
import { flame, glow, puff } from './sprites.ts';

interface Emitter {
  count: number;
  seconds: number;
  picture(): HTMLCanvasElement;
  blend: BlendPreset;
  /** The colours at birth and at death. */
  colors: [string, string];
  /** The distance of its SoftEdges. */
  softness: number;
  /** Its place, size, opacity and roll at an age from 0 to 1. `a` and `b`, from -1 to 1, are its own. */
  at(age: number, a: number, b: number): [x: number, y: number, z: number, size: number, opacity: number, roll: number];
}

const swell = (age: number): number => Math.sin(age * Math.PI);

export const EMITTERS: Record<string, Emitter> = {
  flames: {
    count: 28,
    seconds: 1.1,
    picture: flame,
    blend: 'additive',
    colors: ['#ff9626', '#e82800'],
    softness: 0.15,
    at: (t, a, b) => [
      a * 0.46 * (1 - t * 0.6),
      0.4 + t * (1.5 - Math.abs(a) * 0.7),
      b * 0.46 * (1 - t * 0.6),
      1.15 - t * 0.6,
      swell(t) * 0.5,
      a * 0.25 + Math.sin(t * 6 + b * 9) * 0.15,
    ],
  },
  smoke: {
    count: 40,
    seconds: 7,
    picture: puff,
    blend: 'alpha',
    colors: ['#8a5a44', '#59688c'],
    softness: 0.5,
    at: (t, a, b) => [
      t * t * 2.6 + a * t * 0.7,
      1.2 + t * 4.2,
      b * t * 0.7,
      0.7 + t * 2.4,
      swell(t) * (1 - t) * 0.75,
      a * 3 + b * t * 2,
    ],
  },
  sparks: {
    count: 80,
    seconds: 2.8,
    picture: glow,
    blend: 'additive',
    colors: ['#ffe9a0', '#ff5010'],
    softness: 0,
    at: (t, a, b) => [
      t * (a * 1.5 + t) + Math.sin(t * 9 + b * 20) * 0.12,
      0.5 + t * (3 + b),
      b * t,
      0.1 - t * 0.06,
      1 - t ** 3,
      0,
    ],
  },
  halo: {
    count: 3,
    seconds: 1.3,
    picture: glow,
    blend: 'additive',
    colors: ['#ff6a1c', '#ff6a1c'],
    softness: 1,
    at: (t) => [0, 0.7, 0, 4.2, swell(t) * 0.22, 0],
  },
  groundSmoke: {
    count: 9,
    seconds: 9,
    picture: puff,
    blend: 'alpha',
    colors: ['#c08058', '#66708f'],
    softness: 1,
    at: (t, a, b) => [a * (1.5 + t * 2), 0.1, b * 1.6 - 0.6, 1.6 + t * 1.4, swell(t) * 0.3, a * 3 + t],
  },
  mist: {
    count: 46,
    seconds: 30,
    picture: puff,
    blend: 'alpha',
    colors: ['#5877a8', '#5877a8'],
    softness: 1.5,
    at(t, a, b) {
      const [x, y, z] = onCircle(a + t * 0.04, 10.5 + b * 3.5, 0.1);
      return [x, y, z, 4.5, swell(t) * 0.3, b * 3];
    },
  },
};
