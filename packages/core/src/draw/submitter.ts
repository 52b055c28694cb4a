import type { Device } from '../gpu/device.ts';
import { type DrawState, OPAQUE_STATE } from '../gpu/draw-state.ts';
import type { DrawCall } from '../gpu/program.ts';
import type { Uniforms, Uploadable } from '../gpu/uniforms.ts';
import { MAX_PAGES } from '../scene/page-room.ts';
import type { Resources } from '../scene/resources.ts';
import type { OwnScene } from '../scene/scene.ts';
import type { View } from '../scene/view.ts';
import { TEXTURED } from '../shader/feature.ts';
import type { MeshPass } from '../shader/mesh-pass.ts';
import type { Batch, Run } from './batch.ts';
import { createFeeder } from './feeder.ts';
import type { Programs, ScreenPass } from './programs.ts';
import type { Stats } from './stats.ts';

/** Turns batches and screen passes into draw calls. */
export interface Submitter {
  drawBatch(view: View, batch: Batch, pass: MeshPass, uniforms?: Uniforms, state?: Partial<DrawState>): void;
  drawScreen(view: View, pass: ScreenPass, uniforms?: Uniforms): void;
}

export interface SubmitterParts {
  device: Device;
  scene: OwnScene;
  resources: Resources;
  programs: Programs;
  states: readonly DrawState[];
  sharedUniforms: Uniforms;
  stats: Stats;
}

const SCREEN_STATE: Partial<DrawState> = { ...OPAQUE_STATE, depthTest: 'always', depthWrite: false };
const PAGE_NAMES = Array.from({ length: MAX_PAGES }, (_, slot) => `page${slot + 1}`);

/** 1, 4 or all that fit, so that few variants are compiled. */
export const samplersFor = (pageCount: number, room: number): number =>
  Math.min(pageCount <= 1 ? 1 : pageCount <= 4 ? 4 : MAX_PAGES, room);

export function createSubmitter(parts: SubmitterParts): Submitter {
  const { device, scene, resources, programs, states, sharedUniforms, stats } = parts;
  const { geometries, textures, materials } = resources;
  const { features } = scene;
  const boundPages = new Float32Array(MAX_PAGES);
  const runUniforms: Uniforms = { records: scene.drawables.records, pool: geometries.pool.table, boundPages };
  const call: DrawCall = {
    state: { ...OPAQUE_STATE },
    cull: 'none',
    clockwise: false,
    attributes: {},
    elements: null,
    first: 0,
    count: 0,
    instances: 1,
    uniforms: [undefined, runUniforms, undefined, undefined, sharedUniforms],
  };
  /** What `runUniforms` holds for each page, which is quicker to ask by number than by name. */
  const slots: Uploadable[] = [];
  let batchesDrawn = 0;
  const feeder = createFeeder(device, call, stats);

  function fillSlot(slot: number, page: Uploadable, id: number): void {
    if (page !== slots[slot]) runUniforms[PAGE_NAMES[slot]] = slots[slot] = page;
    boundPages[slot] = id;
  }

  /**
   * Mesa's llvmpipe compiles a shader again for each pattern of odd sides among its samplers, so pages are bound in that
   * order: 8 slots then have 165 patterns, not 65,536.
   */
  function setPages({ pages, pageCount }: Run): void {
    let slot = 0;
    for (let oddSides = 4; pageCount > 0 && oddSides--;) {
      for (let i = 0; i < pageCount; i++) {
        const page = textures.pages.all[pages[i]];
        if (page?.oddSides === oddSides) fillSlot(slot++, page, page.id);
      }
    }
    // Every slot is filled, since a shader from a warm-up may have more samplers than this run needs.
    for (; slot < MAX_PAGES; slot++) fillSlot(slot, slots[slot - 1] ?? resources.blank, -1);
  }

  const samplersOf = ({ pageCount, pageRoom }: Run, set: number): number =>
    features.bitsOf(set) & TEXTURED ? samplersFor(pageCount, pageRoom) : 0;

  return {
    drawBatch(view, batch, pass, uniforms, state) {
      const shared = features.withBits(
        view.featureSet,
        view.features | (batch.features & ~features.bitsOf(batch.featureSet)),
      );
      const whole = features.union(features.union(batch.featureSet, batch.featuresLike), shared);
      runUniforms.vertexBits = batch.vertexBits;
      call.uniforms[0] = uniforms;
      call.uniforms[3] = view.uniforms;
      // Materials differ from run to run, but each has programs of its own.
      call.series = ++batchesDrawn;
      let lastState = -1;
      for (let i = 0; i < batch.runCount; i++) {
        const run = batch.runs[i];
        if (run.count === 0) continue;
        const recipe = materials.registry.items[run.material];
        call.uniforms[2] = recipe && materials.uniformsOf(recipe);
        if (run.state !== lastState) Object.assign(call.state, OPAQUE_STATE, states[run.state], pass.state, state);
        lastState = run.state;
        call.cull = run.cull;
        call.clockwise = run.clockwise !== view.isMirrored;
        setPages(run);
        // With the features of the whole batch its runs share a shader, if one can hold them all.
        const set = programs.fits(pass, whole, samplersOf(run, whole), run.material)
          ? whole
          : features.union(run.featureSet, shared);
        const program = programs.forMeshes(
          pass,
          run.addressing,
          set,
          samplersOf(run, set),
          run.material,
          call.uniforms,
        );
        feeder.drawRun(program, batch, run);
      }
    },
    drawScreen(view, pass, uniforms) {
      call.uniforms[0] = uniforms;
      call.uniforms[2] = undefined;
      call.uniforms[3] = view.uniforms;
      Object.assign(call.state, SCREEN_STATE, pass.state);
      call.cull = 'none';
      call.series = undefined;
      feeder.drawScreen(programs.forScreen(pass));
    },
  };
}
