/**
 * A meadow in the wind
 *
 * Thousands of cut-out cards that cast and receive shadows. Switch each aid off to see what it does: distant grass
 * thins away, dark fringes creep round the leaves, and edges turn jagged.
 */
import type { EntityOptions } from '@pellucid/core';
import { type TransparencyComponents, shadows, transparency } from '@pellucid/render-transparency';
import { flowers, grass, leaves } from '../art/foliage.ts';
import { type PlantMaterial, createPlantMaterial } from '../art/plant-material.ts';
import { card, tree } from '../art/plants.ts';
import { rollingHills, terrain } from '../art/terrain.ts';
import type { Stage } from '../gallery/stage.ts';
import { createEngine } from '../kit/back-end.ts';
import { ramp, rgb } from '../kit/color.ts';
import { angles, onCircle } from '../kit/motion.ts';
import { orbitCamera } from '../kit/orbit.ts';
import { createRandom } from '../kit/random.ts';
import { addSky } from '../kit/sky.ts';

const HORIZON = rgb('#f3e3c8');
const GRASS_TINTS = ['#86b4a4', '#dcdcd0', '#ffe6a0'].map(rgb);
const LEAF_TINTS = ['#ffb3c8', '#ffc247', '#9ccf55', '#ff8f4a', '#6fb85a'].map(rgb);
const NEAR_TREES = [
  [-2.6, -1],
  [5, -7],
  [-11, -12],
  [12, -17],
  [0.5, -22],
];

export default async function (stage: Stage): Promise<void> {
  const engine = (await createEngine({ canvas: stage.canvas })).use(transparency()).use(shadows());
  orbitCamera(engine, stage.canvas, { target: [0, 2.1, 0], distance: 12, pitch: 0.02, minPitch: -0.05, span: 0.9 });
  addSky(engine, { horizon: HORIZON, zenith: rgb('#4d94e0'), clouds: 0.9 });
  engine.spawn({ Fog: { color: rgb('#c9d8dc'), density: 0.008, start: 14 } });
  engine.spawn({ Light: { type: 'ambient', color: rgb('#8794b0') } });
  engine.spawn({
    Transform: { position: [0, 0, -5], lookAt: [-8, -5.5, -6] },
    Light: { color: rgb('#ffe0a0'), intensity: 0.95 },
    ShadowMap: { resolution: 2048, extent: 50 },
  });
  const ground = engine.createGeometry(terrain(300, rollingHills));
  engine.spawn({
    Mesh: { geometry: ground, color: rgb('#6c9a42') },
    Shading: { specular: 0 },
    Shadows: { cast: false },
  });

  const materials: PlantMaterial[] = [];
  function species(picture: HTMLCanvasElement, pliancy: number) {
    const texture = engine.createTexture(picture);
    materials.push(createPlantMaterial(engine, texture, pliancy));
    return { texture, material: materials.at(-1), doubleSided: true };
  }
  const blades = species(grass(), 0.6);
  const blooms = [flowers('#fff', '#ffc531'), flowers('#ff5340', '#40202a'), flowers('#a79bff', '#fff2b0')].map(
    (picture) => species(picture, 0.5),
  );
  const foliage = species(leaves(), 0.07);

  const random = createRandom(11);
  const plants: number[] = [];
  const placeAt = (x: number, z: number, scale: number) => ({
    position: [x, rollingHills(x, z), z],
    rotation: angles(0, random(0, 360)),
    scale,
  });

  const geometry = engine.createGeometry(card());
  for (let i = 0; i < 16_000; i++) {
    const [x, , z] = onCircle(random(), random() ** 0.85 * 38);
    const patch = 0.5 + 0.3 * Math.sin(x * 0.5 + Math.cos(z * 0.4) * 2) + random(-0.2, 0.2);
    const kind = i % 9 ? { ...blades, color: ramp(GRASS_TINTS, patch) } : blooms[Math.floor(patch * 3)];
    const Transform = placeAt(x, z, random(0.5, 0.85) + Math.hypot(x, z) * 0.012);
    plants.push(engine.spawn({ Transform, Mesh: { geometry, ...kind }, Shadows: { cast: false } }));
  }

  const shapes = [0, 1, 2].map(() => Object.values(tree(random)).map((shape) => engine.createGeometry(shape)));
  for (let i = 0; i < 70; i++) {
    const [farX, , farZ] = onCircle(i * 0.382, random(34, 110));
    const [x, z] = NEAR_TREES[i] ?? [farX, farZ];
    const [wood, crown] = shapes[i % shapes.length];
    const Transform = placeAt(x, z, i ? random(0.85, 1.15) : 1.05);
    engine.spawn({ Transform, Mesh: { geometry: wood, color: rgb('#6b5040') } });
    plants.push(engine.spawn({ Transform, Mesh: { geometry: crown, ...foliage, color: LEAF_TINTS[i % 5] } }));
  }

  const cutout: EntityOptions<TransparencyComponents>['Transparency'] & {} = {
    mode: 'cutout',
    cutoff: 0.5,
    smoothEdges: true,
  };
  const aids = { wind: 0.5, keepCoverage: true, cleanFringes: true };
  function apply(): void {
    for (const plant of plants) engine.set(plant, { Transparency: cutout });
    for (const material of materials) Object.assign(material.uniforms, aids);
  }
  stage.gui.add(cutout, 'mode', ['cutout', 'hashed', 'hybrid', 'blend']);
  stage.gui.add(cutout, 'cutoff', 0.05, 0.95);
  stage.gui.add(aids, 'keepCoverage').name('keep coverage');
  stage.gui.add(aids, 'cleanFringes').name('clean fringes');
  stage.gui.add(cutout, 'smoothEdges').name('smooth edges');
  stage.gui.add(aids, 'wind', 0, 1);
  stage.gui.onChange(apply);
  apply();
  stage.run(engine);
}
