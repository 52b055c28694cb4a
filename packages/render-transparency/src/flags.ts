import { RECORD_BYTE, RECORD_WORDS } from '@pellucid/core/plugin';

/** The bits that this plugin uses in `Drawables.queues`. */
export const CUTOUT_QUEUE = 2;
export const TRANSPARENT_QUEUE = 4;
/** Beside TRANSPARENT_QUEUE: the entity is drawn by a sequence of passes of its own. */
export const OWN_PASSES = 8;
/** Beside TRANSPARENT_QUEUE: the entity is part of a fading hierarchy. */
export const FADING = 16;
/** Beside TRANSPARENT_QUEUE: the entity has an `order` or a `bias`. */
export const REORDERED = 32;

/**
 * The six flags of an entity's record that belong to this plugin:
 *
 *     bits 2–4   its Output
 *     bits 5–7   its Coverage
 */
export const OUTPUT_SHIFT = 2;
export const COVERAGE_SHIFT = 5;

/** Where those are in the records' bytes. */
export const flagsAt = (entity: number): number => entity * RECORD_WORDS * 4 + RECORD_BYTE.flags;

/** What the shader writes, and so how it must be blended. */
export const Output = {
  opaque: 0,
  alpha: 1,
  premultiplied: 2,
  additive: 3,
  multiply: 4,
  screen: 5,
  subtract: 6,
  custom: 7,
} as const;

/** Which fragments the shader discards. */
export const Coverage = { all: 0, cutout: 1, smoothCutout: 2, hashed: 3, hybrid: 4 } as const;

/** For a hybrid mesh that has left the cutout queue, so that all of it is blended. */
export function blendWholly(recordBytes: Uint8Array, entity: number): void {
  const flags = recordBytes[flagsAt(entity)];
  if (flags >> COVERAGE_SHIFT === Coverage.hybrid) recordBytes[flagsAt(entity)] = flags & ~(7 << COVERAGE_SHIFT);
}

/** The uniform `hybridPart`: which part of a hybrid mesh is being drawn. */
export const HybridPart = { whole: 0, solid: 1, fringe: 2 } as const;

/** A fragment's Output and Coverage, in GLSL. */
export const OUTPUT = `((lookFlags >> ${OUTPUT_SHIFT}) & 7)`;
export const COVERAGE = `((lookFlags >> ${COVERAGE_SHIFT}) & 7)`;

/** From this alpha on, nothing behind a fragment shows in 8 bits. */
export const SOLID_ALPHA = 0.998;

/** From this opacity on, a shadow lets no light through. */
export const SOLID_SHADOW = 0.97;
