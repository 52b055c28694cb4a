import type { Technique } from '../technique.ts';
import { createPeeler } from './peeler.ts';

/** Depth peeling, one layer at a time, of the whole queue. */
export const peelTechnique: Technique = { name: 'peel', create: createPeeler };
