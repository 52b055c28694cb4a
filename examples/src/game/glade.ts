import { quad, sphere } from '@pellucid/core';
import { grass } from '../art/foliage.ts';
import { card } from '../art/plants.ts';
import { puff } from '../art/sprites.ts';
import { angles } from '../kit/motion.ts';
import type { ShadowedEngine } from '../kit/shadowed-engine.ts';
import { GLADE_RADIUS, POND, type Spot, WATER_LEVEL, distance, groundHeight, scatter } from './level.ts';
import { type Look, ease } from './look.ts';
import { createBreeze, createSky, createWater } from './materials.ts';
import { ground, lathe } from './models.ts';
import { MATT, type Props } from './props.ts';
import { isWading } from './rules.ts';

const NO_SHADOW = { cast: false };

const on = ({ x, z }: Spot, lift = 0): number[] => [x, groundHeight(x, z) + lift, z];
const dry = (spots: Spot[]): Spot[] => spots.filter((spot) => !isWading(spot));

function addDusk(engine: ShadowedEngine): void {
  engine.spawn({ Light: { type: 'ambient', color: [0.5, 0.46, 0.8], intensity: 0.85 } });
  engine.spawn({
    Transform: { position: [0, 0, -2], lookAt: [-3, -4, 8] },
    Light: { color: [1, 0.6, 0.4], intensity: 1.25 },
    ShadowMap: { extent: 44, resolution: 2048 },
  });
  engine.spawn({ Fog: { color: [0.47, 0.29, 0.48], density: 0.04, start: 13 } });
  const dome = engine.createGeometry(sphere({ radius: 150, segments: 12 }));
  engine.spawn({
    Mesh: { geometry: dome, material: createSky(engine), unlit: true, doubleSided: true },
    Shadows: NO_SHADOW,
  });
}

function addUndergrowth(engine: ShadowedEngine, props: Props): void {
  const tuft = {
    geometry: engine.createGeometry(card()),
    texture: engine.createTexture(grass()),
    material: createBreeze(engine),
  };
  dry(scatter(1500, GLADE_RADIUS + 6)).forEach((spot, i) => {
    const isReed = distance(spot, POND) < POND.radius + 0.9 && i % 3 > 0;
    const size = 0.5 + 0.16 * Math.sin(i * 3.7);
    engine.spawn({
      Transform: {
        position: on(spot, -0.03),
        rotation: angles(0, 30 * Math.sin(i)),
        scale: [size * 1.4, isReed ? 1.1 : size, 1],
      },
      Mesh: { ...tuft, color: [0.8 + 0.15 * Math.sin(i), 0.9, 1] },
      Shading: MATT,
      Transparency: { mode: 'cutout' },
      Shadows: NO_SHADOW,
    });
  });

  const boulder = engine.createGeometry(
    lathe(5, [
      [0, 0.75],
      [0.55, 0.62],
      [0.95, 0.2],
      [0.85, -0.4],
    ]),
  );
  scatter(44, GLADE_RADIUS + 4, 2).forEach((spot, i) =>
    engine.spawn({
      Transform: { position: on(spot), rotation: angles(0, i * 57), scale: 0.3 + 0.14 * Math.sin(i * 5.1) },
      Mesh: { geometry: boulder, color: [0.52, 0.5, 0.58] },
      Shading: MATT,
    }),
  );

  // Pebbles on the pond's bed, for the ripples to bend.
  scatter(120, POND.radius - 0.6).forEach(({ x, z }, i) =>
    engine.spawn({
      Transform: { position: on({ x: POND.x + x, z: POND.z + z }), scale: 0.15 + 0.07 * Math.sin(i * 2.3) },
      Mesh: { geometry: boulder, color: i % 3 ? [0.85, 0.8, 0.75] : [1, 0.6, 0.4] },
      Shading: MATT,
      Shadows: NO_SHADOW,
    }),
  );

  const stalk = [0.45, 0.45, 0.6];
  const toadstool = engine.createGeometry(
    lathe(7, [
      [0, 1],
      [0.35, 0.9],
      [0.55, 0.62],
      [0.1, 0.62, stalk],
      [0.14, 0, stalk],
    ]),
  );
  dry(scatter(30, GLADE_RADIUS + 2, 4)).forEach((spot, i) => {
    const color = i % 2 ? [1, 0.5, 0.75] : [0.5, 0.7, 1];
    props.halo({ position: on(spot, 0.3), scale: 1.3 }, color, 0.3);
    for (const [aside, scale] of [
      [0, 0.36],
      [0.24, 0.22],
    ]) {
      const position = on({ x: spot.x + aside, z: spot.z + aside / 2 });
      engine.spawn({ Transform: { position, scale }, Mesh: { geometry: toadstool, color, unlit: true } });
    }
  });
}

function addMist(engine: ShadowedEngine): void {
  const bank = { geometry: engine.createGeometry(quad()), texture: engine.createTexture(puff()), unlit: true };
  for (const spot of scatter(16, GLADE_RADIUS + 3, 3)) {
    engine.spawn({
      Transform: { position: [spot.x, 0.6, spot.z - 9], scale: [12, 2.6, 1] },
      Mesh: { ...bank, color: [0.85, 0.65, 0.85] },
      Billboard: { mode: 'upright' },
      Transparency: { opacity: 0.22 },
      SoftEdges: { distance: 2.5 },
      Shadows: NO_SHADOW,
    });
  }
}

/** The sky, the ground with what grows on it, and the pond. */
export function addGlade(engine: ShadowedEngine, props: Props): Look {
  addDusk(engine);
  engine.spawn({ Mesh: { geometry: engine.createGeometry(ground()) }, Shading: MATT, Shadows: NO_SHADOW });
  addUndergrowth(engine, props);
  addMist(engine);

  const water = createWater(engine);
  const width = POND.radius * 2 + 2;
  engine.spawn({
    Transform: { position: [POND.x, WATER_LEVEL, POND.z], rotation: angles(-90) },
    Mesh: { geometry: engine.createGeometry(quad({ width, height: width, columns: 12, rows: 12 })), material: water },
    // All else that is blended is above the water, however far away it is.
    Transparency: { order: -1 },
    Transmission: { measured: true, thickness: 0.4, ior: 1.33, attenuationColor: [0.25, 0.62, 0.75] },
    SoftEdges: { distance: 0.06 },
    Shadows: NO_SHADOW,
  });

  return ({ player }, dt) => {
    const rings = ease(water.uniforms.wader[2], Number(isWading(player)), 4, dt);
    water.uniforms.wader = [player.x, player.z, rings];
  };
}
