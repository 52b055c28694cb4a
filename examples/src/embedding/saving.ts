import { Not, query, removeEntity } from 'bitecs';
import { createSnapshotDeserializer, createSnapshotSerializer } from 'bitecs/serialization';
import type { ShadowedEngine } from '../kit/shadowed-engine.ts';

/** Bytes to work in. Without this, bitECS takes 100 MB. */
const ROOM = 2 ** 20;

/** A snapshot names a component by its place in this list, so the list is a part of the file format. */
function savedComponents({ components }: ShadowedEngine): object[] {
  const { Transform, Mesh, Shading, Transparency, Glass, Light, ShadowMap, Shadows } = components;
  return [Transform, Mesh, Shading, Transparency, Glass, Light, ShadowMap, Shadows];
}

/** Everything that has a place, except cameras. */
function savedEntities({ world, components }: ShadowedEngine): number[] {
  return [...query(world, [components.Transform, Not(components.Camera)])];
}

export function saveScene(engine: ShadowedEngine): ArrayBuffer {
  const serialize = createSnapshotSerializer(engine.world, savedComponents(engine), new ArrayBuffer(ROOM));
  return serialize(savedEntities(engine));
}

/**
 * Replaces the scene, and returns the new id for each saved one. Geometries, textures and materials are saved as ids,
 * so the engine must have created them in the same order as the one that saved.
 */
export function restoreScene(engine: ShadowedEngine, snapshot: ArrayBuffer): Map<number, number> {
  const old = savedEntities(engine);
  const ids = createSnapshotDeserializer(engine.world, savedComponents(engine))(snapshot);
  for (const entity of old) removeEntity(engine.world, entity);
  return ids;
}
