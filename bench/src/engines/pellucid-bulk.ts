import { respawnMany, type EngineWith, type EntityOptions } from '@pellucid/core';
import type { transparency } from '@pellucid/render-transparency';
import type { Scene } from '../scenes/scene.ts';

type Engine = EngineWith<[typeof transparency]>;

/** Replaces entities in one call, in a scene whose looks differ only in their colours. */
export function createBulkRespawn(
  engine: Engine,
  { positions, rotations, scales, looks, lookOf }: Scene,
  entities: Uint32Array,
  options: EntityOptions<Engine['components']>,
): (indices: Uint32Array) => void {
  let ids = new Uint32Array(0);
  let [position, rotation, scale, color] = [0, 0, 0, 0].map(() => new Float32Array(0));
  return (indices) => {
    if (ids.length !== indices.length) {
      ids = new Uint32Array(indices.length);
      [position, rotation, scale, color] = [3, 4, 1, 3].map((size) => new Float32Array(size * indices.length));
    }
    for (let n = 0; n < indices.length; n++) {
      const i = indices[n];
      ids[n] = entities[i];
      scale[n] = scales[i];
      for (let k = 0; k < 3; k++) position[n * 3 + k] = positions[i * 3 + k];
      for (let k = 0; k < 4; k++) rotation[n * 4 + k] = rotations[i * 4 + k];
      for (let k = 0; k < 3; k++) color[n * 3 + k] = looks[lookOf[i]].color[k];
    }
    respawnMany(engine, ids, options, { Transform: { position, rotation, scale }, Mesh: { color } });
  };
}
