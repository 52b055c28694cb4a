import type { GpuTreatment } from '@pellucid/core/plugin';
import { BLEED } from './bleed.ts';
import { matchAlphas } from './coverage.ts';

/** A cutout shows a texel's straight colour. From this alpha on, 8 premultiplied bits give that back within a step. */
export const MIN_STRONG_ALPHA = 0.5;

/** Leaves the largest level alone, which is three quarters of the work. */
export const forStrongCutouts: GpuTreatment = { alpha: 'multiply', partial: matchAlphas(true) };

export const forFaintCutouts: GpuTreatment = { alpha: 'weigh', partial: matchAlphas(false), clear: BLEED };
