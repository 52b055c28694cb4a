import { createEngine, type Engine, type EngineOptions } from '@pellucid/core';
import { physical } from '@pellucid/render-physical';
import { transparency, type TechniqueName, type TransparencyOptions } from '@pellucid/render-transparency';
import { hasCharacters } from '../scenes/characters.ts';
import { BACKGROUND, CUTOFF, LENS, SUN, isLit, type Look } from '../scenes/scene.ts';
import { isYard } from '../scenes/yard.ts';
import type { Contestant, Entry } from './contestant.ts';
import { createBulkRespawn } from './pellucid-bulk.ts';
import { build as buildCharacters } from './pellucid-characters.ts';
import { lightYard } from './pellucid-yard.ts';

function transparencyOf({ mode, opacity }: Look) {
  if (mode === 'opaque') return undefined;
  return mode === 'cutout' ? { mode, cutoff: CUTOFF } : { blend: mode, opacity };
}

const WATER = { thin: {}, measured: { measured: true, ior: 1.33, attenuationColor: '#9de', attenuationDistance: 16 } };

const finishOf = ({ finish: { thickness, water, ...Physical } }: Required<Look>) => ({
  Physical,
  Transmission: thickness ? { thickness } : water && WATER[water],
});

const WAVES = `void displace(inout Vertex v) {
  v.position.y += height * sin(v.position.z * 0.2 + v.position.x * 0.1 + phase);
}`;

/** Any other set-up is the name of a technique. */
const SETUPS: Record<string, TransparencyOptions> = { budget: { technique: 'exact', budget: 8 }, bulk: {} };

export const optionsOf = ({ canvas, antialias, scene }: Entry): EngineOptions => ({
  canvas,
  antialias,
  linearBlending: isLit(scene),
  pixelRatio: 1,
  clearColor: [...BACKGROUND, 1],
});

export const build = (entry: Entry): Contestant =>
  hasCharacters(entry.scene) ? buildCharacters(entry, entry.scene) : fill(createEngine(optionsOf(entry)), entry);

/** One entity for each thing, and no hints. */
export function fill(base: Engine, { scene, setup = 'sorted' }: Entry): Contestant {
  const engine = base.use(transparency(SETUPS[setup] ?? { technique: setup as TechniqueName }));
  if (isLit(scene)) {
    const Transform = { position: SUN.position, lookAt: [0, 0, 0] };
    engine.use(physical());
    if (isYard(scene)) lightYard(base, scene);
    else engine.spawn({ Transform, Light: { intensity: SUN.intensity } });
  }
  const { count, positions, rotations, parents, motion } = scene;
  const entities = new Uint32Array(count);
  const geometries = scene.shapes.map((shape) => engine.createGeometry(shape));
  const textures = scene.textures.map((bitmap) => engine.createTexture(bitmap));
  const materials = scene.looks.map(({ wave: height }) =>
    height ? engine.createMaterial({ vertex: WAVES, reach: height, uniforms: { height, phase: 0 } }) : undefined,
  );
  const camera = engine.spawn({ Transform: { position: scene.eye, lookAt: [0, 0, 0] }, Camera: LENS });

  function optionsFor(i: number) {
    const look = scene.looks[scene.lookOf[i]];
    const { color, doubleSided, texture } = look;
    return {
      Transform: {
        position: [positions[i * 3], positions[i * 3 + 1], positions[i * 3 + 2]],
        rotation: [rotations[i * 4], rotations[i * 4 + 1], rotations[i * 4 + 2], rotations[i * 4 + 3]],
        scale: scene.scales[i],
        parent: parents && parents[i] >= 0 ? entities[parents[i]] : undefined,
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
    };
  }
  const spawn = (i: number): number => engine.spawn(optionsFor(i));
  for (let i = 0; i < count; i++) entities[i] = spawn(i);
  const movers = scene.movers ?? entities.map((_, i) => i);

  function move(): void {
    const { x, y, z } = engine.components.Transform.position;
    for (let k = 0; k < movers.length; k++) {
      const i = movers[k];
      const entity = entities[i];
      x[entity] = positions[i * 3];
      y[entity] = positions[i * 3 + 1];
      z[entity] = positions[i * 3 + 2];
    }
  }

  function turn(): void {
    const { x, y, z, w } = engine.components.Transform.rotation;
    for (let k = 0; k < movers.length; k++) {
      const i = movers[k];
      const entity = entities[i];
      x[entity] = rotations[i * 4];
      y[entity] = rotations[i * 4 + 1];
      z[entity] = rotations[i * 4 + 2];
      w[entity] = rotations[i * 4 + 3];
    }
  }

  function respawn(indices: Uint32Array): void {
    for (const i of indices) {
      engine.despawn(entities[i]);
      entities[i] = spawn(i);
    }
  }

  return {
    move() {
      if (motion !== 'none') move();
      if (motion === 'move and turn') turn();
      for (const material of materials) if (material) material.uniforms.phase = scene.seconds;
      engine.set(camera, { Transform: { position: scene.eye, lookAt: [0, 0, 0] } });
    },
    draw: () => engine.step(1 / 60),
    respawn: setup === 'bulk' ? createBulkRespawn(engine, scene, entities, optionsFor(0)) : respawn,
  };
}
