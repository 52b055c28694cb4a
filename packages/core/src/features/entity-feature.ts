import type { Renderer } from '../draw/renderer.ts';
import type { Store } from '../ecs/store.ts';
import type { Table } from '../gpu/table.ts';
import type { CopySource } from '../scene/copies.ts';
import type { FeatureSwitch } from '../scene/features.ts';
import type { OwnScene, Scene } from '../scene/scene.ts';
import type { StylerOptions } from '../scene/styling.ts';
import { FRAGMENT_HOOKS, type Feature, VERTEX_HOOKS } from '../shader/feature.ts';
import { tokensOf } from '../shader/glsl.ts';

/** A shader feature that a component switches on, with a few numbers for each entity that has it. */
export interface EntityFeature extends Omit<Feature, 'uniforms'>, StylerOptions {
  store: Store;
  /** The name of the table in GLSL: `fetch(name, entity * texels + i)` gives zeros for an entity without it. */
  table: string;
  /** How many vec4s an entity has: 1, 2 or 4. */
  texels?: number;
  write(entity: number, floats: Float32Array, at: number): void;
}

/** So many bits are left to `addFeature`, whose callers cannot do without one. */
const KEPT_BITS = 5;

/** Only a table that is read by `fetch` alone can be packed with others. */
function withTable(feature: Feature, name: string, table: Table): Feature {
  const tokens = tokensOf([...VERTEX_HOOKS, ...FRAGMENT_HOOKS].map((hook) => feature[hook]).join('\n'));
  return tokens.every((token, i) => token !== name || tokens[i - 2]?.startsWith('fetch'))
    ? { ...feature, vertexTables: { ...feature.vertexTables, [name]: table } }
    : {
        ...feature,
        uniforms: { [name]: table },
        vertexSamplers: [...(feature.vertexSamplers ?? []), `usampler2D ${name}`],
      };
}

/** Flat varyings into which a feature does nothing but copy its table are constants, though it does not say so. */
function withConstants(feature: Feature, table: string): Feature {
  const { varyings = [], vertex = '', ...rest } = feature;
  const copy = new RegExp(`^\\s*(\\w+)\\s*=\\s*fetch\\(${table},\\s*entity[\\s\\d*+]*\\)(\\.\\w+)?\\s*$`);
  const statements = vertex.split(';').filter((statement) => statement.trim());
  const constants = statements.flatMap((statement) => {
    const [flat, type] = varyings.find((text) => text.endsWith(` ${copy.exec(statement)?.[1]}`))?.split(' ') ?? [];
    return flat === 'flat' ? [`${type} ${statement.trim()}`] : [];
  });
  const areAll = [statements, varyings].every(({ length }) => length === constants.length);
  const isAlone = VERTEX_HOOKS.every((hook) => hook === 'vertex' || !feature[hook]);
  return areAll && isAlone && !feature.constants ? { ...rest, constants } : feature;
}

function declare(scene: Scene, given: EntityFeature, bit?: number): FeatureSwitch {
  const { store, anyRange, table: name, texels = 1, write, ...glsl } = given;
  const table = scene.createTable(texels);
  const size = texels * 4;
  const declaration = withTable(withConstants({ name: store.name, ...glsl }, name), name, table);
  const feature = (scene as OwnScene).features.declare(declaration, bit);

  scene.addStyler(
    store,
    (start, end) => {
      if (start >= end) return;
      table.touch(start, end);
      const floats = table.floats.fill(0, start * size, end * size);
      for (let entity = start; entity < end; entity++) {
        if (!store.present[entity]) continue;
        write(entity, floats, entity * size);
        feature.giveTo(entity);
        if (bit && bit > 0) scene.drawables.features[entity] |= bit;
      }
    },
    { anyRange },
  );
  return feature;
}

/** Adds a feature that every entity with the component gets. */
export const declareEntityFeature = ({ scene }: { scene: Scene }, feature: EntityFeature): FeatureSwitch =>
  declare(scene, feature);

/** The same, but it returns a bit for `Drawables.features`, of which there are few. */
export function addEntityFeature({ scene }: { scene: Scene; renderer: Renderer }, feature: EntityFeature): number {
  const bit = (scene as OwnScene).features.takeBit(KEPT_BITS);
  declare(scene, feature, bit);
  return bit;
}

/** `scene.addCopies`, but it returns a bit for `Drawables.features`. */
export function addCopies({ scene }: { scene: Scene; renderer: Renderer }, source: CopySource): number {
  const { copies, features } = scene as OwnScene;
  const bit = features.takeBit();
  copies.add(source, bit);
  return bit;
}
