import { createEngine } from '@pellucid/core';
import { transparency, type TechniqueName } from '@pellucid/render-transparency';
import { BACKGROUND, CUTOFF, LENS, type Look } from '../scenes/scene.ts';
import type { Contestant, Entry } from './contestant.ts';

function transparencyOf({ mode, opacity }: Look) {
  if (mode === 'opaque') return undefined;
  return mode === 'cutout' ? { mode, cutoff: CUTOFF } : { blend: mode, opacity };
}

/** One entity for each thing, and no hints. The set-up names the technique. */
export function build({ canvas, antialias, scene, setup }: Entry): Contestant {
  const engine = createEngine({ canvas, antialias, pixelRatio: 1, clearColor: [...BACKGROUND, 1] }).use(
    transparency({ technique: setup as TechniqueName | undefined }),
  );
  const { count, positions, rotations } = scene;
  const geometries = scene.shapes.map((shape) => engine.createGeometry(shape));
  const textures = scene.textures.map((bitmap) => engine.createTexture(bitmap));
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
      Mesh: { geometry: geometries[scene.shapeOf[i]], texture: textures[texture], color, doubleSided, unlit: true },
      Transparency: transparencyOf(look),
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
      engine.set(camera, { Transform: { position: scene.eye, lookAt: [0, 0, 0] } });
    },
    draw: () => engine.step(1 / 60),
    respawn(index) {
      engine.despawn(entities[index]);
      entities[index] = spawn(index);
    },
  };
}
