/** The opaque scene of both host examples: a floor and pillars, each as the centre and size of a box. */
export const COLONNADE = [
  { centre: [0, -0.15, 0], size: [9, 0.3, 9] },
  { centre: [0, 1.4, 0], size: [1.2, 2.8, 1.2] },
  ...[0, 1, 2, 3, 4, 5].map((i) => {
    const angle = (i / 6) * 2 * Math.PI;
    return { centre: [3.8 * Math.sin(angle), 1.1, 3.8 * Math.cos(angle)], size: [0.5, 2.2, 0.5] };
  }),
];

/** Where the host's camera is at a time. */
export function eyeAt(time: number): [number, number, number] {
  const angle = 0.3 - time * 0.1;
  return [11.5 * Math.sin(angle), 4.6, 11.5 * Math.cos(angle)];
}

/** Gives a canvas as many pixels as it has on the page, as the engine does for a canvas of its own. */
export function fitCanvas(canvas: HTMLCanvasElement): void {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((size) => Math.round(size * devicePixelRatio));
  if (width !== canvas.width || height !== canvas.height) Object.assign(canvas, { width, height });
}
