import { fail, reasonOf } from '../support/errors.ts';

export type LoadedImage = ImageBitmap | HTMLImageElement;

/** WebKit's `createImageBitmap` multiplies by alpha and applies a PNG's gamma, whatever its options say. */
export const spoilsBitmaps = (): boolean => /^(?!.*Chrom).*AppleWebKit/.test(navigator.userAgent);

async function decodeInElement(blob: Blob): Promise<HTMLImageElement> {
  const image = new Image();
  image.src = URL.createObjectURL(blob);
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  return image;
}

/** A bitmap is preferred: it exists in workers, and an element's upload decodes it once more, on the main thread. */
function decode(blob: Blob): Promise<LoadedImage> {
  const asBitmap = (): Promise<ImageBitmap> =>
    createImageBitmap(blob, { premultiplyAlpha: 'none', colorSpaceConversion: 'none' });
  // A page's Content Security Policy may keep blobs from elements.
  return spoilsBitmaps() ? decodeInElement(blob).catch(asBitmap) : asBitmap();
}

export async function loadImage(source: string | URL | Blob, signal?: AbortSignal): Promise<LoadedImage> {
  const name = source instanceof Blob ? ((source as File).name ?? 'in this Blob') : String(source).slice(0, 200);
  try {
    const response = source instanceof Blob ? new Response(source) : await fetch(source, { signal });
    if (!response.ok) throw new Error(`HTTP status ${response.status}`);
    const image = await decode(await response.blob());
    signal?.throwIfAborted();
    return image;
  } catch (error) {
    signal?.throwIfAborted();
    return fail(`The image ${name} did not load (${reasonOf(error)}). Check its address and its format.`, error);
  }
}
