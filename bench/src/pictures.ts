import { BACKGROUND, HEIGHT, WIDTH } from './scenes/scene.ts';

/** A pixel differs when a channel is off by more than this, out of 255. */
const CHANNEL_TOLERANCE = 16;

/** Pictures agree when no more than this share of their drawn pixels differ. */
export const MOST_DIFFERENCE = 0.02;

export async function decode(dataUrl: string): Promise<Uint8ClampedArray> {
  const image = await createImageBitmap(await (await fetch(dataUrl)).blob());
  const context = new OffscreenCanvas(WIDTH, HEIGHT).getContext('2d', { willReadFrequently: true })!;
  context.drawImage(image, 0, 0);
  return context.getImageData(0, 0, WIDTH, HEIGHT).data;
}

const isDrawn = (pixels: Uint8ClampedArray, at: number): boolean =>
  BACKGROUND.some((channel, k) => Math.abs(pixels[at + k] - 255 * channel) > 1.5);

/** The share that differs among the pixels drawn in either picture, so that empty background cannot dilute it. */
export function shareDiffering(a: Uint8ClampedArray, b: Uint8ClampedArray): number {
  let drawn = 0;
  let differing = 0;
  for (let at = 0; at < a.length; at += 4) {
    if (isDrawn(a, at) || isDrawn(b, at)) drawn++;
    if (BACKGROUND.some((_, k) => Math.abs(a[at + k] - b[at + k]) > CHANNEL_TOLERANCE)) differing++;
  }
  // Two blank pictures are no agreement.
  return drawn ? differing / drawn : 1;
}
