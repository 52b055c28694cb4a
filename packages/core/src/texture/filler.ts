import type { Device } from '../gpu/device.ts';
import { checkOptions } from '../support/errors.ts';
import { createPen } from './canvas.ts';
import { fileOf } from './image-file.ts';
import { type Original, isCanvasLike, keep, unreadable } from './originals.ts';
import { TEXTURE_OPTIONS, type TextureSource, isPlainData, lacksFrame, sizeOf } from './texture-source.ts';
import type { StoredTexture } from './variants.ts';
import type { WorkImages } from './work-images.ts';

/** Gives a texture new texels, or throws and leaves it as it was. `original` spares the copying of `source`. */
export type Fill = (stored: StoredTexture, source: TextureSource, original?: Original) => void;

const ONE_TEXEL = { width: 1, height: 1 };

function mayHaveAlpha(texels: unknown): boolean {
  if (!(texels instanceof Uint8Array)) return true;
  for (let i = 3; i < texels.length; i += 4) if (texels[i] < 255) return true;
  return false;
}

export function createFiller(
  device: Device,
  workImages: WorkImages,
  dropVariants: (stored: StoredTexture) => void,
  restyle: () => void,
): Fill {
  const readable = new WeakSet<object>();

  /** An image from another origin taints a canvas, so one texel shows now what its upload would show in a frame. */
  function checkReadable(source: TextureSource): void {
    if (!('getContext' in source || 'currentSrc' in source) || lacksFrame(source)) return;
    if (readable.has(source) && isCanvasLike(source)) return;
    device.use(({ images }) => {
      try {
        const pen = createPen(ONE_TEXEL);
        pen.drawImage(source, 0, 0);
        images.writeSource(workImages.get('check', { format: 'rgba8', ...ONE_TEXEL }), pen.canvas);
        readable.add(source);
      } catch (error) {
        unreadable(error);
      }
    });
  }

  function renewVariants(stored: StoredTexture): void {
    for (const variant of stored.variants.values()) {
      if (variant.renew?.()) restyle();
      variant.page.staleLayers.add(variant.layer);
    }
  }

  /** The frame goes from its source into the pages at once, and the copy is only for whatever needs it later. */
  function follow(stored: StoredTexture, source: TexImageSource): void {
    const { original } = stored;
    stored.original = { kind: 'canvas', texels: () => source };
    try {
      renewVariants(stored);
      device.use(() => stored.variants.forEach(({ page }) => page.upload()));
    } finally {
      stored.original = original;
    }
    original.follow!(source);
  }

  return (stored, source, given) => {
    if (isPlainData(source)) checkOptions('A texture', source, ['width', 'height', 'data', ...TEXTURE_OPTIONS]);
    const old: Original | undefined = stored.original;
    if (old && lacksFrame(source)) return;
    source = fileOf(source);
    const size = sizeOf(source);
    const keepsSize = size.width === stored.format.width && size.height === stored.format.height;
    if (!given) checkReadable(source);
    stored.fills = (stored.fills ?? 0) + 1;
    if (keepsSize && old.follow && !isPlainData(source) && isCanvasLike(source)) return follow(stored, source);

    stored.original = given ?? keep(source, size);
    old?.release?.();
    stored.format = { ...stored.format, ...size };
    if (!keepsSize) dropVariants(stored);
    // A texture that has had alpha keeps its treatments, so that its entities need not be styled again each time.
    const hadAlpha = keepsSize && stored.hasAlpha;
    stored.hasAlpha = hadAlpha || mayHaveAlpha(stored.original.texels());
    if (stored.hasAlpha && !hadAlpha && stored.variants.size > 0) restyle();
    renewVariants(stored);
  };
}
