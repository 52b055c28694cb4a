import { readOnly } from '../../ecs/columns.ts';
import type { DefineComponent } from '../../ecs/entities.ts';
import type { PluginContext } from '../../engine/engine.ts';
import { forgetOnDispose } from '../../scene/mesh.ts';
import type { OwnScene, Scene } from '../../scene/scene.ts';
import { TEXTURED } from '../../shader/feature.ts';
import { BLOCK_SIZE } from '../../support/arrays.ts';
import { type MapColumns, type MapField, type Placement, createMapField, writePlacement } from './map-field.ts';
import { type MapKind, createMapPages } from './map-pages.ts';
import { MAPS, MapFlag } from './map-shader.ts';
import { createRows } from './rows.ts';
import { createVertexExtras } from './vertex-extras.ts';

/**
 * More textures for an entity. They are layers of pages, as its own is, so entities with different maps share draws.
 * All but `field` and `defineComponent` are for a styler, and hold until the entity is styled again.
 */
export interface Maps {
  /** The field that holds a map. */
  readonly field: MapField;
  /** Defines a component with such fields, which lose a texture that is disposed. */
  readonly defineComponent: DefineComponent;
  /**
   * Gives an entity a map, and returns its handle, which is 0 if there is no texture. In the `surface` hook,
   * `sampleMap(handle)` gives colours in linear light and data as they are, or white without a texture;
   * `mapNormal(handle, scale, s.normal, s.isBack)` gives a leaning normal. If samplers run out, the last maps go first.
   */
  add(entity: number, map: MapColumns, kind: MapKind): number;
  /** Keeps vec4s for the fragment shader, where `mapRow(address + i)` reads them. Returns the address, never 0. */
  addRow(entity: number, numbers: Float32Array): number;
  /** Places the entity's own texture, and not its maps. */
  placeTexture(entity: number, placement: Placement): void;
}

const byScene = new WeakMap<Scene, Maps>();

/** An engine's plugins share one. Ask for it before adding the features and stylers that use it. */
export function useMaps(context: PluginContext): Maps {
  if (!byScene.has(context.scene)) byScene.set(context.scene, createMaps(context));
  return byScene.get(context.scene)!;
}

function createMaps({ defineComponent, warn, ...context }: PluginContext): Maps {
  const scene = context.scene as OwnScene;
  const { drawables } = scene;
  const { textures, geometries } = scene.resources;
  const field = createMapField(textures.registry);
  const [mapRows, mappings] = [1, 2].map(scene.createTable);
  const rows = createRows(mapRows);
  const pages = createMapPages(scene, mapRows, warn);
  const extrasOf = createVertexExtras(geometries);
  const feature = scene.declareFeature({ ...MAPS, vertexTables: { mappings }, fragmentTables: { mapRows } });
  /** The starts of the blocks that have something in `mappings`. */
  const mapped = new Set<number>();
  let block = { start: 0, end: 0 };

  scene.finishStyle = pages.finish;
  scene.addStyler(
    undefined,
    (start, end) => {
      // The stylers that add maps need whole blocks, so a smaller range has none.
      if (end - start < BLOCK_SIZE) return;
      block = { start, end };
      rows.begin(start);
      if (!mapped.delete(start)) return;
      mappings.touch(start, end);
      mappings.floats.fill(0, start * 8, end * 8);
    },
    { anyRange: true },
  );

  function prepareVertices(entity: number): void {
    if (!mapped.has(block.start)) mappings.touch(block.start, block.end);
    mapped.add(block.start);
    mappings.floats[entity * 8 + 7] = extrasOf(drawables.geometries[entity]) + 1;
    feature.giveTo(entity);
  }

  return {
    field,
    defineComponent(definition) {
      const store = defineComponent(definition);
      for (const [name, own] of Object.entries(definition.fields)) {
        if (own !== field) continue;
        forgetOnDispose(textures.registry, () => (store.component[name] as MapColumns).texture);
        const map = readOnly(store.component)[name] as MapColumns;
        scene.textureColumns.push(() => map.texture);
      }
      return store;
    },
    add(entity, map, kind) {
      if (!textures.registry.items[map.texture[entity]] || !drawables.queues[entity]) return 0;
      const handle = rows.take(2);
      writePlacement(mapRows.floats, handle * 4, map, entity);
      mapRows.floats[handle * 4 + 6] = 0;
      mapRows.floats[handle * 4 + 7] = map.uvSet[entity] ? MapFlag.secondUvs : 0;
      pages.ask(entity, handle, map.texture[entity], kind);
      prepareVertices(entity);
      drawables.features[entity] |= TEXTURED;
      return handle;
    },
    addRow(entity, numbers) {
      const address = rows.take(Math.ceil(numbers.length / 4));
      mapRows.floats.set(numbers, address * 4);
      feature.giveTo(entity);
      return address;
    },
    placeTexture(entity, placement) {
      if (!drawables.queues[entity]) return;
      prepareVertices(entity);
      const { floats } = mappings;
      writePlacement(floats, entity * 8, placement, entity);
      floats[entity * 8]--;
      floats[entity * 8 + 3]--;
      floats[entity * 8 + 6] = placement.uvSet[entity];
    },
  };
}
