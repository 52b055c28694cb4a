import type { Engine, Geometry, Material, Texture } from '@pellucid/core';
import { reasonOf } from './errors.ts';
import { explainImage } from './files/impostors.ts';
import type { Resource } from './files/resources.ts';
import type { RunStage } from './progress.ts';
import type { ModelData } from './read-model.ts';
import type { Drawable } from './scene/drawables.ts';
import type { Look } from './scene/material.ts';
import type { TexturePlan } from './scene/samplers.ts';
import { WARNINGS, type Warn } from './warnings.ts';

/** In linear light, and with the strength applied before anything is clamped. */
const EMISSIVE_MAP = `
  void surface(inout Surface s) {
    s.emissive = toSrgb(toLinear(s.emissive) * toLinear(emissiveMap(s.uv).rgb) * gain);
  }`;

/** What a drawable's Mesh needs from the engine. */
export interface MeshAssets {
  geometry: Geometry;
  texture: Texture | undefined;
  material: Material<object> | undefined;
}

/** Takes charge of a resource, so that it is freed with the model or with a failed load. */
export type Keep = <Asset extends { dispose(): void }>(asset: Asset) => Asset;

/** Gives the reason in place of a texture, if the image is at fault. */
async function decode(
  engine: Engine,
  plan: TexturePlan,
  image: Resource,
  signal: AbortSignal,
): Promise<Texture | string> {
  try {
    return await engine.loadTexture(new Blob([image.bytes]), { ...plan.options, signal });
  } catch (error) {
    // The engine gives the decoder's error as the cause. Without one, the fault is not the image's.
    const { cause } = error as Error;
    if (!cause || signal.aborted) throw error;
    return explainImage(image.label, image.bytes, reasonOf(cause));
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
  warn: Warn,
): Promise<Map<Drawable, MeshAssets>> {
  const textures = new Map<TexturePlan | undefined, Texture>();
  const faults = await runStage(0.99, [...model.textures], async ([plan, image], { signal }) => {
    const outcome = await decode(engine, plan, image, signal);
    if (typeof outcome === 'string') return outcome;
    textures.set(plan, keep(outcome));
    return undefined;
  });
  for (const fault of faults) if (fault) warn(WARNINGS.lostTexture(fault));

  const materials = new Map<string, Material<object>>();
  function materialFor({ emissiveMap: use }: Look): Material<object> | undefined {
    const emissiveMap = textures.get(use?.plan);
    if (!use || !emissiveMap) return undefined;
    const key = `${emissiveMap.id} ${use.gain}`;
    if (!materials.has(key)) {
      const uniforms = { emissiveMap, gain: use.gain };
      materials.set(key, keep(engine.createMaterial({ name: 'glTF emissive map', fragment: EMISSIVE_MAP, uniforms })));
    }
    return materials.get(key);
  }

  return new Map(
    model.drawables.map((drawable) => [
      drawable,
      {
        geometry: keep(createGeometry(engine, drawable)),
        texture: textures.get(drawable.look.colorMap?.plan),
        material: materialFor(drawable.look),
      },
    ]),
  );
}
