// Gravel and rocks, with a net of light that wanders over them.
import type { GeometryData } from '@pellucid/core';
import { mix, rgb } from '../../kit/color.ts';
import { TURN, angles } from '../../kit/motion.ts';
import type { PhysicalEngine } from '../../kit/physical-engine.ts';
import { type Random, createRandom } from '../../kit/random.ts';
import { fillDisc, paint } from '../paint.ts';
import { ease } from '../panorama.ts';
import { sew } from './patches.ts';
import { TANK } from './tank.ts';

const PEBBLES = ['#d9c9a4', '#c2ad86', '#efe4c8', '#a8967a', '#d6b48c', '#8d8a80', '#e2d4b4'];
const GRAINS = ['#fff8', '#eee8', '#ccc8', '#fff8', '#bbb6'];
const CELLS = 5;

/** x, z, the height of its middle over the gravel, its three radii, and how far it leans. Five make an arch. */
// prettier-ignore
const ROCKS = [
  [-2.9, -0.5, 0.3, 0.8, 0.7, 0.75, 0], [-2.65, -0.55, 1.15, 0.5, 0.7, 0.5, -20], [-1.85, -0.6, 1.7, 0.95, 0.36, 0.5, 4],
  [-1, -0.65, 1.05, 0.42, 0.7, 0.45, 18], [-0.8, -0.7, 0.25, 0.6, 0.6, 0.6, 0], [-3.55, 0.7, 0.1, 0.55, 0.4, 0.5, 10],
  [2.9, -0.7, 0.35, 1.05, 0.8, 0.85, -10], [3.3, 0.5, 0.15, 0.65, 0.45, 0.55, 15], [1.9, 0.3, 0.05, 0.5, 0.3, 0.42, 0],
  [0.9, -1.7, 0.15, 0.7, 0.5, 0.5, 20], [-1.9, 1.5, 0.02, 0.3, 0.18, 0.25, 0], [0.7, 1.7, 0.02, 0.22, 0.14, 0.2, 0],
];

/** It banks up toward the back. */
export const bedAt = (x: number, z: number): number =>
  0.42 - z * 0.07 + 0.1 * Math.sin(x * 0.9 + 2) * Math.cos(z * 0.8) + 0.03 * Math.sin(x * 2.3 + z * 1.7);

const CAUSTICS = `
  void surface(inout Surface s) {
    vec2 at = (s.position.xz - sun.xz / sun.y * s.position.y) * 0.3;
    at += 0.025 * sin(at.yx * 11.0 + time * 1.2);
    float light = net(at + time * 0.012).r + 0.6 * net(at.yx * 1.37 - time * 0.017).r;
    s.color *= 0.85 + 0.6 * light * smoothstep(0.0, 0.7, s.normal.y);
  }`;

/** Bright along the borders of cells. It tiles. */
function net(random: Random): HTMLCanvasElement {
  const seeds = Array.from({ length: CELLS * CELLS }, (_, i) =>
    [i % CELLS, Math.floor(i / CELLS)].map((cell) => (cell + random(0.1, 0.9)) / CELLS),
  );
  const apart = (difference: number): number => difference - Math.round(difference);
  const size = 128;
  return paint(size, size, (brush) => {
    const image = brush.createImageData(size, size);
    for (let i = 0; i < size * size; i++) {
      const [x, y] = [(i % size) / size, Math.floor(i / size) / size];
      const [nearest, second] = seeds.map(([u, v]) => Math.hypot(apart(x - u), apart(y - v)) * CELLS).sort();
      image.data.set([Math.exp((nearest - second) * 10) * nearest * 400, 0, 0, 255], i * 4);
    }
    brush.putImageData(image, 0, 0);
  });
}

/** Pebbles on a ground of a colour. It tiles. */
const pebbled = (random: Random, ground: string, colors: string[], shadow: string): HTMLCanvasElement =>
  paint(512, 512, (brush) => {
    fillDisc(brush, 0.5, 0.5, 1, ground);
    for (let i = 0; i < 3000; i++) {
      const [x, y, radius] = [random(), random(), 0.007 + 0.012 * random() ** 3];
      // Again a tile away, for those that lie across an edge.
      for (const left of x < 0.05 || x > 0.95 ? [x, x + Math.sign(0.5 - x)] : [x]) {
        for (const top of y < 0.05 || y > 0.95 ? [y, y + Math.sign(0.5 - y)] : [y]) {
          fillDisc(brush, left + 0.002, top + 0.003, radius * 1.1, shadow);
          fillDisc(brush, left, top, radius, colors[i % colors.length]);
        }
      }
    }
  });

