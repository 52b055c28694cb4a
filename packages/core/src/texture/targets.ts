import type { PageFormat, Pages } from './pages.ts';
import { type StoredTexture, untreated } from './variants.ts';

/**
 * A camera draws what a canvas would show, and with `hdr` the light above it. Unless the target is filtered in linear light, they are sampled
 * where they lie; otherwise they are the original of a second variant, which goes stale with each drawing.
 */
export function createStoredTarget(pages: Pages, format: PageFormat): StoredTexture {
  const isSampledAsDrawn = format.storage === 'rgba8';
  const { page, layer } = pages.placeAlone(
    isSampledAsDrawn ? format : { ...format, storage: 'rgba8', mipmaps: false, isPlain: true },
  );
  const stored: StoredTexture = {
    format,
    original: { kind: 'exact', texels: page.upload },
    hasAlpha: true,
    isTarget: true,
    variants: new Map(),
  };

  function upload(): ReturnType<typeof page.upload> {
    stored.variants.forEach((variant) => variant.page.staleLayers.add(variant.layer));
    return page.upload();
  }

  const drawn = isSampledAsDrawn ? page : { ...page, upload };
  stored.variants.set(untreated, { page: drawn, layer, premultiplied: true, notes: undefined });
  return stored;
}
