import type { CoreComponents, Engine } from '@pellucid/core';
import { checkOptions, fail } from '@pellucid/core/plugin';
import { type GltfSource, openSource } from './files/source.ts';
import { type Keep, createAssets, createClips } from './model/assets.ts';
import { type GltfModel, createModel } from './model/model.ts';
import { toTemplate } from './model/template.ts';
import { createProgress } from './reading/progress.ts';
import { readModel } from './reading/read-model.ts';
import { abilitiesOf } from './support/abilities.ts';
import { reasonOf } from './support/errors.ts';

export interface GltfOptions {
  /** Aborts the load, which then rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
  /** Called with a fraction that rises to 1. */
  onProgress?: ((fraction: number) => void) | undefined;
  /** The index or name of a scene, if not the file's default one. */
  scene?: number | string | undefined;
  /** What the model's own URIs are relative to, if not its URL. */
  baseUrl?: string | URL | undefined;
  /** Whether the file's lights are spawned with it. By default they are if the engine has `physical()`. */
  lights?: boolean | undefined;
  /** Sets `Transmission.measured` on closed meshes with a volume, in place of the thickness that the file gives. */
  measureThickness?: boolean | undefined;
}

function checkArguments(engine: Engine, options: GltfOptions): void {
  if (typeof engine?.spawn !== 'function') fail('loadGltf() takes an engine first: loadGltf(engine, source).');
  checkOptions('loadGltf()', options, ['signal', 'onProgress', 'scene', 'baseUrl', 'lights', 'measureThickness']);
  const { signal, onProgress } = options;
  if (signal !== undefined && !(signal instanceof AbortSignal)) {
    fail("The signal of loadGltf() is no AbortSignal. Give an AbortController's .signal.");
  }
  if (onProgress !== undefined && typeof onProgress !== 'function') fail('Give loadGltf() a function as onProgress.');
  for (const name of ['lights', 'measureThickness'] as const) {
    if (typeof (options[name] ?? false) !== 'boolean') fail(`Give loadGltf() true or false as ${name}.`);
  }
}

/** Holds what a load has made. Once `lifetime` has ended, it also frees the textures that were still decoding. */
function createKeeper(lifetime: AbortController): { keep: Keep; free(): void } {
  const assets: { dispose(): void }[] = [];
  return {
    keep(asset) {
      if (lifetime.signal.aborted) asset.dispose();
      else assets.push(asset);
      return asset;
    },
    free() {
      lifetime.abort();
      for (const asset of assets.splice(0).reverse()) asset.dispose();
    },
  };
}

/** Loads a .gltf or .glb, ready to be spawned. A load that fails or is aborted leaves nothing in the engine. */
export function loadGltf<Components extends CoreComponents>(
  engine: Engine<Components>,
  source: GltfSource,
  options?: GltfOptions,
): Promise<GltfModel<Components>>;
export function loadGltf(engine: Engine, source: GltfSource, options: GltfOptions = {}): Promise<GltfModel> {
  // Plain JavaScript would say only that spawn is not a function.
  const value = (): never => fail('This model is still loading. Await it first: const model = await loadGltf(…).');
  return Object.defineProperty(load(engine, source, options), 'spawn', { value });
}

async function load(engine: Engine, source: GltfSource, options: GltfOptions): Promise<GltfModel> {
  checkArguments(engine, options);
  const { signal, onProgress, scene, baseUrl } = options;
  signal?.throwIfAborted();
  // Also ends on a failure, which stops the other downloads.
  const lifetime = new AbortController();
  const abort = (): void => lifetime.abort();
  signal?.addEventListener('abort', abort);
  const { keep, free } = createKeeper(lifetime);
  const runStage = createProgress(lifetime.signal, onProgress);
  let name = 'given';
  try {
    const files = openSource(source, baseUrl);
    name = files.name;
    const data = await readModel(
      files,
      runStage,
      { ...abilitiesOf(engine.components, options), lines: 'createLines' in engine },
      scene,
    );
    if (!('Transparency' in engine.components) && data.drawables.some(({ look }) => look.components.Transparency)) {
      throw new Error('it has see-through materials. Call engine.use(transparency()) first.');
    }
    const { bounds, warnings } = data;
    const warn = (warning: string): void => void (warnings.includes(warning) || warnings.push(warning));
    const assets = await createAssets(engine, data, runStage, keep, warn);
    const templates = data.parts.map((part) => toTemplate(part, assets));
    const clips = createClips(engine, data, keep);
    const model = createModel(engine, { name, templates, bounds, clips, warnings, freeAssets: free });
    onProgress?.(1);
    if (warnings.length > 0)
      console.warn(`Pellucid: The model ${name} is not drawn as authored. ${warnings.join(' ')}`);
    return model;
  } catch (error) {
    free();
    signal?.throwIfAborted();
    return fail(`The model ${name} did not load: ${reasonOf(error)}`, error);
  } finally {
    signal?.removeEventListener('abort', abort);
  }
}
