import { type Panorama, createPanorama } from './panorama.ts';

/** The most that one file may ask for. Each is checked before the memory is taken. */
const LIMITS = { bytes: 2 ** 30, 'pixels along a side': 16_384 };

/** A larger picture is shrunk to this as it is read. */
const KEPT_WIDTH = 4096;

export function checkLimit(quantity: keyof typeof LIMITS, amount: number): void {
  if (amount <= LIMITS[quantity]) return;
  const [asked, limit] = [amount, LIMITS[quantity]].map((count) => count.toLocaleString('en'));
  throw new Error(`it has ${asked} ${quantity}, and the limit is ${limit}. Make it smaller.`);
}

/** An empty panorama to read a picture of this size into. */
export function panoramaFor(width: number, height: number): Panorama {
  checkLimit('pixels along a side', Math.max(width, height));
  return createPanorama(Math.min(width, KEPT_WIDTH), Math.min(height, KEPT_WIDTH / 2));
}
