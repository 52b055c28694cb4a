import type { Cameras } from '../camera/cameras.ts';
import { cull } from '../camera/cull.ts';
import type { InnerViewSource } from '../camera/inner-views.ts';
import type { Device } from '../gpu/device.ts';
import { type DrawState, OPAQUE_STATE } from '../gpu/draw-state.ts';
import type { Uniforms } from '../gpu/uniforms.ts';
import type { Resources } from '../scene/resources.ts';
import type { OwnScene } from '../scene/scene.ts';
import type { View } from '../scene/view.ts';
import { type Feature, LINEAR_OUTPUT, LIT, TEXTURED } from '../shader/feature.ts';
import { COLOR_PASS } from '../shader/mesh-pass.ts';
import { Addressing } from '../shader/vertex.ts';
import { type Warn, checkChoice } from '../support/errors.ts';
import { createBatches } from './batches.ts';
import { createDestinations } from './destinations.ts';
import { type Grouper, createGrouper } from './grouping.ts';
import { type Painter, createPainter } from './painter.ts';
import { PHASES, type Pass, type PassEntry, type Phase, type StepDown, runPasses } from './passes.ts';
import { type Programs, createPrograms } from './programs.ts';
import { createScratch } from './scratch.ts';
import type { Stats } from './stats.ts';
import { createSubmitter } from './submitter.ts';

export interface Renderer extends Grouper {
  /** This frame's cameras, in the order in which they draw, each after its inner views. */
  readonly views: readonly View[];
  /** What `Drawables.states` points into. The first is the opaque state; plugins append theirs. */
  readonly states: DrawState[];
  /**
   * Given to every shader. `pageShare` is how much of what the picture's alpha leaves open is the page. The rest is a
   * colour that the picture holds without covering, as it holds the clear colour under tone mapping.
   */
  readonly uniforms: Uniforms;
  /** Whether pictures hold 16-bit floats: `hdr` was asked for, and the device can. Fragment shaders then have `HDR` defined. */
  isHdr(): boolean;
  /** Whether pictures hold linear light. Fragment shaders then have `LINEAR_OUTPUT` defined. */
  readonly isLinear: boolean;
  /** Returns the function that removes the pass. */
  addPass(phase: Phase, pass: Pass, stepDown?: StepDown): () => void;
  /**
   * Takes part in `engine.warmUp()`, which runs `rehearsal` for each camera. Its view sees every mesh, and its painter
   * draws nothing: the shaders of each `draw` and `fill` are compiled, for any choice of the batch's meshes. Returns
   * the function that removes it.
   */
  addRehearsal(rehearsal: Pass): () => void;
  /**
   * `scene.declareFeature`, but it returns a bit for `Drawables.features`, `View.features` or `Batch.features`. There are
   * 26 of those. Further features share one more, and so are switched on together.
   */
  addFeature(feature: Feature): number;
  addInnerViews(source: InnerViewSource): void;
  /** Brings a view's `visible` up to date. */
  cull(view: View): void;
  /** The longest side that an image can have on this device. */
  maxImageSize(): number;
  /** Culls for a view that is no camera's, and runs a pass in it. The pass must set a target. Undefined if the context is lost. */
  paintAside<Result>(view: View, pass: (painter: Painter) => Result, stepDown?: StepDown): Result | undefined;
}

export interface OwnRenderer extends Renderer {
  checkMaterial(id: number): void;
  readonly rehearsals: Set<Pass>;
  /** Whether the stages are being run for a rehearsal, which no picture follows. */
  isRehearsing: boolean;
  readonly programs: Programs;
  /** Run after the other systems of the draw stage. */
  drawCameras(): void;
}

export interface PictureSettings {
  readonly clearColor: number[];
  readonly antialias: boolean;
  readonly linearBlending: boolean;
  readonly hdr: boolean;
  /** Gives the handle of a host's depth texture. */
  readonly depthTexture?: (() => object | null | undefined) | undefined;
}

export interface RendererParts {
  device: Device;
  scene: OwnScene;
  cameras: Cameras;
  resources: Resources;
  settings: PictureSettings;
  stats: Stats;
  warn: Warn;
}

export function createRenderer({
  device,
  scene,
  cameras,
  resources,
  settings,
  stats,
  warn,
}: RendererParts): OwnRenderer {
  const states = [OPAQUE_STATE];
  const { features } = scene;
  const uniforms = Object.assign(features.uniforms, { time: 0, boundAlpha: -1, pageShare: 1 });
  let passes: PassEntry[] = [];
  const rehearsals = new Set<Pass>();

  const isHdr = (): boolean => settings.hdr && device.use((gpu) => gpu.floatSamples().length > 0) !== false;
  const programs = createPrograms({
    device,
    materials: resources.materials,
    features,
    warn,
    isLinear: settings.linearBlending,
    isHdr,
  });
  const submitter = createSubmitter({ device, scene, resources, programs, states, sharedUniforms: uniforms, stats });
  const batches = createBatches(device, scene, resources.geometries);
  const scratch = createScratch(device);
  const painter = createPainter({
    device,
    batches,
    submitter,
    scratch,
    hostDepth: settings.depthTexture,
    redrawSolids,
  });
  const destinations = createDestinations({
    ...settings,
    device,
    painter,
    scratch,
    warn,
    isHdr,
    textures: resources.textures,
  });

  function redrawSolids(): void {
    for (const { phase, pass } of passes) if (phase === 'opaque' || phase === 'cutout') pass(painter, painter.view);
  }

  function drawCameras(): void {
    if (settings.linearBlending) for (const view of cameras.allViews) view.features |= LINEAR_OUTPUT;
    for (const view of cameras.allViews) scene.pageRoom.noteView(features.withBits(view.featureSet, view.features));
    if (settings.hdr && !isHdr())
      warn('hdr', 'hdr needs EXT_color_buffer_float or EXT_color_buffer_half_float, so here the picture has 8 bits.');
    try {
      runPasses({ device, painter, scratch, destinations }, cameras.views, passes);
    } finally {
      batches.endFrame();
      scratch.endFrame();
    }
  }

  return {
    views: cameras.allViews,
    states,
    uniforms,
    isHdr,
    isLinear: settings.linearBlending,
    addPass(phase, pass, stepDown) {
      checkChoice("A pass's phase", phase, PHASES);
      const entry = { phase, pass, stepDown };
      passes = [...passes, entry].sort((a, b) => PHASES.indexOf(a.phase) - PHASES.indexOf(b.phase));
      return () => void (passes = passes.filter((other) => other !== entry));
    },
    rehearsals,
    isRehearsing: false,
    programs,
    addRehearsal(rehearsal) {
      rehearsals.add(rehearsal);
      return () => void rehearsals.delete(rehearsal);
    },
    addFeature(feature) {
      const bit = features.takeBit();
      features.declare(feature, bit);
      return bit;
    },
    addInnerViews: (source) => void cameras.innerSources.push(source),
    cull: (view) => cull(scene, view),
    ...createGrouper(scene),
    maxImageSize: () => device.use(({ limits }) => limits.textureSize) ?? Infinity,
    paintAside(view, pass, stepDown) {
      cull(scene, view);
      const paint = (): ReturnType<typeof pass> => {
        painter.begin(view);
        return pass(painter);
      };
      return device.use(() => scratch.attempt(paint, () => stepDown?.(view)));
    },
    checkMaterial: (id) =>
      void device.use(() =>
        programs.forMeshes(COLOR_PASS, Addressing.merged, features.withBits(0, LIT | TEXTURED), 1, id),
      ),
    drawCameras: () => device.use(drawCameras),
  };
}
