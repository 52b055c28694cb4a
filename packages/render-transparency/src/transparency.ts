import { type TransparencyPlugin, createPlugin } from './plugin.ts';
import type { TransparencyOptions } from './settings.ts';
import { aBufferTechnique } from './techniques/a-buffer/a-buffer.ts';
import { dualPeelTechnique } from './techniques/dual-peel/dual-peel.ts';
import { exactTechnique } from './techniques/exact/exact.ts';
import { peelTechnique } from './techniques/peel/peel.ts';
import { trianglesTechnique } from './techniques/triangles/triangles.ts';
import { weightedTechnique } from './techniques/weighted/weighted.ts';

/** The transparency plugin, with every technique at hand by its name. */
export function transparency(options: TransparencyOptions = {}): TransparencyPlugin {
  const builtIn = [
    trianglesTechnique,
    weightedTechnique,
    peelTechnique,
    dualPeelTechnique,
    aBufferTechnique,
    exactTechnique,
  ];
  return createPlugin(options, builtIn);
}

/** The same plugin with no technique but 'sorted' and those passed to it, so that a bundle carries no others. */
export const leanTransparency = (options: TransparencyOptions = {}): TransparencyPlugin => createPlugin(options, []);
