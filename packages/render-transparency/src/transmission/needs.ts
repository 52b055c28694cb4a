/** What a piece of glass needs beyond one blended draw. Clear or grey thin glass needs nothing. */
export const Needs = {
  /** It lets one colour through better than another, which no single alpha can say. */
  filter: 1,
  /** It bends or blurs, and so reads a copy of the picture. */
  backdrop: 2,
  blur: 4,
  /** Its thickness is measured. */
  walls: 8,
  /** It bends each colour by another angle. */
  spectrum: 16,
} as const;

/** What the styler has found out about the glass. A particle has its emitter's. */
export interface GlassFacts {
  needsOf(drawable: number): number;
  /** By entity, two numbers: its thickness in its geometry's units, and the width of its blur in heights of the viewport. */
  sizes: Float32Array;
  /** The needs of all glass so far. One shader serves them all, so that no further mix stalls a frame. */
  allNeeds: number;
}

/** The width of the blur at a roughness of 1 and an index of refraction of 1.5, in heights of the viewport. */
export const WIDEST_BLUR = 0.3;
