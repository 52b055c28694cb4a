import { TURN } from '../kit/motion.ts';
import { createRandom } from '../kit/random.ts';
import { type Brush, fillDisc, paint, withStops } from './paint.ts';

/** A tapering blade from the bottom edge to a tip. */
function fillBlade(brush: Brush, root: number, tipX: number, tipY: number, width: number): void {
  const bendY = tipY + (1 - tipY) * 0.35;
  brush.fill(
    new Path2D(
      `M${root - width} 1Q${root - width} ${bendY} ${tipX} ${tipY}Q${root + width} ${bendY} ${root + width} 1Z`,
    ),
  );
}

export const grass = (): HTMLCanvasElement =>
  paint(256, 256, (brush) => {
    const random = createRandom(3);
    for (let i = 0; i < 20; i++) {
      const [root, top, hue] = [random(0.34, 0.66), random(0.02, 0.55), random(62, 88)];
      const gradient = brush.createLinearGradient(0, 1, 0, top);
      brush.fillStyle = withStops(gradient, '#4c7a34', `hsl(${hue + 14} 46% 46%)`, `hsl(${hue} 68% 70%)`);
      fillBlade(brush, root, root + (root - 0.5) * 1.3 + random(-0.12, 0.12), top, random(0.007, 0.015));
    }
  });

export const flowers = (petal: string, heart: string): HTMLCanvasElement =>
  paint(256, 256, (brush) => {
    const random = createRandom(8);
    for (let i = 0; i < 4; i++) {
      const [x, y] = [0.17 + i * 0.22, random(0.1, 0.42)];
      brush.fillStyle = '#5f9440';
      fillBlade(brush, 0.35 + i * 0.1, x, y, 0.009);
      for (let angle = i; angle < i + TURN - 0.1; angle += TURN / 6) {
        fillDisc(brush, x + Math.cos(angle) * 0.042, y + Math.sin(angle) * 0.032, 0.027, petal);
      }
      fillDisc(brush, x, y, 0.02, heart);
    }
  });

/** A spray of pale leaves, for a mesh to tint. */
export const leaves = (): HTMLCanvasElement =>
  paint(256, 256, (brush) => {
    const random = createRandom(5);
    const leaf = new Path2D('M0 0Q.05 -.045 .13 0Q.05 .045 0 0');
    for (let i = 0; i < 70; i++) {
      brush.save();
      brush.translate(0.5, 0.5);
      brush.rotate(random(0, TURN));
      brush.translate(Math.sqrt(random()) * 0.36, 0);
      brush.rotate(random(-0.9, 0.9));
      brush.fillStyle = `hsl(55 40% ${random(74, 98)}%)`;
      brush.fill(leaf);
      brush.restore();
    }
  });

/** A whole fir tree, in greys. */
export const fir = (): HTMLCanvasElement =>
  paint(256, 512, (brush) => {
    const random = createRandom(2);
    brush.fillStyle = '#777';
    fillBlade(brush, 0.5, 0.5, 0, 0.022);
    for (let i = 0; i < 420; i++) {
      const y = random(0.03, 0.8);
      const tier = 0.55 + ((y * 11) % 1) * 0.45;
      const reach = random(-1, 1) * y * 0.6 * tier;
      brush.fillStyle = `hsl(0 0% ${random(55, 100)}%)`;
      brush.fill(
        new Path2D(
          `M.5 ${y - 0.03}q${reach * 0.4} .06 ${reach} ${0.03 + y * 0.06}Q${0.5 + reach * 0.4} ${y + 0.05} .5 ${y}Z`,
        ),
      );
    }
  });
