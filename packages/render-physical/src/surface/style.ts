import { FLAG_LIT, RECORD_BYTE, RECORD_WORDS, readOnly, useMaps } from '@pellucid/core/plugin';
import type { Maps, PluginContext } from '@pellucid/core/plugin';
import { type SurfaceStores, defineSurfaceComponents } from './components.ts';
import { createRowWriter } from './rows.ts';
import { LAYERS } from './layers-shader.ts';
import { PHYSICAL } from './surface-shader.ts';

function addTexturePlacement({ scene }: PluginContext, maps: Maps, store: SurfaceStores['TexturePlacement']): void {
  scene.addStyler(store, (start, end) => {
    const { uvSet, offset, rotation, scale } = readOnly(store.component);
    const placement = { uvSet, rotation, offsetX: offset.x, offsetY: offset.y, scaleX: scale.x, scaleY: scale.y };
    for (let entity = start; entity < end; entity++) if (store.present[entity]) maps.placeTexture(entity, placement);
  });
}

/** Turns the components of physical surfaces into rows and shader features. */
export function addSurfaces(context: PluginContext): SurfaceStores {
  const { scene, warn } = context;
  const maps = useMaps(context);
  const stores = defineSurfaceComponents(maps);
  const layers = [stores.Specular, stores.Clearcoat, stores.Iridescence, stores.DiffuseTransmission];
  const writeRow = createRowWriter(maps, stores);
  const layered = scene.declareFeature(LAYERS);
  /** The address of each entity's row, which is negative if it has layers. */
  const physicalRows = scene.createTable(1);
  const physical = scene.declareFeature({ ...PHYSICAL, vertexTables: { physicalRows } });

  function hasLayers(entity: number): boolean {
    for (const { present } of layers) if (present[entity]) return true;
    return false;
  }

  scene.addStyler(stores.Physical, (start, end) => {
    if (start >= end) return;
    const { queues, records } = scene.drawables;
    physicalRows.touch(start, end);
    physicalRows.floats.fill(0, start * 4, end * 4);
    for (let entity = start; entity < end; entity++) {
      if (!stores.Physical.present[entity] || !queues[entity]) continue;
      if (!(records.bytes[entity * RECORD_WORDS * 4 + RECORD_BYTE.flags] & FLAG_LIT)) continue;
      const isLayered = hasLayers(entity);
      physicalRows.floats[entity * 4] = writeRow(entity, isLayered) * (isLayered ? -1 : 1);
      physical.giveTo(entity);
      if (isLayered) layered.giveTo(entity);
    }
  });

  for (const store of layers) {
    scene.addStyler(store, (start, end) => {
      for (let entity = start; entity < end; entity++) {
        if (!store.present[entity] || stores.Physical.present[entity]) continue;
        warn('layer alone', `The ${store.name} of entity ${entity} does nothing. Give the entity Physical too.`);
      }
    });
  }
  addTexturePlacement(context, maps, stores.TexturePlacement);
  return stores;
}
