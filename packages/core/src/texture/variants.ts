import { type Level, mipChain, toBytes } from './mipmaps.ts';
import type { Original } from './originals.ts';
import type { PageFormat, Place } from './pages.ts';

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

/** A treatment that runs on the GPU, so that no image has to be read back for it. It is known by its identity. */
export interface GpuTreatment {
  /**
   * 'multiply' premultiplies the texels, and 'multiplied' takes them as premultiplied whatever the texture says. 'weigh'
   * keeps them straight, and weighs each colour by its alpha in the mipmaps.
   */
  alpha: 'multiply' | 'multiplied' | 'weigh';
  /**
   * GLSL with a `main` that sets `color` for the texel at `gl_FragCoord`, or discards to keep the plain average. It runs
   * for each smaller `int level` in turn, at least where alpha is neither 0 nor 1. It may declare the `sampler2D`s
   * `larger`, the finished level before, and `averages` and `smaller`, the plain mipmaps of this level and the next.
   */
  partial?: string;
  /** The like for every level, at least where a clear texel lies within four of one that is not. */
  clear?: string;
}

export type AnyTreatment = Treatment<unknown> | GpuTreatment;

/** A texture as one treatment has prepared it. */
export interface Variant<Notes = unknown> extends Place {
  premultiplied: boolean;
  notes: Notes | undefined;
  /** Follows new texels of the same size, in the same place. Tells whether entities must be styled again for it. */
  renew?(): boolean;
}

/** A texture as the engine keeps it. */
export interface StoredTexture {
  format: PageFormat;
  original: Original;
  /** False only for bytes that are all opaque: nothing is read back to find out. */
  hasAlpha: boolean;
  readonly isTarget: boolean;
  /** Whether it has been asked for `asData`. It helps to size new pages. */
  isData?: boolean;
  /** How often it has been given texels. */
  fills?: number;
  readonly variants: Map<AnyTreatment, Variant>;
}

/** The engine knows this one, and does the same on the GPU. */
export const untreated: Treatment = (texels) => ({
  levels: (texels.mipmaps ? mipChain(texels) : [texels]).map(toBytes),
  premultiplied: texels.premultiplied,
});

/** As `untreated`, but never decoded from sRGB: for normals, roughness and the like. It is known by its identity. */
export const asData: Treatment = (texels) => untreated(texels);
