import { type Treatment, mipChain } from '@pellucid/core/plugin';
import { premultipliedLevel } from '../blending/premultiply.ts';
import { bleed } from './bleed.ts';
import { alphaRangeOf, filteredThresholds, fractionsBelow, matchAlphas, shrinkRange } from './coverage.ts';

/**
 * A cutout shows a texel's straight colour however low its alpha, which 8 premultiplied bits cannot keep. Its notes
 * give, for each cutoff from 0 to 255, the threshold to use where the texture is shrunk.
 */
export const forCutouts: Treatment<Float32Array> = (texels) => {
  const averages = mipChain(premultipliedLevel(texels));
  const levels = bleed(averages);
  if (!texels.mipmaps) return { levels: [levels[0].data], premultiplied: false };
  const below = fractionsBelow(levels[0]);
  let range = alphaRangeOf(levels[0]);
  for (let i = 1; i < levels.length; i++) {
    range = shrinkRange(range, levels[i]);
    matchAlphas(levels[i], averages[i], below, range);
  }
  return { levels: levels.map(({ data }) => data), premultiplied: false, notes: filteredThresholds(levels, below) };
};
