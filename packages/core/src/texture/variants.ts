import { type Level, mipChain, toBytes } from './mipmaps.ts';
import { type PageFormat, type Pages, type Place } from './pages.ts';

export interface Texels extends Level<Uint8Array> {
  premultiplied: boolean;
  mipmaps: boolean;
}

export interface Treated<Notes> {
  /** The bytes of every mipmap level, or of the first alone for a texture without mipmaps. */
  levels: Uint8Array[];
  premultiplied: boolean;
  /** Whatever else the treatment has worked out. */
  notes?: Notes;
}

/** Prepares a texture for one way of drawing it. Blending, cutting out and ignoring alpha each need other texels. */
export type Treatment<Notes = never> = (texels: Texels) => Treated<Notes>;

/** A texture as one treatment has prepared it. */
export interface Variant<Notes = unknown> extends Place {
  premultiplied: boolean;
  notes: Notes | undefined;
}

/** A texture as the engine keeps it. */
export interface StoredTexture {
  format: PageFormat;
  /** Undefined for a render target, and for an image that waits for a lost context. */
  bytes: Uint8Array | undefined;
  hasAlpha: boolean;
  readonly isTarget: boolean;
  readonly variants: Map<Treatment<unknown>, Variant>;
}

export const untreated: Treatment = (texels) => ({
  levels: (texels.mipmaps ? mipChain(texels) : [texels]).map(toBytes),
  premultiplied: texels.premultiplied,
});

export function createVariant(
  pages: Pages,
  { format, bytes }: StoredTexture,
  treatment: Treatment<unknown>,
  expected: () => number,
): Variant {
  const treat = (): Treated<unknown> => treatment({ ...format, data: bytes! });
  const { levels, premultiplied, notes } = treat();
  // The levels are kept only until their first upload. After a lost context they are worked out again.
  const unsent = [levels];
  return { ...pages.place(format, () => unsent.pop() ?? treat().levels, expected), premultiplied, notes };
}
