import { copyOf } from './canvas.ts';
import { type Level, mipChain, toBytes } from './mipmaps.ts';
import { type Original, exactly } from './originals.ts';
import type { Size } from './texture-source.ts';

/** Halves an original `times` times, to `size`, away from the GPU that cannot hold it. `weighs` hides clear colours. */
export function shrink(
  original: Original,
  given: Size & { premultiplied: boolean },
  size: Size,
  times: number,
  weighs: boolean,
): { original: Original; premultiplied: boolean } {
  const texels = original.texels();
  const { premultiplied } = given;
  if (!(texels instanceof Uint8Array)) {
    return { original: exactly(copyOf(texels as TexImageSource, size).canvas), premultiplied };
  }
  const multiply = (byte: number, at: number): number => (at % 4 < 3 ? (byte * texels[at | 3]) / 255 + 0.5 : byte);
  const base: Level = { ...given, data: weighs && !premultiplied ? texels.map(multiply) : texels };
  return { original: exactly(toBytes(mipChain(base)[times])), premultiplied: premultiplied || weighs };
}
