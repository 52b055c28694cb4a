import { copyOf } from './canvas.ts';
import { type TextureSource, sizeOf } from './texture-source.ts';
import { unreadable } from './originals.ts';

/**
 * With a `srcset`, an image's natural size is its file's divided by a density, and yet the whole file is uploaded.
 * A vector image is uploaded at the size that the page gives it. A bare element has neither, and shows a file that the
 * page has loaded at once. Any other source is returned as it is.
 */
export function fileOf(source: TextureSource): TextureSource {
  if (!('naturalWidth' in source)) return source;
  const size = sizeOf(source);
  const isChosen = source.srcset !== '' || source.parentElement?.localName === 'picture';
  if (!isChosen && source.width === size.width && source.height === size.height) return source;
  const { crossOrigin, referrerPolicy, currentSrc: src } = source;
  const bare = Object.assign(new Image(), { crossOrigin, referrerPolicy, src });
  if (bare.complete && bare.naturalWidth > 0) return bare;
  // The browser has not kept the file, and must not fetch it again.
  bare.removeAttribute('src');
  try {
    return isChosen ? copyOf(source, size).canvas : source;
  } catch (error) {
    return unreadable(error);
  }
}
