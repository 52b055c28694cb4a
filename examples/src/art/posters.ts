import { createRandom } from '../kit/random.ts';
import { fillDisc, fillGlow, paint, withStops } from './paint.ts';

/** Mountains at sunset, 16 by 10, from near white to near black so that every blend has something to work on. */
export const sunset = (): HTMLCanvasElement =>
  paint(1600, 1000, (brush) => {
    const random = createRandom(4);
    brush.fillStyle = withStops(brush.createLinearGradient(0, 0, 0, 0.62), '#232a6b', '#7a4f9e', '#f0788a', '#ffe0a3');
    brush.fillRect(0, 0, 1, 1);
    brush.save();
    brush.scale(1 / 1.6, 1);
    for (let i = 0; i < 120; i++) fillDisc(brush, random(0, 1.6), random() ** 2 * 0.3, random(0.0004, 0.0014), '#fffb');
    fillGlow(brush, 1.15, 0.47, 0.4, '#fff3c9b0', '#fff3c930', '#fff3c900');
    fillDisc(brush, 1.15, 0.47, 0.075, '#fffbea');
    brush.restore();
    ['#e58d98', '#b0628f', '#71447f', '#3c2c5f', '#171533'].forEach((color, ridge) => {
      const phases = [1, 2, 3, 4, 5].map(() => random(0, 9));
      brush.beginPath();
      for (let x = 0; x <= 1.002; x += 0.002) {
        const crags = phases.reduce((sum, phase, k) => sum + Math.abs(Math.sin(x * 4 * 2.1 ** k + phase)) / 2 ** k, 0);
        brush.lineTo(x, 0.46 + ridge * 0.095 + crags * 0.075);
      }
      brush.lineTo(1, 1);
      brush.lineTo(0, 1);
      brush.fillStyle = color;
      brush.fill();
    });
  });

/** A solid disc inside rings of falling alpha. */
export const ringedDisc = (): HTMLCanvasElement =>
  paint(512, 512, (brush) => {
    fillDisc(brush, 0.5, 0.5, 0.49, '#ffffff40');
    fillDisc(brush, 0.5, 0.5, 0.43, '#ffffff70');
    fillDisc(brush, 0.5, 0.5, 0.37, '#fff');
  });

/** Four triangles in a row, each of its own colour, with golden inlay. */
export const pyramidSides = (): HTMLCanvasElement =>
  paint(2048, 512, (brush) => {
    brush.scale(1 / 4, 1);
    for (const color of ['#ff3d81', '#ffa020', '#9b5cff', '#14b8ff']) {
      brush.fillStyle = withStops(brush.createLinearGradient(0, 0, 0, 1), `${color}90`, `${color}d0`);
      brush.fillRect(0, 0, 1, 1);
      Object.assign(brush, { strokeStyle: '#fff0c8', lineWidth: 0.006 });
      brush.stroke(new Path2D('M.25 .5H.75L.5 1ZM.375 .25H.625L.5 .5ZM.125 .75H.375L.25 1ZM.625 .75H.875L.75 1Z'));
      brush.lineWidth = 0.025;
      brush.stroke(new Path2D('M.5 0L1 1H0Z'));
      brush.translate(1, 0);
    }
  });
