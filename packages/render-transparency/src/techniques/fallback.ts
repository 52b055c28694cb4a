import type { PluginContext, View } from '@pellucid/core/plugin';
import type { Technique } from './contract.ts';
import { sortedTechnique } from './sorted/sorted.ts';

/** Puts 'sorted', which needs no images, in the place of a technique for whose images the GPU has no memory. */
export interface Fallback {
  /** The technique that a camera draws with. */
  techniqueOf(camera: number): Technique;
  /** Returns false if the camera has nothing to give up. */
  stepDown(view: View): boolean;
}

/** A camera gets another chance once its picture has shrunk to this share of the pixels at which it failed. */
const SECOND_CHANCE = 0.6;

export function createFallback({ renderer, warn }: PluginContext, askedOf: (camera: number) => Technique): Fallback {
  /** By technique: the pixels of the picture that it failed on. Any camera with as many would fail too. */
  const failedAt = new Map<Technique, number>();

  function techniqueOf(camera: number): Technique {
    const asked = askedOf(camera);
    const view = failedAt.has(asked) && renderer.views.find((each) => each.camera === camera);
    return view && view.width * view.height > failedAt.get(asked)! * SECOND_CHANCE ? sortedTechnique : asked;
  }

  return {
    techniqueOf,
    stepDown({ camera, width, height }) {
      const technique = techniqueOf(camera);
      if (technique === sortedTechnique) return false;
      failedAt.set(technique, width * height);
      warn(
        `${technique.name} memory`,
        `The GPU has no memory for the technique '${technique.name}' at ${width}×${height}, so 'sorted' stands in. ` +
          'Lower maxPixelRatio, or use a smaller canvas or another technique.',
      );
      return true;
    },
  };
}
