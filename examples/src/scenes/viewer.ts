/**
 * glTF viewer
 *
 * Drop a .glb, a .gltf with its files, or a folder anywhere on the page, and an .hdr to light it; nothing leaves your
 * device. Lower the opacity to make the whole model transparent, and try each technique on it.
 */
import { animation } from '@pellucid/animation';
import { type CoreComponents, type Engine, cylinder, lines, torus } from '@pellucid/core';
import { type GltfBounds, type GltfInstance, loadGltf } from '@pellucid/gltf';
import { type EnvironmentMap, type PhysicalComponents, physical } from '@pellucid/render-physical';
import { TECHNIQUES, debugViews, shadows, transparency } from '@pellucid/render-transparency';
import { hasComponent } from 'bitecs';
import { snowGlobe } from '../art/snow-globe.ts';
import type { Stage } from '../gallery/stage.ts';
import { createEngine } from '../kit/back-end.ts';
import { receiveFiles } from '../kit/files.ts';
import { orbitCamera } from '../kit/orbit.ts';

const DIAGONAL = 4.6;
const MOST_NAMES = 8;
const TABLE_RADIUS = 2.6;

/** Straight lines show how glass bends them. */
const GRID = `
  void surface(inout Surface s) {
    vec2 at = s.position.xz * 2.5, toLine = abs(fract(at - 0.5) - 0.5) / fwidth(at);
    s.color += 0.12 * max(1.1 - min(toLine.x, toLine.y), 0.0);
  }`;

/** A round top with a steel rim, at y = 0. */
function addTable(engine: Engine<CoreComponents & PhysicalComponents>): number[] {
  const top = engine.createGeometry(cylinder({ radius: TABLE_RADIUS, height: 0.08, segments: 96 }));
  const rim = engine.createGeometry(torus({ radius: TABLE_RADIUS, tube: 0.045, segments: 96 }));
  const material = engine.createMaterial({ name: 'grid', fragment: GRID });
  const Transform = { position: [0, -0.045, 0] };
  return [
    engine.spawn({ Transform, Mesh: { geometry: top, material, color: [0.3, 0.36, 0.48] }, Physical: {} }),
    engine.spawn({
      Transform: { ...Transform, rotation: [Math.SQRT1_2, 0, 0, Math.SQRT1_2] },
      Mesh: { geometry: rim, color: [0.85, 0.85, 0.87] },
      Physical: { metalness: 1, roughness: 0.25 },
    }),
  ];
}

/** Stands a model on the middle of the table, at a size that suits it. */
function fit({ min, max }: GltfBounds): { position: number[]; scale: number } {
  const scale = DIAGONAL / (Math.hypot(max[0] - min[0], max[1] - min[1], max[2] - min[2]) || 1);
  return { position: [(min[0] + max[0]) / 2, min[1], (min[2] + max[2]) / 2].map((at) => -at * scale), scale };
}

function describe(files: File[], { names }: GltfInstance, warnings: readonly string[]): string {
  const { name } = files.find((file) => /\.gl(tf|b)$/i.test(file.name)) ?? files[0];
  const nodes = [...new Set(names.values())];
  const listed = [...nodes.slice(0, MOST_NAMES), ...(nodes.length > MOST_NAMES ? ['…'] : [])].join(', ');
  return [listed ? `${name}: ${listed}` : name, ...warnings.map((warning) => `⚠ ${warning}`)].join('\n');
}

