// The resources that features ask for by name: what each is, and random data for one.
import { box, quad, sphere, torus } from '@pellucid/core';
import { paint } from '../textures.ts';

const listOf = (length, make) => Array.from({ length }, (_, i) => make(i));
const tint = (random) => random.color().map((value) => 0.3 + 0.7 * value);

/** Those of one name have the same lists, so that any may replace any other in an update. */
const geometry = (shapeOf) => ({ kind: 'Geometry', make: shapeOf });

const texture = (texelOf, options) => ({
  kind: 'Texture',
  make(random) {
    const [size, color] = [random.pick([4, 8]), tint(random).map((value) => value * 255)];
    return { ...paint(size, size, (x, y) => texelOf(color, x * 2 < size !== y * 2 < size)), ...options };
  },
});

const stroke = (kind) => ({
  kind,
  make: (random) => ({
    positions: listOf(2 + random.integer(4), () => random.vector(0.7)).flat(),
    ...random.pick([
      { width: 3, units: 'pixels' },
      { width: 0.3, units: 'world' },
    ]),
  }),
});

export const ASSETS = {
  sheet: geometry((random) => quad({ width: 1.6, height: 1.6, columns: 1 + random.integer(3) })),
  solid: geometry((random) => (random.chance(0.5) ? box() : sphere({ radius: 0.8, segments: 8 }))),
  ring: geometry((random) => torus({ radius: 0.6, tube: 0.25, segments: 8 + random.integer(3), sides: 5 })),
  /** Too many vertices to be merged, but only two triangles to draw. */
  large: geometry(() => ({
    ...quad({ width: 1.6, height: 1.6, columns: 33, rows: 33 }),
    indices: [0, 1122, 1155, 0, 1155, 33],
  })),
  painted: geometry((random) => ({ ...box(), colors: listOf(24, () => [...tint(random), 1]).flat() })),
  mapped: geometry((random) => ({ ...box(), secondUvs: listOf(48, random.next) })),
  line: stroke('Lines'),
  points: stroke('Points'),

  checks: texture((color, isOdd) => [...color.map((value) => (isOdd ? value : value / 2)), 255]),
  holes: texture((color, isOdd) => [...color, isOdd ? 255 : 40]),
  bumps: texture((_, isOdd) => [isOdd ? 90 : 160, 128, 240, 255]),
  target: { kind: 'RenderTarget', make: () => ({ width: 16, height: 16 }) },

  stripes: {
    kind: 'Material',
    make: (random) => ({
      uniforms: { pitch: random.between(3, 9) },
      fragment: 'void surface(inout Surface s) { s.color *= 0.75 + 0.25 * sin(s.localPosition.x * pitch); }',
    }),
  },
  waves: {
    kind: 'Material',
    make: (random) => ({
      uniforms: { swell: random.between(0.05, 0.2) },
      reach: 0.2,
      vertex: 'void displace(inout Vertex v) { v.position.y += swell * sin(3.0 * v.localPosition.x); }',
    }),
  },

  /** These two are made for the vertices of a geometry. */
  skin: {
    kind: 'Skin',
    make(_, positions) {
      const shares = listOf(positions.length / 3, (i) => Number(positions[i * 3] > 0));
      const [indices, weights] = [shares.flatMap(() => [0, 1]), shares.flatMap((share) => [1 - share, share])];
      return { joints: ['hip', 'knee'], influences: 2, indices, weights };
    },
  },
  targets: {
    kind: 'MorphTargets',
    make: (random, positions) =>
      listOf(2, () => random.vector(0.4)).map((shift) => ({
        positions: listOf(positions.length, (i) => shift[i % 3] * positions[i - (i % 3) + 1]),
      })),
  },
  kick: {
    kind: 'Clip',
    make: (random) => ({
      tracks: [
        {
          joint: 'knee',
          property: 'rotation',
          times: [0, 2],
          values: [0, 0, 0, 1, 0, 0, random.pick([0.6, -0.6]), 0.8],
        },
      ],
    }),
  },
};
