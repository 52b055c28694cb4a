import { type BakedImage, type Scene, bakeImage } from '@pellucid/core/plugin';
import { layOutAtlas, placesOf } from './atlas.ts';
import { LARGEST_HALF, toHalves, uploadPanorama } from './halves.ts';
import { takeLamps } from './lamps.ts';
import { type Panorama, evenOut, withMipmaps } from './panorama.ts';
import { type Ingredients, prefilter } from './prefilter.ts';
import { type Summary, summarise } from './summary.ts';

/** A panorama, made ready to light a scene and to stand behind it. Its images go on the GPU when they are needed. */
export interface Surroundings {
  readonly atlas: BakedImage;
  readonly cells: Float32Array;
  readonly sky: BakedImage;
  /** What the light in those images has been divided by, so that a sun fits in 16 bits. */
  readonly scale: number;
  readonly summary: Summary;
  release(): void;
}

/** With more, the dark parts would lose their digits. A brighter sun is cut off only in the sky and in mirrors. */
const MAX_SCALE = 16;
/** Even the least blur hides what a wider picture would add. */
const BLURRED_WIDTH = 1024;
const SUMMARY_WIDTH = 128;

export function createSurroundings(scene: Scene, panorama: Panorama): Surroundings {
  const mipmaps = withMipmaps(panorama);
  const within = (width: number): Panorama => mipmaps.find((level) => Math.max(level.width, level.height) <= width)!;
  let peak = 0;
  for (let i = 0; i < panorama.light.length; i++) if (panorama.light[i] > peak) peak = panorama.light[i];
  const scale = Math.min(Math.max(peak / LARGEST_HALF, 1), MAX_SCALE);
  const summary = summarise(within(SUMMARY_WIDTH));
  const whole = mipmaps.map((level) => toHalves(level, scale));

  // This changes the mipmap, which is no longer needed as it was.
  const lamps = takeLamps(within(BLURRED_WIDTH));
  const dimmedMipmaps = withMipmaps(within(BLURRED_WIDTH));
  dimmedMipmaps.forEach(evenOut);
  const dimmed = dimmedMipmaps.map((level) => toHalves(level, scale));

  const atlas = layOutAtlas(Math.min(Math.max(Math.ceil(panorama.width * 0.75), 48), 1024));
  return { ...bake(scene, { atlas, whole, dimmed, lamps, scale }), cells: placesOf(atlas), scale, summary };
}

/** Apart, so that the closures hold the halves alone, and not the floats that they were made from. */
function bake(scene: Scene, ingredients: Ingredients): Pick<Surroundings, 'atlas' | 'sky' | 'release'> {
  const atlas = bakeImage(scene, (oven) => prefilter(oven, ingredients));
  const sky = bakeImage(scene, (oven) => uploadPanorama(oven, ingredients.whole));
  return { atlas, sky, release: () => [atlas, sky].forEach((image) => image.release()) };
}
