import type { AnimationApi } from '@pellucid/animation';
import type { Engine, Geometry, LinesApi, Material, Texture } from '@pellucid/core';
import { explainImage } from '../files/impostors.ts';
import type { Resource } from '../files/resources.ts';
import { isKtx2 } from '../images/ktx2-header.ts';
import { type ReadKtx2, createKtx2Reader } from '../images/ktx2.ts';
import type { Components } from '../materials/draft.ts';
import { type Wardrobe, dress } from '../materials/dress.ts';
import type { TexturePlan } from '../materials/samplers.ts';
import type { RunStage } from '../reading/progress.ts';
import type { ModelData } from '../reading/read-model.ts';
import type { Drawable } from '../scene/drawables.ts';
import { reasonOf } from '../support/errors.ts';
import { remember } from '../support/remember.ts';
import { WARNINGS, type Warn } from '../support/warnings.ts';
import type { GltfClip } from './model.ts';

/** Takes charge of a resource, so that it is freed with the model or with a failed load. */
export type Keep = <Asset extends { dispose(): void }>(asset: Asset) => Asset;

/** Gives the reason in place of a texture, if the image is at fault. */
async function decode(
  engine: Engine,
  plan: TexturePlan,
  image: Resource,
  readKtx2: ReadKtx2,
  isNormalMap: boolean,
  signal: AbortSignal,
): Promise<Texture | string> {
  if (isKtx2(image.bytes)) {
    const texels = await readKtx2(image, signal, isNormalMap).catch(reasonOf);
    signal.throwIfAborted();
    return typeof texels === 'string' ? texels : engine.createTexture(texels, plan.options);
  }
  try {
    return await engine.loadTexture(new Blob([image.bytes]), { ...plan.options, signal });
  } catch (error) {
    // The engine gives the decoder's error as the cause. Without one, the fault is not the image's.
    const { cause } = error as Error;
    if (!cause || signal.aborted) throw error;
    return explainImage(image.label, image.bytes, reasonOf(cause));
  }
}

function createGeometry(engine: Engine, { shape, label, stroke }: Drawable): Geometry {
  const { createLines, createPoints } = engine as Engine & LinesApi;
  const { positions, colors } = shape;
  try {
    if (stroke)
      return stroke === 'points'
        ? createPoints({ positions, colors })
        : createLines({ positions, colors, mode: stroke });
    return engine.createGeometry(shape);
  } catch (cause) {
    throw new Error(`${label} was refused. ${reasonOf(cause)}`, { cause });
  }
}

function createDeformers(engine: Engine, { deformers, label }: Drawable, keep: Keep): Components {
  const { createSkin, createMorphTargets } = engine as Engine & AnimationApi;
  const { skin, morph } = deformers ?? {};
  try {
    return {
      ...(skin && { Skinned: { skin: keep(createSkin(skin)) } }),
      ...(morph && { Morph: { targets: keep(createMorphTargets(morph.targets)), weights: morph.weights } }),
    };
  } catch (cause) {
    throw new Error(`${label} was refused. ${reasonOf(cause)}`, { cause });
  }
}

export const createClips = (engine: Engine, { clips }: ModelData, keep: Keep): GltfClip[] =>
  clips.map((options) => keep((engine as Engine & AnimationApi).createClip(options)));

/** Gives the components of each drawable, with their resources. */
export async function createAssets(
  engine: Engine,
  model: ModelData,
  runStage: RunStage,
  keep: Keep,
  warn: Warn,
): Promise<Map<Drawable, Components>> {
  const textures = new Map<TexturePlan, Texture>();
  const readKtx2 = createKtx2Reader();
  const uses = model.drawables.flatMap(({ look }) => look.maps);
  const normalMaps = new Set(uses.filter(({ slot }) => slot[1] === 'normalMap').map(({ plan }) => plan));
  const faults = await runStage(0.99, [...model.textures], async ([plan, image], { signal }) => {
    const outcome = await decode(engine, plan, image, readKtx2, normalMaps.has(plan), signal);
    if (typeof outcome === 'string') return outcome;
    textures.set(plan, keep(outcome));
    return undefined;
  });
  for (const fault of faults) if (fault) warn(WARNINGS.lostTexture(fault));

  const materials = new Map<string, Material<object>>();
  const materialFor: Wardrobe['materialFor'] = (options) => {
    const values = Object.values(options.uniforms!).map((value) => (typeof value === 'number' ? value : value.id));
    return remember(materials, `${options.fragment} ${values}`, () => keep(engine.createMaterial(options)));
  };

  return new Map(
    model.drawables.map((drawable) => {
      const components = dress(drawable.look, { textures, materialFor });
      const Mesh = { ...components.Mesh, geometry: keep(createGeometry(engine, drawable)) };
      return [drawable, { ...components, ...createDeformers(engine, drawable, keep), Mesh }];
    }),
  );
}
