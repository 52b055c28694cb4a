import { type PluginContext, readOnly } from '@pellucid/core/plugin';

const [own, above] = [new Float64Array(12), new Float64Array(12)];
const IDENTITY = new Float64Array([1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0]);
/** A few steps of a float's precision. */
const ROUNDING = 1e-6;

/** Whether its world matrix has it where its Transform and its parent's matrix say. */
function isInPlace({ engine, scene }: PluginContext, entity: number): boolean {
  const { position, parent } = readOnly(engine.components.Transform);
  const m = parent[entity] ? scene.matrixOf(parent[entity], above) : IDENTITY;
  scene.matrixOf(entity, own);
  for (let row = 0; row < 12; row += 4) {
    const offset = m[row] * position.x[entity] + m[row + 1] * position.y[entity] + m[row + 2] * position.z[entity];
    const slack = (Math.abs(offset) + Math.abs(m[row + 3])) * ROUNDING;
    if (!(Math.abs(offset + m[row + 3] - own[row + 3]) <= slack)) return false;
  }
  // A record that has never been written is all zeros.
  return own.some((number) => number !== 0);
}

/**
 * An earlier system of the transform stage may have spawned an entity since the matrices were worked out. Working them
 * out again looks through all Transforms, so it is done only where that shows.
 */
export function placeIfNew(context: PluginContext, entity: number): void {
  const { parent } = readOnly(context.engine.components.Transform);
  // A cycle ends this too, since its matrices are NaN.
  for (let at = entity; at; at = parent[at])
    if (!isInPlace(context, at)) return void context.engine.worldMatrix(entity);
}