export default async function (stage: Stage): Promise<void> {
  const engine = (await createEngine({ canvas: stage.canvas, linearBlending: true, hdr: true }))
    .use(transparency({ technique: 'exact' }))
    .use(physical())
    .use(shadows())
    .use(animation())
    .use(lines())
    .use(debugViews());
  const table = addTable(engine);
  const sky = engine.spawn({ Environment: { background: true } });
  // It stands where the generated studio has its key light, and casts that light's shadow.
  const sun = engine.spawn({ Transform: { position: [-5, 7, 6], lookAt: [0, 0, 0] }, Light: {}, ShadowMap: {} });
  const orbit = orbitCamera(engine, stage.canvas, { distance: 6.4, pitch: 0.2, minPitch: -1.5 });
  const { Transparency, Mesh, Light, InverseSquare, Transmission } = engine.components;
  const settings = { opacity: 1, backFaces: false, table: true };
  const lighting = { curve: 'neutral' as const, exposure: 1, bloom: 0.2, environment: 0.8, blur: 0.5, sun: 0.4 };
  let shown: { restyle(): void; dispose(): void } | undefined;
  let skyMap: EnvironmentMap | undefined;
  const loading: Record<string, AbortController> = {};

  function relight(): void {
    const { curve, exposure, bloom, environment, blur } = lighting;
    engine.set(orbit.camera, { ToneMapping: { curve, exposure }, Bloom: bloom > 0 ? { strength: bloom } : null });
    engine.set(sky, { Environment: { map: skyMap, intensity: environment, blur } });
    engine.set(sun, { Light: { intensity: lighting.sun }, ShadowMap: lighting.sun > 0 ? {} : null });
  }

  /** Makes the function that lays the settings over a mesh's look as authored. */
  function restylerOf(entity: number): () => void {
    const wasOpaque = !hasComponent(engine.world, entity, Transparency);
    const { mode, opacity } = wasOpaque
      ? { mode: 0, opacity: 1 }
      : { mode: Transparency.mode[entity], opacity: Transparency.opacity[entity] };
    const doubleSided = Mesh.doubleSided[entity] === 1;
    return () => {
      const isAsAuthored = settings.opacity === 1;
      engine.set(entity, {
        Mesh: { doubleSided: doubleSided || settings.backFaces },
        Transparency: isAsAuthored && wasOpaque ? null : { mode: 'blend', opacity: opacity * settings.opacity },
      });
      if (isAsAuthored && !wasOpaque) Transparency.mode[entity] = mode;
    };
  }

  /** How far a light reaches, and how soon glass absorbs, are in world units: they do not grow with their model. */
  function scaleDistances({ lights, meshes }: GltfInstance, scale: number): void {
    for (const light of lights.filter((entity) => hasComponent(engine.world, entity, InverseSquare))) {
      Light.range[light] *= scale;
      Light.intensity[light] *= scale ** 2;
    }
    for (const glass of meshes.filter((entity) => hasComponent(engine.world, entity, Transmission))) {
      Transmission.attenuationDistance[glass] *= scale;
    }
  }

  async function openModel(files: File[], signal: AbortSignal): Promise<void> {
    const onProgress = (fraction: number): void => stage.say(`Loading… ${Math.round(fraction * 100)}%`);
    const model = await loadGltf(engine, files, { signal, onProgress });
    const placement = fit(model.bounds);
    const instance = model.spawn({ Transform: placement });
    if (model.clips.length > 0) engine.play(instance.root, model.clips[0]);
    scaleDistances(instance, placement.scale);
    const restylers = instance.meshes.map(restylerOf);
    shown?.dispose();
    shown = { restyle: () => restylers.forEach((restyle) => restyle()), dispose: model.dispose };
    shown.restyle();
    orbit.target = [0, ((model.bounds.max[1] - model.bounds.min[1]) * placement.scale) / 2, 0];
    stage.say(describe(files, instance, model.warnings));
  }

  async function openSky([file]: File[], signal: AbortSignal): Promise<void> {
    const map = await engine.loadEnvironment(file, { signal });
    skyMap?.dispose();
    skyMap = map;
    Object.assign(lighting, { environment: 1, blur: 0, sun: 0 });
    relight();
  }

  // Names in messages come from the user's files. `stage.say` shows them as text, never as markup.
  async function open(files: File[]): Promise<void> {
    const isSky = ({ name }: File): boolean => /\.hdr$/i.test(name);
    async function attempt(kind: string, own: File[], load: typeof openModel): Promise<void> {
      if (own.length === 0) return;
      loading[kind]?.abort();
      const { signal } = (loading[kind] = new AbortController());
      await load(own, signal).catch((error: Error) => signal.aborted || stage.say(error.message, 'error'));
    }
    const others = files.filter((file) => !isSky(file));
    await attempt('model', others, openModel);
    await attempt('sky', files.filter(isSky), openSky);
  }

  stage.gui.add({ choose: receiveFiles(open) }, 'choose').name('Open files…');
  stage.gui.add(engine.transparency, 'technique', stage.techniques(TECHNIQUES));
  stage.gui.add(settings, 'opacity', 0, 1);
  stage.gui.add(settings, 'backFaces').name('all back faces');
  stage.gui.add(settings, 'table').onChange((visible: boolean) => {
    for (const part of table) engine.set(part, { Mesh: { visible } });
  });
  stage.gui.add(engine, 'debugView', ['none', 'overdraw', 'queue', 'order']).name('debug view');
  const folder = stage.gui.addFolder('Light').close().onChange(relight);
  folder.add(lighting, 'curve', ['neutral', 'aces', 'agx']).name('tone mapping');
  folder.add(lighting, 'exposure', 0.1, 4);
  folder.add(lighting, 'bloom', 0, 1);
  folder.add(lighting, 'environment', 0, 2).listen();
  folder.add(lighting, 'blur', 0, 1).listen();
  folder.add(lighting, 'sun', 0, 2).listen();
  stage.gui.onChange(() => shown?.restyle());
  stage.report(() => ({ blended: engine.transparency.stats.transparent }));
  relight();
  stage.run(engine);
  await open(snowGlobe());
}
