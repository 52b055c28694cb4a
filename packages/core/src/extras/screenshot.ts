import { type AnyEngine, insidesOf } from '../engine/live-engines.ts';
import { STAGES } from '../frame/schedule.ts';
import { CANVAS } from '../gpu/framebuffers.ts';
import { checkChoice, checkOptions, fail, show } from '../support/errors.ts';

const TYPES = ['image/png', 'image/jpeg', 'image/webp'] as const;

export interface ScreenshotOptions {
  /** 'image/png' by default, and where the browser cannot write the type. A JPEG shows a clear canvas over black. */
  type?: (typeof TYPES)[number] | undefined;
  /** Of a JPEG or a WebP, from 0 to 1. */
  quality?: number | undefined;
}

/**
 * Turns premultiplied rows from the bottom up into straight ones from the top down. Straight alpha cannot hold light
 * beyond the alpha, as from an additive glow, so the alpha is raised to it. Over black the picture stays the same.
 */
function straighten(pixels: Uint8Array, width: number, height: number): ImageData {
  const image = new ImageData(width, height);
  for (let y = 0, to = 0; y < height; y++) {
    for (let from = (height - 1 - y) * width * 4, end = from + width * 4; from < end; from += 4, to += 4) {
      const alpha = (image.data[to + 3] = Math.max(pixels[from], pixels[from + 1], pixels[from + 2], pixels[from + 3]));
      for (let k = 0; alpha > 0 && k < 3; k++) image.data[to + k] = (pixels[from + k] * 255) / alpha;
    }
  }
  return image;
}

/** Draws the scene as it is now, without the update stage, and gives the canvas as a file. The loop may be running. */
export async function screenshot(engine: AnyEngine, options: ScreenshotOptions = {}): Promise<Blob> {
  checkOptions('screenshot()', options, ['type', 'quality']);
  const { type = 'image/png', quality = 0.92 } = options;
  checkChoice('The type of a screenshot', type, TYPES);
  if (!(typeof quality === 'number' && quality >= 0 && quality <= 1))
    fail(`quality must be from 0 to 1, not ${show(quality)}.`);
  const { device } = insidesOf(engine, 'screenshot');
  if (device.isHosted)
    fail("screenshot() cannot draw the host's part of the picture. Read the canvas after the host's frame.");
  // If it was a system that called, its frame is finished first.
  if (device.isInFrame || device.revival) await device.revival;

  const [error] = insidesOf(engine, 'screenshot').frame(0, STAGES.slice(1));
  if (error) throw error;
  const { width, height } = device.screen();
  const pixels = new Uint8Array(width * height * 4);
  const wasRead = device.use((gpu) => (gpu.framebuffers.read({ x: 0, y: 0, width, height }, pixels, CANVAS), true));
  if (!wasRead || pixels.length === 0)
    fail('screenshot() found no picture: the context or device is lost, or the canvas is empty. Try again later.');

  const canvas = new OffscreenCanvas(width, height);
  canvas.getContext('2d')!.putImageData(straighten(pixels, width, height), 0, 0);
  return canvas.convertToBlob({ type, quality });
}
