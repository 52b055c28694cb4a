// A garden for bubbles to mirror, and the swirls of their film.
import type { TextureSource } from '@pellucid/core';
import { mix, ramp } from '../kit/color.ts';
import { TURN } from '../kit/motion.ts';
import { createRandom } from '../kit/random.ts';
import { type Surroundings, ease, plus, skyline, toward } from './panorama.ts';

// prettier-ignore
const SKY = [[5, 3.4, 2], [4.2, 3.8, 3.6], [2.6, 3.2, 4.2], [1.6, 2.2, 3.4]];
// prettier-ignore
const LEAVES = [[0.016, 0.028, 0.04], [0.024, 0.056, 0.056], [0.07, 0.13, 0.06]];

/** Dark trees, far out of focus, under a bright sky: a film reflects little, and shows best against the dark. */
export function garden(): Surroundings {
  const random = createRandom(4);
  const glints = Array.from({ length: 420 }, () => ({
    around: random(-Math.PI, Math.PI),
    up: random(-0.3, 0.5),
    radius: random(0.018, 0.04),
    color: mix([1, 0.55, 0.14], [0.45, 0.7, 0.2], random()),
    strength: 0.02 + 0.3 * random() ** 4,
  }));
  let row = { up: NaN, glints };

  return (around, up) => {
    if (up !== row.up) row = { up, glints: glints.filter((glint) => Math.abs(glint.up - up) < glint.radius) };
    const shade = skyline(around + Math.sin(up * 9) * 0.1, 6) * Math.sin(up * 7 + Math.sin(around * 5) * 2);
    let light = ramp(LEAVES, 0.4 + shade * 0.45);
    light = plus(light, [1, 0.5, 0.1], Math.exp(-Math.hypot(around - 0.6, up - 0.4) * 6));
    light = plus(light, [1.2, 1.2, 0.6], ease(-0.4, -1.1, up));
    light = plus(light, [3, 2.6, 2.2], ease(0.5, 0, Math.abs(Math.abs(around) - 1.25)) ** 2);
    for (const { radius, color, strength, ...at } of row.glints) {
      if (Math.abs(at.around - around) > radius * 1.2) continue;
      const away = Math.hypot((at.around - around) * Math.cos(up), at.up - up);
      light = plus(light, color, strength * ease(radius, radius - 0.01, away));
    }
    const treetops = 0.42 + 0.12 * Math.cos(around) + 0.1 * skyline(around, 2);
    light = mix(light, ramp(SKY, up / 1.5), ease(-0.1, 0.45, up - treetops) ** 2);
    return plus(light, [90, 80, 65], ease(0.1, 0.05, Math.hypot(around + 2.2, up - 0.5)));
  };
}

/** A thickness map for a sphere. The film drains downward, and eddies stir it. */
export function swirls(): TextureSource {
  const [width, height] = [256, 128];
  const data = new Uint8Array(width * height * 4);
  for (let texel = 0; texel < width * height; texel++) {
    let [x, y, z] = toward(((texel % width) / width) * TURN, (0.5 - Math.floor(texel / width) / height) * Math.PI);
    for (let size = 2; size < 12; size *= 1.6) {
      x += (Math.sin(y * size * 1.4 + size) * 0.8) / size;
      y += (Math.sin(z * size + x * size) * 0.5) / size;
      z += (Math.sin(x * size + 2) * 0.8) / size;
    }
    data.fill(128 - y * 85, texel * 4, texel * 4 + 3);
    data[texel * 4 + 3] = 255;
  }
  return { width, height, data };
}
