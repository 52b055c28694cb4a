// Each fragment works out the air between itself and the eye, and one pass does the same for the background. So nothing
// reads depth, silhouettes get no halo, and every technique orders surfaces as it would without volumes.
//
//     choose.ts           which volumes a view sees
//     ray-shader.ts       where a pixel's ray enters and leaves each
//     sweep-shader.ts     the exact mix, while all are even and unlit
//     grid-passes.ts      otherwise: density and light, sampled in a coarse grid and summed along its columns
//     grid-layout.ts      that grid, and how a fragment reads it
//     surface-shader.ts   what the result does to each kind of surface
//     variant.ts          what a view's shaders are compiled for
//
// In the code, "air" is all that a view's volumes make together, and a "body" is one of them.
import { bakeImage, readOnly, toLinear, useDataTextures } from '@pellucid/core/plugin';
import type { Plugin, View } from '@pellucid/core/plugin';
import { query } from 'bitecs';
import { NO_BODIES } from '../media/body-shader.ts';
import { hasShadows } from '../shadows/lookup-shader.ts';
import { type Choice, createChooser } from './choose.ts';
import { type VolumeComponent, volumeFields } from './component.ts';
import { drawBackground, drawGrid, roomFor } from './drawing.ts';
import { addDrifts } from './drift.ts';
import { bakeNoise } from './noise.ts';
import { airFeature } from './surface-shader.ts';
import { type Sources, blankTextures, createAirUniforms, writeAirUniforms } from './uniforms.ts';
import { Detail, SURFACE_DETAILS, madeOnce } from './variant.ts';

export interface VolumeComponents {
  Volume: VolumeComponent;
}

/** Boxes and spheres of fog, smoke or murk, which the lights and their shadows shine through. */
export const volumes = (): Plugin<VolumeComponents> => (context) => {
  const { engine, scene, renderer, defineComponent } = context;
  const textures = useDataTextures(scene);
  const store = defineComponent({ name: 'Volume', fields: volumeFields(textures.field), needsTransform: true });
  const Volume = readOnly(store.component);
  const toPicture = renderer.isLinear ? toLinear : (srgb: number): number => srgb;
  const sources: Sources = { Volume, textures, drifts: addDrifts(context, store), toPicture };
  const choose = createChooser(context, store.component);
  const choices = new WeakMap<View, Choice>();
  const featureFor = madeOnce((room, details) => scene.declareFeature(airFeature(room, details)));
  const features = ([4, 8] as const).flatMap((room) =>
    [0, Detail.AIR_GRID, SURFACE_DETAILS].map((details) => featureFor(room, details)),
  );
  textures.follow(() => Volume.texture);

  const airNoise = bakeNoise(scene);
  const blank = bakeImage(scene, (oven) => oven.create({ format: 'rgba8', width: 1, height: 1, layers: 1 }));
  Object.assign(renderer.uniforms, { airNoise, airGrid: airNoise }, NO_BODIES, blankTextures(blank));

  function prepare(view: View): Choice {
    if (!choices.has(view)) {
      choices.set(view, { bodies: [], count: 0, total: 0, details: 0 });
      Object.assign(view.uniforms, createAirUniforms());
    }
    const choice = choices.get(view)!;
    choose(view, choice);
    for (const feature of features) feature.setIn(view, false);
    if (choice.total === 0) return choice;
    featureFor(roomFor(choice), choice.details & SURFACE_DETAILS).setIn(view, true);
    writeAirUniforms(view, choice, sources);
    return choice;
  }

  // After the queue stage, in which a view gets its fog.
  engine.addSystem('sort', function chooseVolumes() {
    for (const view of renderer.views) if (store.count > 0 || choices.get(view)?.total) prepare(view);
  });

  renderer.addPass('setup', (painter, view) => {
    const choice = choices.get(view);
    if (choice?.count && choice.details)
      drawGrid(painter, choice, `air ${renderer.views.indexOf(view)}`, hasShadows(view));
  });
  renderer.addPass('cutout', (painter, view) => {
    const choice = choices.get(view);
    if (choice?.count) drawBackground(painter, choice);
  });
  renderer.addRehearsal((painter, view) => {
    const choice = prepare(view);
    const { ShadowMap } = engine.components as { ShadowMap?: object };
    // The shadows may be rehearsed later, and a light may have none in some frames.
    if (choice.details) drawGrid(painter, choice, 'air', false);
    if (choice.details && ShadowMap && query(engine.world, [ShadowMap]).length > 0)
      drawGrid(painter, choice, 'air', true);
    if (choice.total) drawBackground(painter, choice);
  });

  return { components: { Volume: store.component } };
};
