import { ImageUtils } from '@gltf-transform/core';
import type { Resource } from '../files/resources.ts';
import { checkLimit, createBudget } from '../support/limits.ts';
import { isKtx2, sizeOfKtx2 } from './ktx2-header.ts';

/** The size in a PNG's, JPEG's or KTX2's header. The browser judges other formats, and headers that make no sense. */
function measure({ bytes }: Resource): number[] {
  if (isKtx2(bytes)) return sizeOfKtx2(bytes);
  try {
    return ImageUtils.getSize(bytes, ImageUtils.getMimeType(bytes) ?? '') ?? [0, 0];
  } catch {
    return [0, 0];
  }
}

export function checkImageSizes(images: Iterable<Resource>): void {
  const spendPixels = createBudget('pixels of images');
  for (const image of images) {
    const [width, height] = measure(image);
    checkLimit('pixels along a side of an image', Math.max(width, height), image.label);
    spendPixels(width * height, image.label);
  }
}
