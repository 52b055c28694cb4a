import type { Device, Lazy } from '../gpu/device.ts';
import type { DrawState } from '../gpu/draw-state.ts';
import type { Program, ProgramSource } from '../gpu/program.ts';
import { PACKED_TABLES } from '../gpu/table-glsl.ts';
import { createTablePack } from '../gpu/table-pack.ts';
import type { Uniforms } from '../gpu/uniforms.ts';
import type { Materials } from '../material/materials.ts';
import type { Features } from '../scene/features.ts';
import { FAR_SCREEN_VERTEX, PRELUDE, SCREEN_VERTEX } from '../shader/common.ts';
import { LINEAR_OUTPUT, LIT, TEXTURED, isCheap, showsInShape } from '../shader/feature.ts';
import { writesColor } from '../shader/fragment.ts';
import { type Contents, layOut, surplusOf } from '../shader/layout.ts';
import type { MeshPass } from '../shader/mesh-pass.ts';
import { surfaceSource } from '../shader/surface.ts';
import type { Warn } from '../support/errors.ts';
import { keptInBounds } from './bounds.ts';

/** A fragment shader that covers the scissor rectangle. `HDR` and `LINEAR_OUTPUT` are defined if the picture is so. */
export interface ScreenPass {
  /** What to call it in errors. */
  name: string;
  /** GLSL ES 3.00 with its outputs and its `main`, but without a version or precisions. */
  fragment: string;
  /** By default it neither blends, nor tests or writes depth. */
  state?: Partial<DrawState>;
  /** Puts it at the far plane. Unlike a write to `gl_FragDepth`, that lets a depth test skip hidden pixels unshaded. */
  isFar?: boolean;
  /** @internal How errors tell of a game's own code in it. */
  credit?: Pick<ProgramSource, 'name' | 'quotable'>;
}

/** Many draws at once: those with all of the set `least` and any of `most` as features, and up to `pageCount` samplers. */
export interface DrawRange {
  pass: MeshPass;
  addressing: number;
  material: number;
  least: number;
  most: number;
  pageCount: number;
}

/** A shader that is missing. */
export interface Order {
  source: ProgramSource;
  deliver(program: Program): void;
}

/** Compiles each variant of a shader when it is first needed. A pass is known by its identity. */
export interface Programs {
  /** Whether one shader can hold a set of features. If not, `forMeshes` leaves some out. */
  fits(pass: MeshPass, features: number, pageCount: number, material: number): boolean;
  /** With `uniforms`, a shader that was ordered for a range may stand in. It may have more samplers. */
  forMeshes(
    pass: MeshPass,
    addressing: number,
    features: number,
    pageCount: number,
    material: number,
    uniforms?: (Uniforms | undefined)[],
  ): Program;
  forScreen(pass: ScreenPass): Program;
  forget(pass: ScreenPass): void;
  /** The shaders that these need and lack. One serves a whole range, whose mixes of features are too many to compile. */
  order(ranges: DrawRange[], screenPasses: Iterable<ScreenPass>): Order[];
}

/** Of one material and pass. */
interface Variants {
  readonly byKey: Map<number, { program: Program; features: number }>;
  readonly verdicts: Map<number, boolean>;
  readonly standIns: (DrawRange & { program: Program })[];
}

type Cache = Lazy<Map<MeshPass, Variants>>;

const define = (source: ProgramSource, name: string, isDefined: boolean): ProgramSource =>
  isDefined ? { ...source, fragment: source.fragment.replace('\n', `\n#define ${name}\n`) } : source;

export interface ProgramParts {
  device: Device;
  materials: Materials;
  features: Features;
  warn: Warn;
  isLinear: boolean;
  isHdr(): boolean;
}

