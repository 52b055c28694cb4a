// A fish is a unit long and swims along +x. Its body, fins and tail all wear one picture of its side.
import type { GeometryData } from '@pellucid/core';
import { TURN } from '../../kit/motion.ts';
import { type Brush, fillDisc, paint, withStops } from '../paint.ts';
import { type Patch, sew } from './patches.ts';

export interface Kind {
  name: string;
  count: number;
  length: number;
  /** Half the height of its body, as a share of its length. */
  height: number;
  /** Down its side, from its back to its belly. */
  colors: string[];
  /** In a unit square, with the head on the right. */
  mark?(brush: Brush): void;
}

/** Where the tail is hinged. */
export const HINGE = -0.26;

function stroke(brush: Brush, color: string, width: number, path: string): void {
  Object.assign(brush, { strokeStyle: color, lineWidth: width }).stroke(new Path2D(path));
}

export const KINDS: Record<string, Kind> = {
  clownfish: {
    name: 'A clownfish',
    count: 3,
    length: 0.52,
    height: 0.19,
    colors: ['#ff5a08', '#ff7010', '#ffa030'],
    mark(brush) {
      const bands = 'M.78 0Q.7 .5 .78 1M.48 0Q.56 .5 .48 1M.26 0V1';
      stroke(brush, '#201008', 0.11, `${bands}M-.02 0V1`);
      stroke(brush, '#fff', 0.075, bands);
    },
  },
  blueTang: {
    name: 'A blue tang',
    count: 3,
    length: 0.8,
    height: 0.22,
    colors: ['#1030c0', '#2860ff', '#50a0ff'],
    mark(brush) {
      stroke(brush, '#080c30', 0.07, 'M.82 .36Q.55 .2 .28 .48Q.5 .52 .62 .42');
      stroke(brush, '#ffd818', 0.3, 'M.1 0V1');
    },
  },
  butterflyfish: {
    name: 'A butterflyfish',
    count: 4,
    length: 0.66,
    height: 0.29,
    colors: ['#ffc400', '#ffe030', '#fff4b0'],
    mark(brush) {
      stroke(brush, '#fff', 0.16, 'M.76 0Q.82 .5 .74 1');
      stroke(brush, '#181410', 0.06, 'M.82 0Q.9 .5 .82 1');
      fillDisc(brush, 0.4, 0.36, 0.045, '#181410');
    },
  },
  sardine: {
    name: 'One of the shoal',
    count: 44,
    length: 0.34,
    height: 0.12,
    colors: ['#607890', '#90c8e0', '#fff', '#fff', '#ffd8c0'],
  },
};

export const sideOf = ({ colors, mark }: Kind): HTMLCanvasElement =>
  paint(128, 128, (brush) => {
    fillDisc(brush, 0.5, 0.5, 1, withStops(brush.createLinearGradient(0, 0.15, 0, 0.85), ...colors));
    mark?.(brush);
    for (const [radius, color] of [[0.042, '#fff6d8'] as const, [0.028, '#000'] as const])
      fillDisc(brush, 0.87, 0.45, radius, color);
  });

export function shapesOf({ height }: Kind): { body: GeometryData; tail: GeometryData } {
  const sideView =
    (shift: number): Patch['uv'] =>
    (_u, _v, [x, y]) => [x + shift + 0.5, 0.5 - y / (height * 3.2)];
  const girth = (along: number): number =>
    Math.sin(Math.PI * along ** 1.3) ** 0.6 * 0.92 + 0.16 * (1 - along) * Math.min(along * 20, 1);
  const lengthwise = (along: number): number => HINGE - 0.03 + along * (0.53 - HINGE);
  const trunk: Patch = {
    columns: 10,
    rows: 12,
    place(u, v) {
      const along = Math.sin((v * Math.PI) / 2);
      const size = girth(along);
      return [
        lengthwise(along),
        Math.cos(u * TURN) * size * height,
        Math.sin(u * TURN) * size * (0.03 + height * 0.22),
      ];
    },
  };
  const fin = (side: number, reach: number): Patch => ({
    columns: 6,
    rows: 1,
    place(u, v) {
      const along = 0.12 + u * reach;
      const out = girth(along) * 0.9 + v * 0.5 * Math.sin(Math.PI * u ** 0.6);
      return [lengthwise(along) - v * 0.06, side * out * height, 0];
    },
  });
  const tail: Patch = {
    columns: 2,
    rows: 4,
    place: (u, v) => [
      -u * (0.15 + 0.18 * Math.abs(v - 0.5)),
      (v - 0.5) * (height * 0.3 + u * (0.12 + height * 0.7)),
      0,
    ],
    uv: sideView(HINGE),
  };
  const body = [trunk, fin(1, 0.65), fin(-1, 0.42)].map((patch) => ({ ...patch, uv: sideView(0) }));
  return { body: sew(body), tail: sew([tail]) };
}
