// Kelp, sea grass and anemones, which one material sways.
import type { GeometryData } from '@pellucid/core';
import { mix, rgb } from '../../kit/color.ts';
import { TURN, angles } from '../../kit/motion.ts';
import type { PhysicalEngine } from '../../kit/physical-engine.ts';
import { type Random, createRandom } from '../../kit/random.ts';
import { type Patch, sew } from './patches.ts';
import { bedAt } from './seabed.ts';

/** x, z and a size. */
// prettier-ignore
const PLACES = {
  kelp: [
    [-3.7, -1.7, 3.6], [-3.1, -1.8, 3.3], [-3.75, -0.9, 2.7], [-2, -1.8, 3.3], [-0.2, -1.8, 2.4], [1.8, -1.75, 3.5],
    [2.5, -1.8, 3.5], [3.6, -1.7, 3.3], [3.75, -0.4, 2.9], [3.7, 1.4, 3.4], [3.2, 1.7, 2.3], [-3.75, 1.6, 3.1],
  ],
  grass: [[-2.9, 1.3, 0.9], [-0.3, 0.1, 0.7], [1.5, -0.7, 1.1], [2.6, 1.3, 0.8], [-1.8, -1.3, 1.2], [0.2, -1.2, 1], [-1.3, 1.7, 0.5]],
  anemones: [[1.3, 1.1, 0.62], [-2.4, 0.75, 0.5], [2.35, 1.75, 0.36], [-0.55, 0.55, 0.34]],
};
const ANEMONE_COLORS = ['#ff7ab0', '#ff9a40', '#b58cff', '#ff6a5c'];

/** A wave runs up each plant. Light comes through a thin blade, so both of its sides are lit as if they faced up. */
const SWAY = {
  reach: 0.25,
  vertex: `
    void displace(inout Vertex v) {
      float up = v.position.y - v.origin.y, wave = time * 0.9 - up * 1.5 + v.origin.x * 0.7 + v.origin.z;
      v.position.xz += vec2(sin(wave), 0.6 * sin(wave * 0.7 + 2.0)) * 0.17 * (1.0 - exp(-up * 0.9));
      v.position.xz += 0.03 * sin(v.position.zx * 6.0 + time * 1.7) * min(up * 2.0, 1.0);
    }`,
  fragment: `
    void surface(inout Surface s) {
      s.color *= 0.8 + 0.2 * smoothstep(0.0, 0.12, abs(s.uv.x - 0.5));
      s.normal = normalize(s.normal + vec3(0, 1.1, 0));
      s.emissive = s.color * 0.1;
    }`,
};

interface Blade {
  root: number[];
  /** About the y axis. */
  heading: number;
  /** How far out its tip lies, and how far up. */
  span: number[];
  width: number;
  colors: string[];
}

function blade({ root, heading, span: [out, up], width, colors }: Blade, columns = 2): Patch {
  const [sin, cos] = [Math.sin(heading), Math.cos(heading)];
  return {
    columns,
    rows: columns > 1 ? 8 : 5,
    place(u, v) {
      const aside = (u - 0.5) * width * Math.sin(Math.PI * (0.03 + 0.97 * v) ** 0.75);
      const along = out * Math.sin(v * 1.7) + Math.abs(aside) * 0.6 * Math.sin(v * 11 + u * 3);
      return [root[0] + sin * along + cos * aside, root[1] + up * v, root[2] + cos * along - sin * aside];
    },
    color: (_, v) => mix(rgb(colors[0]), rgb(colors[1]), v),
  };
}

/** A stalk three units tall, with blades all the way up. */
function kelp(random: Random): GeometryData {
  const stalk: Patch = {
    columns: 3,
    rows: 12,
    place: (u, v) => [Math.sin(u * TURN) * 0.016, v * 2.45, Math.cos(u * TURN) * 0.016],
    color: () => rgb('#6a7a24'),
  };
  const blades = Array.from({ length: 22 }, (_, i) =>
    blade({
      root: [0, 0.15 + i * 0.108, 0],
      heading: i * 2.4 + random(-0.4, 0.4),
      span: [random(0.18, 0.36), random(0.45, 0.65)],
      width: random(0.15, 0.22),
      colors: i % 3 ? ['#4c7a20', '#b4c038'] : ['#6a7a1c', '#e0b840'],
    }),
  );
  return sew([stalk, ...blades]);
}

const tuft = (count: number, shape: (i: number) => Omit<Blade, 'heading'>): GeometryData =>
  sew(Array.from({ length: count }, (_, i) => blade({ heading: i * 2.4, ...shape(i) }, 1)));

export function plantKelp(engine: PhysicalEngine): void {
  const random = createRandom(11);
  const material = engine.createMaterial({ name: 'sway', ...SWAY });
  const grass = tuft(30, () => ({
    root: [random(-0.2, 0.2), 0, random(-0.2, 0.2)],
    span: [random(0.05, 0.3), random(0.5, 1)],
    width: 0.05,
    colors: ['#14582c', '#6ee070'],
  }));
  const anemone = tuft(80, (i) => ({
    root: [0, 0, 0],
    span: [Math.sqrt(i / 80) * 0.8, random(0.9, 1.1) - (i / 80) * 0.65],
    width: 0.1,
    colors: ['#706070', '#ffffff'],
  }));

  function plant(shape: GeometryData, places: number[][], height = 1, colors: string[] = []): void {
    const geometry = engine.createGeometry(shape);
    places.forEach(([x, z, size], i) =>
      engine.spawn({
        Transform: { position: [x, bedAt(x, z) - 0.03, z], scale: size / height, rotation: angles(0, random(0, 360)) },
        Mesh: { geometry, material, doubleSided: true, color: colors[i] },
        Shading: { specular: 0.05 },
      }),
    );
  }
  plant(kelp(random), PLACES.kelp, 3);
  plant(grass, PLACES.grass);
  plant(anemone, PLACES.anemones, 1, ANEMONE_COLORS);
}
