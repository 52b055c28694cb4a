import type { CoreComponents, Engine, EntityOptions } from '@pellucid/core';
import { fail } from '@pellucid/core/plugin';
import { type GltfInstance, type Template, spawnInstance } from './instance.ts';
import { createBrood } from './ownership.ts';
import type { GltfBounds } from './scene/bounds.ts';

export interface GltfModel<Components = CoreComponents> {
  /** Around the visible meshes, in the space of an instance's root. */
  readonly bounds: GltfBounds;
  /** A sentence for each way in which the model is not drawn as authored. */
  readonly warnings: readonly string[];
  /** Makes a copy, whose root gets these components. Copies share their geometries and textures. */
  spawn(options?: EntityOptions<Components>): GltfInstance;
  /** Despawns every copy, and frees the geometries and textures. */
  dispose(): void;
}

interface ModelContents extends Pick<GltfModel, 'bounds' | 'warnings'> {
  name: string;
  templates: Template[];
  freeAssets(): void;
}

export function createModel(engine: Engine, contents: ModelContents): GltfModel {
  const { name, bounds, warnings, freeAssets } = contents;
  const brood = createBrood(engine);
  let templates: Template[] | undefined = contents.templates;
  return {
    bounds,
    warnings,
    spawn: (options = {}) =>
      spawnInstance(engine, templates ?? fail(`The model ${name} has been disposed. Load it again.`), brood, options),
    dispose() {
      templates = undefined;
      brood.despawnAll();
      freeAssets();
    },
  };
}
