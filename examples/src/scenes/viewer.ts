/**
 * glTF viewer
 *
 * Drop a .glb, a .gltf with its files, or a folder anywhere on the page; nothing leaves your device. Lower the opacity
 * to make the whole model transparent, and try each technique on it.
 */
import { createEngine } from '@pellucid/core';
import { type GltfBounds, type GltfInstance, loadGltf } from '@pellucid/gltf';
import { TECHNIQUES, debugViews, shadows, transparency } from '@pellucid/render-transparency';
import { hasComponent } from 'bitecs';
import { snowGlobe } from '../art/snow-globe.ts';
import type { Stage } from '../gallery/stage.ts';
import { receiveFiles } from '../kit/files.ts';
import { orbitCamera } from '../kit/orbit.ts';
import { addStudio } from '../kit/studio.ts';

const DIAGONAL = 4.6;
const MOST_NAMES = 8;

/** Stands a model on the middle of the floor, at a size that suits the studio. */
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
  const engine = createEngine({ canvas: stage.canvas })
    .use(transparency({ technique: 'exact' }))
    .use(shadows())
    .use(debugViews());
  const { floor } = addStudio(engine, 'noon');
  const orbit = orbitCamera(engine, stage.canvas, { distance: 6.4, pitch: 0.15, minPitch: -1.5 });
  const { Transparency, Mesh } = engine.components;
  const settings = { opacity: 1, backFaces: false, floor: true };
  let shown: { restyle(): void; dispose(): void } | undefined;
  let loading: AbortController | undefined;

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

  // Names in messages come from the user's files. `stage.say` shows them as text, never as markup.
  async function open(files: File[]): Promise<void> {
    loading?.abort();
    const { signal } = (loading = new AbortController());
    try {
      const onProgress = (fraction: number): void => stage.say(`Loading… ${Math.round(fraction * 100)}%`);
      const model = await loadGltf(engine, files, { signal, onProgress });
      const placement = fit(model.bounds);
      const instance = model.spawn({ Transform: placement });
      const restylers = instance.meshes.map(restylerOf);
      shown?.dispose();
      shown = { restyle: () => restylers.forEach((restyle) => restyle()), dispose: model.dispose };
      shown.restyle();
      orbit.target = [0, ((model.bounds.max[1] - model.bounds.min[1]) * placement.scale) / 2, 0];
      stage.say(describe(files, instance, model.warnings));
    } catch (error) {
      if (!signal.aborted) stage.say((error as Error).message, 'error');
    }
  }

  stage.gui.add({ choose: receiveFiles(open) }, 'choose').name('Open files…');
  stage.gui.add(engine.transparency, 'technique', TECHNIQUES);
  stage.gui.add(settings, 'opacity', 0, 1);
  stage.gui.add(settings, 'backFaces').name('all back faces');
  stage.gui.add(settings, 'floor').onChange((visible: boolean) => engine.set(floor, { Mesh: { visible } }));
  stage.gui.add(engine, 'debugView', ['none', 'overdraw', 'queue', 'order']).name('debug view');
  stage.gui.onChange(() => shown?.restyle());
  stage.report(() => ({ blended: engine.transparency.stats.transparent }));
  stage.run(engine);
  await open(snowGlobe());
}
