// The end wall of a chapel and the glass in it, as two square pictures that line up.
import { TURN } from '../kit/motion.ts';
import { type Random, createRandom } from '../kit/random.ts';
import { type Brush, fillDisc, paint } from './paint.ts';

const LEAD = '#0b0910';
const [RUBY, GOLD, EMERALD, AZURE, COBALT, VIOLET] = [350, 42, 150, 195, 222, 285];
const ROSE = { x: 0.5, y: 0.42, radius: 0.155 };
const LANCETS = [
  { x: 0.245, top: 0.5 },
  { x: 0.372, top: 0.59 },
  { x: 0.5, top: 0.61 },
  { x: 0.628, top: 0.59 },
  { x: 0.755, top: 0.5 },
];
const [HALF_WIDTH, SILL] = [0.047, 0.9];

function openings(): Path2D {
  const path = new Path2D();
  path.arc(ROSE.x, ROSE.y, ROSE.radius, 0, TURN);
  for (const { x, top } of LANCETS) {
    const [left, right] = [x - HALF_WIDTH, x + HALF_WIDTH];
    path.addPath(
      new Path2D(
        `M${left} ${SILL}V${top + 0.08}Q${left} ${top + 0.03} ${x} ${top}Q${right} ${top + 0.03} ${right} ${top + 0.08}V${SILL}Z`,
      ),
    );
  }
  return path;
}

/** One piece of glass in its lead. No two are of quite the same shade. */
function glaze(brush: Brush, random: Random, outline: string, hue: number): void {
  const piece = new Path2D(outline);
  brush.fillStyle = `hsl(${hue + random(-9, 9)} 88% ${random(42, 64)}%)`;
  brush.fill(piece);
  brush.stroke(piece);
}

const disc = (y: number, r: number): string => `M0 ${y - r}a${r} ${r} 0 0 1 0 ${2 * r}a${r} ${r} 0 0 1 0 ${-2 * r}`;
const petal = (from: number, to: number, width: number): string => {
  const widest = from + (to - from) * 0.7;
  return `M0 ${from}Q${width} ${widest} 0 ${to}Q${-width} ${widest} 0 ${from}`;
};

/** Rings of [count, outline, hue], from the back to the front. Every other ring is turned by half a step. */
function glazeRosette(brush: Brush, random: Random, x: number, y: number, rings: [number, string, number][]): void {
  rings.forEach(([count, outline, hue], ring) => {
    for (let i = 0; i < count; i++) {
      brush.save();
      brush.translate(x, y);
      brush.rotate(((i + (ring % 2) / 2) / count) * TURN);
      glaze(brush, random, outline, hue);
      brush.restore();
    }
  });
}

export const stainedGlass = (): HTMLCanvasElement =>
  paint(2048, 2048, (brush) => {
    const random = createRandom(9);
    brush.save();
    brush.clip(openings());
    Object.assign(brush, { strokeStyle: LEAD, lineWidth: 0.0016 });
    LANCETS.forEach(({ x, top }, lancet) => {
      const [ground, flower, leaf] = lancet % 2 ? [RUBY, GOLD, AZURE] : [lancet === 2 ? EMERALD : COBALT, RUBY, GOLD];
      for (let row = 0; row < 27; row++) {
        for (let column = -3; column < 3; column++) {
          const corner = `M${x + (column + (row % 2) / 2) * 0.021} ${SILL + 0.016 - row * 0.016}`;
          glaze(brush, random, `${corner}l.0105 -.016l-.0105 -.016l-.0105 .016Z`, ground - (row % 2) * 16);
        }
      }
      for (let y = SILL - 0.052; y > top + 0.075; y -= 0.088) {
        glazeRosette(brush, random, x, y, [
          [1, disc(0, 0.035), leaf],
          [4, disc(0.018, 0.014), flower],
          [4, petal(0, 0.044, 0.014), lancet === 2 ? VIOLET : EMERALD],
          [1, disc(0, 0.008), GOLD],
        ]);
      }
    });
    brush.lineWidth = 0.0024;
    glazeRosette(brush, random, ROSE.x, ROSE.y, [
      [36, 'M0 0L.0141 .16H-.0141Z', COBALT],
      [12, disc(0.13, 0.021), RUBY],
      [12, petal(0.04, 0.154, 0.046), AZURE],
      [12, disc(0.13, 0.009), GOLD],
      [12, petal(0.06, 0.132, 0.022), EMERALD],
      [12, petal(0.02, 0.106, 0.034), GOLD],
      [12, petal(0.01, 0.074, 0.028), RUBY],
      [1, disc(0, 0.032), VIOLET],
      [6, disc(0.017, 0.01), AZURE],
      [1, disc(0, 0.01), GOLD],
    ]);
    brush.restore();
    Object.assign(brush, { strokeStyle: LEAD, lineWidth: 0.008 }).stroke(openings());
  });

function layStones(brush: Brush): void {
  const random = createRandom(2);
  fillDisc(brush, 0.5, 0.5, 1, '#6d6470');
  for (let row = 0; row < 28; row++) {
    for (let column = -1; column < 14; column++) {
      brush.fillStyle = `hsl(${random(15, 40)} 12% ${random(56, 68)}%)`;
      brush.fillRect((column + (row % 2) / 2) / 14, row / 28, 1 / 14 - 0.002, 1 / 28 - 0.002);
    }
  }
}

export const masonry = (): HTMLCanvasElement => paint(1024, 1024, layStones);

export const piercedMasonry = (): HTMLCanvasElement =>
  paint(1024, 1024, (brush) => {
    layStones(brush);
    for (const [strokeStyle, lineWidth] of [
      ['#544c5a', 0.032],
      ['#d8ccc4', 0.027],
      ['#7c7280', 0.011],
    ]) {
      Object.assign(brush, { strokeStyle, lineWidth }).stroke(openings());
    }
    brush.globalCompositeOperation = 'destination-out';
    brush.fill(openings());
  });
