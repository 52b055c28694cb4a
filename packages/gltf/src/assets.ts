import type { Engine, Geometry, Material, Texture } from '@pellucid/core';
import { damaged, reasonOf } from './errors.ts';
import type { Resource } from './files/resources.ts';
import type { RunStage } from './progress.ts';
import type { ModelData } from './read-model.ts';
import type { Drawable } from './scene/drawables.ts';
import type { TexturePlan } from './scene/samplers.ts';

const EMISSIVE_MAP = 'void surface(inout Surface s) { s.emissive *= emissiveMap(s.uv).rgb; }';

/** What a drawable's Mesh needs from the engine. */
export interface MeshAssets {
  geometry: Geometry;
  texture: Texture | undefined;
  material: Material<object> | undefined;
}

/** Takes charge of a resource, so that it is freed with the model or with a failed load. */
export type Keep = <Asset extends { dispose(): void }>(asset: Asset) => Asset;

async function decode(engine: Engine, plan: TexturePlan, image: Resource, signal: AbortSignal): Promise<Texture> {
  try {
    return await engine.loadTexture(new Blob([image.bytes]), { ...plan.options, signal });
  } catch (error) {
    // The engine gives the decoder's error as the cause. Without one, the fault is not the image's.
    const { cause } = error as Error;
    throw cause
      ? damaged(`${image.label} is not an image that this browser decodes (${reasonOf(cause)})`, error)
      : error;
  }
}

function createGeometry(engine: Engine, { shape, label }: Drawable): Geometry {
  try {
    return engine.createGeometry(shape);
  } catch (cause) {
    throw new Error(`${label} was refused. ${reasonOf(cause)}`, { cause });
  }
}

export async function createAssets(
  engine: Engine,
  model: ModelData,
  runStage: RunStage,
  keep: Keep,
): Promise<Map<Drawable, MeshAssets>> {
  const textures = new Map<TexturePlan | undefined, Texture>();
  await runStage(0.99, [...model.textures], async ([plan, image], { signal }) => {
    textures.set(plan, keep(await decode(engine, plan, image, signal)));
  });

  const materials = new Map<TexturePlan | undefined, Material<object>>();
  for (const { look } of model.drawables) {
    const plan = look.emissiveMap?.plan;
    if (!plan || materials.has(plan)) continue;
    const uniforms = { emissiveMap: textures.get(plan)! };
    materials.set(plan, keep(engine.createMaterial({ name: 'glTF emissive map', fragment: EMISSIVE_MAP, uniforms })));
  }

  return new Map(
    model.drawables.map((drawable) => [
      drawable,
      {
        geometry: keep(createGeometry(engine, drawable)),
        texture: textures.get(drawable.look.colorMap?.plan),
        material: materials.get(drawable.look.emissiveMap?.plan),
      },
    ]),
  );
}
