import { cylinder, sphere, torus } from '@pellucid/core';
import { rgb } from '../kit/color.ts';
import { angles, onCircle } from '../kit/motion.ts';
import { createRandom } from '../kit/random.ts';
import type { ShadowedEngine } from '../kit/shadowed-engine.ts';
import { addSky } from '../kit/sky.ts';
import { fillGlow, paint } from './paint.ts';

const DUSK = rgb('#3a2f66');
const STONE = rgb('#8f8aa6');

/** Four frames of a star whose rays swell and shrink. */
export const twinkles = (): HTMLCanvasElement =>
  paint(128, 128, (brush) => {
    [1, 0.65, 0.3, 0.65].forEach((reach, frame) => {
      for (const [width, height] of [
        [0.35, 0.35],
        [reach, 0.09],
        [0.09, reach],
      ]) {
        brush.save();
        brush.translate(0.25 + (frame % 2) / 2, 0.25 + (frame >> 1) / 2);
        brush.scale(width, height);
        fillGlow(brush, 0, 0, 0.24, '#fff', '#fff8', '#fff0');
        brush.restore();
      }
    });
  });

/** Bright along its middle, and clear at its sides. */
export const streak = (): HTMLCanvasElement =>
  paint(2, 32, (brush) => {
    const gradient = brush.createLinearGradient(0, 0, 0, 1);
    ['#fff0', '#fffa', '#fff', '#fffa', '#fff0'].forEach((color, i) => gradient.addColorStop(i / 4, color));
    brush.fillStyle = gradient;
    brush.fillRect(0, 0, 1, 1);
  });

/** A fountain's basin on a square at dusk, with hills around it. */
export function buildSquare(engine: ShadowedEngine): void {
  addSky(engine, { horizon: DUSK, zenith: rgb('#070a24'), stars: 1 });
  engine.spawn({ Fog: { color: DUSK, start: 12, density: 0.012 } });
  engine.spawn({ Light: { type: 'ambient', color: rgb('#2c2c55') } });
  engine.spawn({ Transform: { position: [0, 2.6, 0] }, Light: { type: 'point', color: rgb('#9fd4ff'), range: 11 } });

  const drum = engine.createGeometry(cylinder({ radius: 1, height: 1, segments: 40 }));
  for (const [radius, top, color] of [
    [300, -0.24, rgb('#30304a')],
    [4.1, -0.12, STONE],
    [3.5, 0, STONE],
    [2.8, 0.16, rgb('#1c6f9c')],
    [0.45, 0.4, STONE],
    [0.2, 0.7, STONE],
  ] as const) {
    engine.spawn({
      Transform: { position: [0, top - 0.5, 0], scale: [radius, 1, radius] },
      Mesh: { geometry: drum, color },
    });
  }
  engine.spawn({
    Transform: { position: [0, 0.15, 0], rotation: angles(90) },
    Mesh: { geometry: engine.createGeometry(torus({ radius: 2.9, tube: 0.18 })), color: STONE },
  });

  const random = createRandom(2);
  const hill = engine.createGeometry(sphere({ radius: 1, segments: 20 }));
  for (let i = 0; i < 18; i++) {
    engine.spawn({
      Transform: { position: onCircle(i / 18, random(60, 90), -2), scale: [24, random(4, 9), 24] },
      Mesh: { geometry: hill, color: rgb('#0c0c22'), unlit: true },
    });
  }
}
