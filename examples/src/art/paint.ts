export type Brush = CanvasRenderingContext2D;

/** A picture drawn in a unit square, with y running down. */
export function paint(width: number, height: number, draw: (brush: Brush) => void): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const brush = canvas.getContext('2d', { willReadFrequently: true })!;
  brush.scale(width, height);
  brush.lineCap = brush.lineJoin = 'round';
  draw(brush);
  return canvas;
}

/** Gives a gradient evenly spaced colours. */
export function withStops(gradient: CanvasGradient, ...colors: string[]): CanvasGradient {
  colors.forEach((color, i) => gradient.addColorStop(i / (colors.length - 1), color));
  return gradient;
}

export function fillDisc(brush: Brush, x: number, y: number, radius: number, style: Brush['fillStyle']): void {
  brush.fillStyle = style;
  brush.beginPath();
  brush.arc(x, y, radius, 0, 2 * Math.PI);
  brush.fill();
}

/** A disc whose colours run from its centre to its rim. */
export function fillGlow(brush: Brush, x: number, y: number, radius: number, ...colors: string[]): void {
  fillDisc(brush, x, y, radius, withStops(brush.createRadialGradient(x, y, 0, x, y, radius), ...colors));
}
