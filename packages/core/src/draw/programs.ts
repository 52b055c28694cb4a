import type { Device, Lazy } from '../gpu/device.ts';
import type { DrawState } from '../gpu/draw-state.ts';
import type { Program } from '../gpu/program.ts';
import type { Materials } from '../material/materials.ts';
import { PRELUDE, SCREEN_VERTEX } from '../shader/common.ts';
import { type Feature, LINEAR_OUTPUT, LIT, TEXTURED } from '../shader/feature.ts';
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

type Variants = Map<MeshPass, Map<number, { program: Program; features: number }>>;
type Cache = Lazy<Variants>;

/**
 * A feature that only fetches or passes on a few numbers stays in a shader once it has been needed. Otherwise each mix
 * of such features that came into view would be compiled, and each would stall a frame.
 */
const isCheap = ({ coverage, shadow, light, atmosphere, output }: Feature): boolean =>
  !(coverage || shadow || light || atmosphere || output);

const showsInShape = ({ place, surface, coverage, ...rest }: Feature): boolean =>
  Boolean(place || surface || coverage) || isCheap(rest);

export function createPrograms(device: Device, materials: Materials, allFeatures: readonly Feature[]): Programs {
  const screenPrograms = device.lazy(() => new WeakMap<ScreenPass, Program>());
  const byMaterial: Cache[] = [];

  const createCache = (): Cache =>
    device.lazy(
      (): Variants => new Map(),
      (passes) => passes.forEach((variants) => variants.forEach(({ program }) => program.destroy())),
    );

  const bitsWhere = (test: (feature: Feature) => boolean): number =>
    allFeatures.reduce((bits, feature, bit) => (test(feature) ? bits | (1 << bit) : bits), 0);
  let masks = { featureCount: 0, cheap: 0, unshaded: 0 };

  materials.registry.onDispose.push((id) => byMaterial[id]?.release());

  return {
    forMeshes(pass, addressing, asked, pageCount, material) {
      if (masks.featureCount !== allFeatures.length) {
        const cheap = bitsWhere(isCheap) & ~(LIT | TEXTURED | LINEAR_OUTPUT);
        masks = { featureCount: allFeatures.length, cheap, unshaded: bitsWhere(showsInShape) & ~LINEAR_OUTPUT };
      }
      const passes = (byMaterial[material] ??= createCache()).get();
      const variants = passes.get(pass) ?? passes.set(pass, new Map()).get(pass)!;
      const needed = pass.unshaded ? asked & masks.unshaded : asked;
      const key = (((needed & ~masks.cheap) >>> 0) * 16 + pageCount) * 4 + addressing;
      const known = variants.get(key);
      if (known && (needed & ~known.features) === 0) return known.program;

      const features = needed | (known?.features ?? 0);
      const variant = { pass, addressing, features, pageCount, recipe: materials.registry.items[material] };
      const program = device.gpu.createProgram(surfaceSource(variant, allFeatures));
      known?.program.destroy();
      variants.set(key, { program, features });
      return program;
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
