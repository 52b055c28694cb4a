// An engine with every plugin.
import { animation } from '@pellucid/animation';
import { billboardGroups, createEngine, lines } from '@pellucid/core';
import { particles } from '@pellucid/particles';
import { physical } from '@pellucid/render-physical';
import { shadows, transparency } from '@pellucid/render-transparency';
import { onTestFinished, vi } from 'vitest';
import { TECHNIQUES, createCanvas, readPicture } from '../stage.ts';

export const SIZE = 48;

/** Each eight seeds in a row have all the combinations. */
export const pictureOptionsOf = (seed) => ({
  antialias: (seed & 1) > 0,
  linearBlending: (seed & 2) > 0,
  hdr: ((seed ^ (seed >> 1) ^ (seed >> 2)) & 1) > 0,
});

/** Each four seeds in a row have all the techniques, and the next four pair them with other options. */
export const techniquesOf = (seed) => [0, 1].map((i) => TECHNIQUES[(seed * 2 + i + (seed >> 2)) % TECHNIQUES.length]);

export function createRig(options) {
  // Random scenes are full of what deserves a warning, such as a skin that has lost its joints.
  vi.spyOn(console, 'warn').mockImplementation(() => {});
  const canvas = createCanvas(SIZE);
  const engine = createEngine({ canvas, clearColor: [0.2, 0.25, 0.3, 1], ...options });
  for (const plugin of [transparency, shadows, physical, animation, particles, lines, billboardGroups])
    engine.use(plugin());
  onTestFinished(() => engine.dispose());
  return {
    engine,
    canvas,
    draw() {
      engine.step(0);
      return readPicture(canvas);
    },
  };
}
