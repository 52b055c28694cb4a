import type { GpuTreatment } from '@pellucid/core/plugin';

/** Filtering premultiplied texels weighs each colour by its alpha, so a clear texel's colour never shows as a fringe. */
export const forBlending: GpuTreatment = { alpha: 'multiply' };

/** For the 'premultiplied' preset. */
export const asPremultiplied: GpuTreatment = { alpha: 'multiplied' };
