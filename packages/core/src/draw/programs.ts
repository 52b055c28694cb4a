import type { Device, Lazy } from '../gpu/device.ts';
import type { DrawState } from '../gpu/draw-state.ts';
import type { Program } from '../gpu/program.ts';
import type { Materials } from '../material/materials.ts';
import { PRELUDE, SCREEN_VERTEX } from '../shader/common.ts';
import { type Feature, LINEAR_OUTPUT } from '../shader/feature.ts';
import { type MeshPass, surfaceSource } from '../shader/surface.ts';

/** A fragment shader that covers the scissor rectangle. */
export interface ScreenPass {
  /** What to call it in errors. */
  name: string;
  /** GLSL ES 3.00 with its outputs and its `main`, but without a version or precisions. */
  fragment: string;
  /** By default it neither blends, nor tests or writes depth. */
  state?: Partial<DrawState>;
}

/** Compiles each variant of a shader when it is first needed. A pass is known by its identity. */
export interface Programs {
  forMeshes(pass: MeshPass, addressing: number, features: number, pageCount: number, material: number): Program;
  forScreen(pass: ScreenPass): Program;
}

type Cache = Lazy<Map<MeshPass, Map<number, Program>>>;

export function createPrograms(device: Device, materials: Materials, allFeatures: readonly Feature[]): Programs {
  const screenPrograms = device.lazy(() => new WeakMap<ScreenPass, Program>());
  const byMaterial = new Map<number, Cache>();

  const cacheFor = (): Cache =>
    device.lazy(
      () => new Map<MeshPass, Map<number, Program>>(),
      (passes) => passes.forEach((variants) => variants.forEach((program) => program.destroy())),
    );

  materials.registry.onDispose.push((id) => byMaterial.get(id)?.release());

  /** Drops the features that cannot show in a pass without colour, so that fewer variants are compiled. */
  function withoutShading(features: number): number {
    let kept = features & ~LINEAR_OUTPUT;
    for (let bit = 0; bit < allFeatures.length; bit++) {
      const { shadow, light, atmosphere, output, place, surface, coverage } = allFeatures[bit];
      if ((shadow || light || atmosphere || output) && !(place || surface || coverage)) kept &= ~(1 << bit);
    }
    return kept;
  }

  return {
    forMeshes(pass, addressing, askedFeatures, pageCount, material) {
      if (!byMaterial.has(material)) byMaterial.set(material, cacheFor());
      const passes = byMaterial.get(material)!.get();
      if (!passes.has(pass)) passes.set(pass, new Map());
      const variants = passes.get(pass)!;
      const features = pass.unshaded ? withoutShading(askedFeatures) : askedFeatures;
      const key = ((features >>> 0) * 16 + pageCount) * 4 + addressing;
      if (!variants.has(key)) {
        const variant = { pass, addressing, features, pageCount, recipe: materials.registry.items[material] };
        variants.set(key, device.gpu.createProgram(surfaceSource(variant, allFeatures)));
      }
      return variants.get(key)!;
    },
    forScreen(pass) {
      const programs = screenPrograms.get();
      if (!programs.has(pass)) {
        const fragment = `#version 300 es${PRELUDE}\n${pass.fragment}`;
        programs.set(
          pass,
          device.gpu.createProgram({ name: `the pass '${pass.name}'`, vertex: SCREEN_VERTEX, fragment }),
        );
      }
      return programs.get(pass)!;
    },
  };
}
