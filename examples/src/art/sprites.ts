// White pictures, for meshes to tint.
import { TURN } from '../kit/motion.ts';
import { createRandom } from '../kit/random.ts';
import { fillGlow, paint } from './paint.ts';

export const glow = (): HTMLCanvasElement =>
  paint(128, 128, (brush) => fillGlow(brush, 0.5, 0.5, 0.5, '#fff', '#fff8', '#ffffff38', '#fff1', '#fff0'));

export const star = (): HTMLCanvasElement =>
  paint(128, 128, (brush) => {
    brush.translate(0.5, 0.5);
    fillGlow(brush, 0, 0, 0.25, '#fff', '#fffa', '#fff2', '#fff0');
    for (let ray = 0; ray < 2; ray++) {
      brush.save();
      brush.scale(ray ? 1 : 0.06, ray ? 0.06 : 1);
      fillGlow(brush, 0, 0, 0.5, '#fff', '#fff0');
      brush.restore();
    }
  });

/** A lumpy cloud. */
export const puff = (seed = 1): HTMLCanvasElement =>
  paint(128, 128, (brush) => {
    const random = createRandom(seed);
    for (let i = 0; i < 60; i++) {
      const [angle, away] = [random(0, TURN), random(0, 0.33)];
      const radius = random(0.06, 0.48 - away);
      fillGlow(brush, 0.5 + Math.cos(angle) * away, 0.5 + Math.sin(angle) * away, radius, '#fff3', '#fff1', '#fff0');
    }
  });

/** A pane with a solid frame and bars, and a streak of reflection. */
export const windowPane = (): HTMLCanvasElement =>
  paint(512, 512, (brush) => {
    const outline = new Path2D('M.04 .97V.36A.46 .33 0 0 1 .96 .36V.97Z');
    brush.fillStyle = '#ffffff80';
    brush.fill(outline);
    brush.save();
    brush.clip(outline);
    brush.fillStyle = '#fff4';
    brush.fill(new Path2D('M0 .75L1 .15V.3L0 .9ZM0 .94L1 .34V.38L0 .98Z'));
    brush.restore();
    brush.strokeStyle = '#b4b4b4';
    brush.lineWidth = 0.018;
    brush.stroke(new Path2D('M.5 .03V.97M.04 .36H.96M.04 .665H.96M.18 .13L.5 .36L.82 .13'));
    brush.lineWidth = 0.05;
    brush.stroke(outline);
  });

export const softDisc = (): HTMLCanvasElement =>
  paint(256, 256, (brush) =>
    fillGlow(brush, 0.5, 0.5, 0.5, '#fff', '#fff', '#fff', '#fffd', '#fff8', '#fff2', '#fff0'),
  );

/** A tongue of fire, leaning to one side. */
export const flame = (): HTMLCanvasElement =>
  paint(128, 128, (brush) => {
    for (let rise = 0; rise < 1; rise += 0.02) {
      const x = 0.5 + 0.09 * rise * Math.sin(rise * 7);
      fillGlow(brush, x, 0.72 - rise * 0.68, 0.2 * (1 - rise) + 0.015, '#fff6', '#fff5', '#fff4', '#fff0');
    }
  });
