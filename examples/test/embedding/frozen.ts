import { getAllEntities, getComponent, hasComponent } from 'bitecs';
import { createSnapshotDeserializer, createSnapshotSerializer } from 'bitecs/serialization';
import { expect } from 'vitest';
import { countDifferences } from '../../../test-kit/stage.ts';

const listed = ({ engine }, names) => names.map((name) => engine.components[name]);

export const save = (stage, names) =>
  createSnapshotSerializer(stage.engine.world, listed(stage, names), new ArrayBuffer(2 ** 20))();

/** Gives the new id of each saved entity. */
export const restore = (stage, names, bytes) =>
  createSnapshotDeserializer(stage.engine.world, listed(stage, names))(bytes);

/** The text of a new frozen file. Never write an old one again: a failure means that stored scenes no longer open. */
export const freeze = (stage, components) =>
  JSON.stringify({ components, base64: btoa(String.fromCharCode(...new Uint8Array(save(stage, components)))) });

/**
 * Expects a frozen file to restore the scene that `build` makes, pixel for pixel and value for value, and returns its
 * picture. `createBlank` gives a stage with the scene's resources and no entities.
 */
export function expectToRestore({ components, base64 }, createBlank, build) {
  const [fresh, stored] = [createBlank(), createBlank()];
  const ids = restore(stored, components, Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0)).buffer);
  const picture = stored.draw();
  build(fresh);
  expect(countDifferences(picture, fresh.draw())).toBe(0);

  function valuesOf(stage, entity) {
    const { world } = stage.engine;
    return listed(stage, components).map(
      (each) => hasComponent(world, entity, each) && getComponent(world, entity, each),
    );
  }
  for (const entity of getAllEntities(fresh.engine.world))
    expect(valuesOf(stored, ids.get(entity))).toEqual(valuesOf(fresh, entity));
  return picture;
}
