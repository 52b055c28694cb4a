import { type GeometryData, cylinder, sphere } from '@pellucid/core';
import { rgb } from '../kit/color.ts';
import { angles, onCircle } from '../kit/motion.ts';
import { NOISE } from '../kit/noise.ts';
import { type Random, createRandom } from '../kit/random.ts';
import type { ShadowedEngine } from '../kit/shadowed-engine.ts';
import { fir, grass } from './foliage.ts';
import { card } from './plants.ts';

const EARTH = `${NOISE}
  void surface(inout Surface s) {
    float rough = billows(s.position.xz * 2.5), away = length(s.position.xz) + rough;
    s.color = mix(vec3(0.52, 0.43, 0.34), vec3(0.26, 0.38, 0.22), smoothstep(2.2, 3.4, away)) * (0.7 + 0.5 * rough);
    s.color *= 0.25 + 0.75 * smoothstep(0.9, 1.7, away);
    s.specular = 0.0;
  }`;

/** Without normals, it is shaded in facets. */
function boulder(): GeometryData {
  const { positions, indices } = sphere({ segments: 7 });
  return { positions: positions.map((value, i) => value * (1 + 0.2 * Math.sin(positions[i - (i % 3)] * 17))), indices };
}

function tent(): GeometryData {
  const corners = [
    [0, 1.7, 1.1],
    [-1.25, 0, 1.1],
    [1.25, 0, 1.1],
    [0, 1.6, -1.2],
    [-1.25, 0, -1.2],
    [1.25, 0, -1.2],
    [-0.5, 0, 1.25],
    [0.5, 0, 1.25],
  ];
  return { positions: corners.flat(), indices: [0, 3, 4, 0, 4, 1, 0, 2, 5, 0, 5, 3, 3, 5, 4, 0, 1, 6, 0, 7, 2] };
}

function plantForest(engine: ShadowedEngine, random: Random): void {
  const geometry = engine.createGeometry(card());
  const [needles, blades] = [fir(), grass()].map((picture) => engine.createTexture(picture));
  for (let i = 0; i < 260; i++) {
    const height = random(3.5, 7);
    engine.spawn({
      Transform: { position: onCircle(i * 0.382, 12 + i * 0.14, -0.2), scale: [height * 0.55, height, 1] },
      Mesh: { geometry, texture: needles, color: rgb('#0a1a22'), unlit: true },
      Billboard: { mode: 'upright' },
      Transparency: { mode: 'cutout' },
    });
  }
  for (let i = 0; i < 2200; i++) {
    engine.spawn({
      Transform: { position: onCircle(random(), 2.5 + random() ** 1.2 * 9), scale: random(0.2, 0.5) },
      Mesh: { geometry, texture: blades, color: [0.75, 0.75, 0.75] },
      Billboard: { mode: 'upright' },
      Transparency: { mode: 'cutout' },
    });
  }
}

/** A clearing among firs, with a tent, and logs laid for a fire at the origin. */
export function buildCampsite(engine: ShadowedEngine): void {
  const random = createRandom(21);
  const shapes = [cylinder({ radius: 400, height: 0 }), cylinder({ segments: 9 }), boulder(), tent()];
  const [ground, log, stone, canvas] = shapes.map((shape) => engine.createGeometry(shape));
  engine.spawn({ Mesh: { geometry: ground, material: engine.createMaterial({ name: 'earth', fragment: EARTH }) } });
  engine.spawn({
    Transform: { position: [-3.1, 0, -2.6], rotation: angles(0, 32) },
    Mesh: { geometry: canvas, color: rgb('#d8a070'), doubleSided: true },
  });
  for (let i = 0; i < 26; i++) {
    const [position, size] =
      i < 14 ? [onCircle(i / 14, 0.9, 0.06), 0.38] : [onCircle(random(0.15, 0.85), random(3.5, 9)), 0.9];
    engine.spawn({
      Transform: {
        position,
        rotation: angles(random(0, 30), random(0, 360)),
        scale: [size, size * random(0.6, 0.9), size * random(0.8, 1.2)],
      },
      Mesh: { geometry: stone, color: rgb('#8f8a8c') },
    });
  }
  for (let i = 0; i < 7; i++) {
    engine.spawn({
      Transform: {
        position: onCircle(i / 7, 0.33, 0.28),
        rotation: angles(-random(38, 52), (i / 7) * 360),
        scale: [0.15, 0.95, 0.15],
      },
      Mesh: { geometry: log, color: rgb('#3a2218') },
      Shading: { emissive: [0.1, 0.02, 0], specular: 0 },
    });
  }
  for (const turns of [0.27, 0.45]) {
    engine.spawn({
      Transform: {
        position: onCircle(turns, 2.3, 0.19),
        rotation: angles(90, turns * 360 + 90),
        scale: [0.44, 1.8, 0.44],
      },
      Mesh: { geometry: log, color: rgb('#6b4a36') },
      Shading: { specular: 0 },
    });
  }
  plantForest(engine, random);
}
