import { createEngine } from '@pellucid/core';
import { physical } from '@pellucid/render-physical';
import { transparency, type TechniqueName } from '@pellucid/render-transparency';
import { hasCharacters } from '../scenes/characters.ts';
import { BACKGROUND, CUTOFF, LENS, SUN, isLit, type Look } from '../scenes/scene.ts';
import type { Contestant, Entry } from './contestant.ts';
import { build as buildCharacters } from './pellucid-characters.ts';

function transparencyOf({ mode, opacity }: Look) {
  if (mode === 'opaque') return undefined;
  return mode === 'cutout' ? { mode, cutoff: CUTOFF } : { blend: mode, opacity };
}

const finishOf = ({ finish: { thickness, ...Physical } }: Required<Look>) => ({
  Physical,
  Transmission: thickness ? { thickness } : undefined,
});

const WAVES = `void displace(inout Vertex v) {
  v.position.y += height * sin(v.position.z * 0.2 + v.position.x * 0.1 + phase);
}`;

/** One entity for each thing, and no hints. The set-up names the technique, or is `budget` for `exact` on one of 8. */
export function build({ canvas, antialias, scene, setup }: Entry): Contestant {
  if (hasCharacters(scene)) return buildCharacters({ canvas, antialias, scene }, scene);
  const linearBlending = isLit(scene);
  const engine = createEngine({ canvas, antialias, linearBlending, pixelRatio: 1, clearColor: [...BACKGROUND, 1] }).use(
    transparency(setup === 'budget' ? { technique: 'exact', budget: 8 } : { technique: setup as TechniqueName }),
  );
  if (isLit(scene)) {
    const Transform = { position: SUN.position, lookAt: [0, 0, 0] };
    engine.use(physical()).spawn({ Transform, Light: { intensity: SUN.intensity } });
  }
  const { count, positions, rotations } = scene;
  const geometries = scene.shapes.map((shape) => engine.createGeometry(shape));
  const textures = scene.textures.map((bitmap) => engine.createTexture(bitmap));
  const materials = scene.looks.map(({ wave: height }) =>
    height ? engine.createMaterial({ vertex: WAVES, reach: height, uniforms: { height, phase: 0 } }) : undefined,
  );
  const camera = engine.spawn({ Transform: { position: scene.eye, lookAt: [0, 0, 0] }, Camera: LENS });

  function spawn(i: number): number {
    const look = scene.looks[scene.lookOf[i]];
    const { color, doubleSided, texture } = look;
    return engine.spawn({
      Transform: {
        position: [positions[i * 3], positions[i * 3 + 1], positions[i * 3 + 2]],
        rotation: [rotations[i * 4], rotations[i * 4 + 1], rotations[i * 4 + 2], rotations[i * 4 + 3]],
        scale: scene.scales[i],
      },
      Mesh: {
        geometry: geometries[scene.shapeOf[i]],
        texture: textures[texture],
        color,
        doubleSided,
        unlit: !look.finish,
        material: materials[scene.lookOf[i]],
      },
      Transparency: transparencyOf(look),
      Billboard: look.billboard ? {} : undefined,
      ...(look.finish && finishOf(look as Required<Look>)),
    });
  }
  const entities = Uint32Array.from({ length: count }, (_, i) => spawn(i));

  return {
    move() {
      const { x, y, z } = engine.components.Transform.position;
      const { x: qx, y: qy, z: qz, w: qw } = engine.components.Transform.rotation;
      for (let i = 0; i < count; i++) {
        const entity = entities[i];
        x[entity] = positions[i * 3];
        y[entity] = positions[i * 3 + 1];
        z[entity] = positions[i * 3 + 2];
        qx[entity] = rotations[i * 4];
        qy[entity] = rotations[i * 4 + 1];
        qz[entity] = rotations[i * 4 + 2];
        qw[entity] = rotations[i * 4 + 3];
      }
      for (const material of materials) if (material) material.uniforms.phase = scene.seconds;
      engine.set(camera, { Transform: { position: scene.eye, lookAt: [0, 0, 0] } });
    },
    draw: () => engine.step(1 / 60),
    respawn(index) {
      engine.despawn(entities[index]);
      entities[index] = spawn(index);
    },
  };
}
