/**
 * What stands in a copy's record in place of a matrix:
 *
 *              a particle                          a point of a trail
 *     0–3      owner   size   roll    x            owner   half width   u         x
 *     4–7      stretch, a vector      y            from the point before          y
 *     8–11     frame   grid   kind    z            cut     opacity      kind      z
 *
 * A trail's point is drawn as the stretch of ribbon from it to the next, less the share `cut` at its start.
 */
export const Word = { owner: 0, size: 1, roll: 2, x: 3, vector: 4, y: 7, frame: 8, grid: 9, kind: 10, z: 11 } as const;
export const RibbonWord = { halfWidth: 1, u: 2, cut: 8, opacity: 9 } as const;

/** The four words that follow the matrix. */
export const LOOK = 12;

export const Kind = { billboard: 0, turnedWithOwner: 1, ribbon: 2, ribbonEnd: 3 } as const;

/** A grid is columns + rows × this. */
export const GRID_ROW = 256;

/** A sharp corner of a ribbon reaches at most this many half widths from its point. */
export const MAX_MITRE = 2;

/** All that writing copies needs to know of the entity whose look they have. */
export interface Owner {
  entity: number;
  /** Whether its record's first parameter is an opacity too: that of back faces. */
  isBlended: boolean;
  /** Whether its vertex colours are taken as multiplied by their alpha. */
  isPremultiplied: boolean;
}