export function createPrograms({ device, materials, features, warn, isLinear, isHdr }: ProgramParts): Programs {
  const screenPrograms = device.lazy(() => new WeakMap<ScreenPass, Program>());
  const recipes = materials.registry.items;
  const byMaterial: Cache[] = [];

  const createCache = (): Cache =>
    device.lazy(
      () => new Map<MeshPass, Variants>(),
      (passes) =>
        passes.forEach(({ byKey, standIns }) =>
          [...byKey.values(), ...standIns].forEach(({ program }) => program.destroy()),
        ),
    );

  const dearOf = features.selector(
    ({ feature, bit }) => !isCheap(feature) || (bit & (LIT | TEXTURED | LINEAR_OUTPUT)) > 0,
  );
  const shapeOf = features.selector(({ feature, bit }) => showsInShape(feature) && bit !== LINEAR_OUTPUT);
  const pack = createTablePack(device);

  materials.registry.onDispose.push((id) => byMaterial[id]?.release());

  function variantsOf(pass: MeshPass, material: number): Variants {
    const passes = (byMaterial[material] ??= createCache()).get();
    return passes.get(pass) ?? passes.set(pass, { byKey: new Map(), verdicts: new Map(), standIns: [] }).get(pass)!;
  }

  const shownIn = (pass: MeshPass, set: number): number => (pass.unshaded ? shapeOf(set) : set);

  const holds = (range: DrawRange, addressing: number, least: number, most: number, pageCount: number): boolean =>
    range.addressing === addressing &&
    range.pageCount >= pageCount &&
    features.holds(least, range.least) &&
    features.holds(range.most, most);

  const contentsOf = (pass: MeshPass, set: number, pageCount: number, material: number): Contents => ({
    features: features.membersOf(shownIn(pass, set)),
    pass,
    recipe: recipes[material],
    pageCount,
  });

  function fits(pass: MeshPass, set: number, pageCount: number, material: number): boolean {
    const { verdicts } = variantsOf(pass, material);
    const key = set * 16 + pageCount;
    if (!verdicts.has(key)) verdicts.set(key, layOut(contentsOf(pass, set, pageCount, material)).excess === 0);
    return verdicts.get(key)!;
  }

  function withoutSurplus(contents: Contents): Contents {
    const surplus = surplusOf(contents);
    for (const { label } of surplus) {
      const needs = layOut(contents).problems.join(' and ');
      warn(
        label,
        `Some meshes are drawn without ${label}: their shader would need ${needs}. Give them fewer features.`,
      );
    }
    return { ...contents, features: contents.features.filter((kept) => !surplus.includes(kept)) };
  }

  function screenSource({ name, fragment, isFar, credit }: ScreenPass): ProgramSource {
    const source = {
      name: `the pass '${name}'`,
      vertex: isFar ? FAR_SCREEN_VERTEX : SCREEN_VERTEX,
      fragment: `#version 300 es${PRELUDE}\n${fragment}`,
    };
    return define(define({ ...source, ...credit }, 'HDR', isHdr()), 'LINEAR_OUTPUT', isLinear);
  }

  function meshSource(asked: Contents, addressing: number): ProgramSource {
    const contents = withoutSurplus(asked);
    const layout = layOut(contents);
    for (const { feature } of layout.packsTables ? contents.features : []) {
      for (const [name, table] of Object.entries({ ...feature.vertexTables, ...feature.fragmentTables }))
        Object.assign(features.uniforms, { [PACKED_TABLES]: pack, [`${name}_span`]: pack.spanOf(table) });
    }
    return define(surfaceSource(contents, layout, addressing), 'HDR', isHdr());
  }

  const fitted = (program: Program, pass: MeshPass): Program =>
    isHdr() && writesColor(pass) ? keptInBounds(program) : program;

  function orderRange(range: DrawRange): Order {
    const { standIns } = variantsOf(range.pass, range.material);
    const recipe = recipes[range.material];
    return {
      source: meshSource(contentsOf(range.pass, range.most, range.pageCount, range.material), range.addressing),
      deliver: (program) =>
        recipes[range.material] === recipe
          ? standIns.push({ ...range, program: fitted(program, range.pass) })
          : program.destroy(),
    };
  }

  return {
    fits,

    forMeshes(pass, addressing, asked, pageCount, material, uniforms) {
      const { byKey, standIns } = variantsOf(pass, material);
      const needed = shownIn(pass, asked);
      let key = (dearOf(needed) * 16 + pageCount) * 4 + addressing;
      let set = features.union(needed, byKey.get(key)?.features ?? needed);
      // Where the cheap features that have stayed leave no room, this mix gets a shader of its own.
      if (!fits(pass, set, pageCount, material)) key = -1 - (((set = needed) * 16 + pageCount) * 4 + addressing);
      const known = byKey.get(key);
      if (known?.features === set) return known.program;
      for (const range of standIns) {
        // A feature's uniforms may have gone with its last entity.
        if (uniforms && holds(range, addressing, needed, needed, pageCount) && range.program.isFedBy(uniforms))
          return range.program;
      }

      const source = meshSource(contentsOf(pass, set, pageCount, material), addressing);
      const program = fitted(device.gpu.startProgram(source).finish(), pass);
      known?.program.destroy();
      byKey.set(key, { program, features: set });
      return program;
    },
    forScreen(pass) {
      const programs = screenPrograms.get();
      return programs.get(pass) ?? programs.set(pass, device.gpu.startProgram(screenSource(pass)).finish()).get(pass)!;
    },
    forget(pass) {
      screenPrograms.get().get(pass)?.destroy();
      screenPrograms.get().delete(pass);
    },
    order(ranges, screenPasses) {
      const ordered = new Map<Variants, DrawRange[]>();
      const programs = screenPrograms.get();
      const orders = [...screenPasses]
        .filter((pass) => !programs.has(pass))
        .map((pass): Order => ({
          source: screenSource(pass),
          deliver: (program) => (programs.has(pass) ? program.destroy() : programs.set(pass, program)),
        }));
      for (const range of ranges) {
        const { pass, addressing, pageCount } = range;
        const [least, most] = [shownIn(pass, range.least), shownIn(pass, range.most)];
        const variants = variantsOf(pass, range.material);
        const served = ordered.get(variants) ?? ordered.set(variants, [...variants.standIns]).get(variants)!;
        if (served.some((other) => holds(other, addressing, least, most, pageCount))) continue;
        served.push({ ...range, least, most });
        orders.push(orderRange(served.at(-1)!));
      }
      return orders;
    },
  };
}
