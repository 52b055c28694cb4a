const STONE = [0.86, 0.8, 0.74];
const SLATE = [0.36, 0.4, 0.52];
const LACQUER = [0.8, 0.22, 0.17];

const block = (centre: number[], size: number[], color = STONE) => ({ centre, size, color });
const PLACES = [-3.3, -1.1, 1.1, 3.3];
const TILES = [-3, -2, -1, 0, 1, 2, 3];

/** The opaque scene of both host examples: an open temple, as the centres, sizes and colours of boxes. */
export const COLONNADE = [
  ...[0, 1, 2, 3].map((step) => block([0, -0.17 - step * 0.26, 0], [8 + step, 0.26, 8 + step], SLATE)),
  ...TILES.flatMap((x) => TILES.map((z) => block([x, -0.04, z], [0.94, 0.08, 0.94], (x + z) % 2 ? SLATE : STONE))),
  block([0, 0.15, 0], [1.4, 0.3, 1.4]),
  block([0, 0.55, 0], [0.7, 0.5, 0.7], LACQUER),
  block([0, 0.86, 0], [1.1, 0.12, 1.1]),
  ...[-3.3, 3.3].flatMap((x) => [
    block([x, 3.1, 0], [0.36, 0.24, 7.8], LACQUER),
    block([x, 3.29, 0], [0.7, 0.14, 8.4], SLATE),
    ...PLACES.flatMap((z) => [
      block([x, 0.15, z], [0.6, 0.3, 0.6]),
      block([x, 1.55, z], [0.34, 2.5, 0.34], LACQUER),
      block([x, 2.89, z], [0.56, 0.18, 0.56]),
    ]),
  ]),
];

/** Where the host's camera is at a time. */
export function eyeAt(time: number): [number, number, number] {
  const angle = 0.45 - time * 0.1;
  return [11.5 * Math.sin(angle), 3.8, 11.5 * Math.cos(angle)];
}

/** Gives a canvas as many pixels as it has on the page, as the engine does for a canvas of its own. */
export function fitCanvas(canvas: HTMLCanvasElement): void {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((size) => Math.round(size * devicePixelRatio));
  if (width !== canvas.width || height !== canvas.height) Object.assign(canvas, { width, height });
}
