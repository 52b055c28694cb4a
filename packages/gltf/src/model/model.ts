import type { CoreComponents, Engine, EntityOptions } from '@pellucid/core';
import { type Resource, fail } from '@pellucid/core/plugin';
import type { GltfBounds } from '../scene/bounds.ts';
import { type GltfInstance, type Template, spawnInstance } from './instance.ts';
import { createBrood } from './ownership.ts';

/** What `engine.play` takes. */
export interface GltfClip extends Resource {
  readonly name: string;
  /** In seconds. */
  readonly duration: number;
}

export interface GltfModel<Components = CoreComponents> {
  /** Around the visible meshes, in the space of an instance's root. */
  readonly bounds: GltfBounds;
  /** The file's animations, if the engine had `animation()`. Each plays on any copy's root. */
  readonly clips: readonly GltfClip[];
  /** A sentence for each way in which the model is not drawn as authored. */
  readonly warnings: readonly string[];
  /** Makes a copy, whose root gets these components. Copies share their geometries and textures. */
  spawn(options?: EntityOptions<Components>): GltfInstance;
  /** Despawns every copy, and frees the geometries, textures and clips. */
  dispose(): void;
}

interface ModelContents extends Pick<GltfModel, 'bounds' | 'clips' | 'warnings'> {
  name: string;
  templates: Template[];
  freeAssets(): void;
}

export function createModel(engine: Engine, contents: ModelContents): GltfModel {
  const { name, bounds, clips, warnings, freeAssets } = contents;
  const brood = createBrood(engine);
  let templates: Template[] | undefined = contents.templates;
  return {
    bounds,
    clips,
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