/** Its top, and four sides that lie against the glass. */
function bed(): GeometryData {
  const [x, z] = [TANK.width / 2 - 0.01, TANK.depth / 2 - 0.01];
  // prettier-ignore
  const corners = [[-x, z], [x, z], [x, -z], [-x, -z]];
  const onBed = ([east, south]: number[], share = 1): number[] => [east, 0.01 + bedAt(east, south) * share, south];
  return sew([
    {
      columns: 24,
      rows: 14,
      place: (u, v) => onBed([(u * 2 - 1) * x, (1 - v * 2) * z]),
      uv: (_u, _v, at) => [at[0] / 2.5, at[2] / 2.5],
    },
    ...corners.map((corner, i) => ({
      columns: i % 2 ? 14 : 24,
      rows: 1,
      place: (u: number, v: number) => onBed(mix(corner, corners[(i + 1) % 4], u), v),
      uv: (_u: number, _v: number, at: number[]) => [(at[0] + at[2]) / 2.5, at[1] / 2.5],
    })),
  ]);
}

/** A lumpy ball, with moss on top and coralline pink on its sides. */
function rock(random: Random): GeometryData {
  const lumps = Array.from({ length: 12 }, (_, i) => [0, 1, 2].map(() => random(-1, 1) * (2 + i * 0.7)));
  const bulge = ([x, y, z]: number[]): number =>
    lumps.reduce((sum, [a, b, c], i) => sum + Math.abs(Math.sin(a * x + b * y + c * z + i)) / (7 + i * 1.6), 0);
  const place = (u: number, v: number): number[] => {
    const ring = Math.sin(v * Math.PI);
    const way = [Math.sin(u * TURN) * ring, -Math.cos(v * Math.PI), Math.cos(u * TURN) * ring];
    return way.map((part) => part * (0.45 + bulge(way)));
  };
  const color = (_u: number, _v: number, at: number[]): number[] => {
    const patchy = bulge([at[2] * 1.6, at[0] * 1.6, at[1] * 1.6]);
    const stone = mix(rgb('#c4b8a8'), rgb('#d890a8'), ease(0.58, 0.7, patchy));
    const mossy = mix(stone, rgb('#9cb858'), ease(0.75, 1.2, at[1] + 0.8 - patchy));
    return mossy.map((part) => part * (0.65 + 0.35 * ease(0.85, 1.1, Math.hypot(...at))));
  };
  return sew([{ columns: 28, rows: 18, place, color, uv: (u, v) => [u * 2, v] }]);
}

export function buildSeabed(engine: PhysicalEngine, sun: number[]): void {
  const random = createRandom(5);
  const material = engine.createMaterial({
    name: 'caustics',
    fragment: CAUSTICS,
    uniforms: { sun, net: engine.createTexture(net(random), { wrap: 'repeat' }) },
  });
  const texture = engine.createTexture(pebbled(random, '#8a7a5e', PEBBLES, '#30281c50'), { wrap: 'repeat' });
  const grain = engine.createTexture(pebbled(random, '#ddd', GRAINS, '#0001'), { wrap: 'repeat' });
  const Shading = { specular: 0 };
  engine.spawn({
    Mesh: { geometry: engine.createGeometry(bed()), texture, material, color: '#b4b0a8' },
    Shading,
    Shadows: { cast: false },
  });
  const shapes = [0, 1, 2].map(() => engine.createGeometry(rock(random)));
  ROCKS.forEach(([x, z, y, width, height, depth, lean], i) =>
    engine.spawn({
      Transform: { position: [x, bedAt(x, z) + y, z], scale: [width, height, depth], rotation: angles(0, 0, lean) },
      Mesh: { geometry: shapes[i % shapes.length], texture: grain, material },
      Shading,
    }),
  );
}
