import { type SkyLight, fromLinear } from '@pellucid/core/plugin';
import { type Panorama, directionOf, shareOf } from './panorama.ts';

/** The ambient light and the one directional light that come nearest to a panorama, in linear light. */
export interface Summary {
  ambient: number[];
  color: number[];
  toward: number[];
}

/** They are given the same mean as the panorama, and the same first moment. */
export function summarise(panorama: Panorama): Summary {
  const { width, height, light } = panorama;
  const means = [0, 0, 0];
  const moments = means.map(() => [0, 0, 0]);
  const direction = [0, 0, 0];
  for (let texel = 0; texel < width * height; texel++) {
    const y = Math.floor(texel / width);
    directionOf(panorama, texel % width, y, direction);
    for (let channel = 0; channel < 3; channel++) {
      const power = light[texel * 3 + channel] * shareOf(panorama, y);
      means[channel] += power;
      // A picture only a few texels wide is a colour more than a place.
      for (let k = 0; width >= 4 && k < 3; k++) moments[channel][k] += power * direction[k];
    }
  }
  const sum = direction.map((_, k) => moments[0][k] + moments[1][k] + moments[2][k]);
  const length = Math.hypot(...sum);
  const toward = length > 0 ? sum.map((part) => part / length) : [0, 1, 0];
  const leans = moments.map((moment) =>
    Math.max(
      moment.reduce((along, part, k) => along + part * toward[k], 0),
      0,
    ),
  );
  return {
    ambient: means.map((mean, k) => Math.max(mean - leans[k], 0)),
    color: leans.map((lean) => lean * 4),
    toward,
  };
}

/** Blinn-Phong adds its lights in sRGB, so the two are fitted to the darkest side and to the brightest. */
export function skyLightOf(
  { ambient, color, toward: [x, y, z] }: Summary,
  cos: number,
  sin: number,
  intensity: number,
): SkyLight {
  const darkest = ambient.map((light) => fromLinear(light * intensity));
  return {
    ambient: darkest,
    color: color.map((light, k) => fromLinear((ambient[k] + light) * intensity) - darkest[k]),
    toward: [cos * x + sin * z, y, cos * z - sin * x],
  };
}
