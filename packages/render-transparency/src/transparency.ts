import { type Plugin, useSimd } from '@pellucid/core/plugin';
import { type EffectComponents, addEffects, withoutEffects } from './effects/effects.ts';
import { aBufferTechnique } from './techniques/a-buffer/a-buffer.ts';
import { dualPeelTechnique } from './techniques/dual-peel/dual-peel.ts';
import { exactTechnique } from './techniques/exact/exact.ts';
import { linkedListTechnique } from './techniques/linked-list/linked-list.ts';
import { peelTechnique } from './techniques/peel/peel.ts';
import type { CheckedOptions } from './techniques/settings.ts';
import { trianglesTechnique } from './techniques/triangles/triangles.ts';
import { weightedTechnique } from './techniques/weighted/weighted.ts';
import { type LeanTransparencyComponents, type TransparencyApi, createPlugin } from './wiring.ts';

export interface TransparencyComponents extends LeanTransparencyComponents, EffectComponents {}

/** The transparency plugin, with the effects, and with every technique at hand by its name. */
export function transparency<Name extends string = string>(
  options: CheckedOptions<Name> = {},
): Plugin<TransparencyComponents, TransparencyApi> {
  const builtIn = [
    trianglesTechnique,
    weightedTechnique,
    peelTechnique,
    dualPeelTechnique,
    aBufferTechnique,
    exactTechnique,
  ];
  useSimd();
  return createPlugin(options, builtIn, addEffects, linkedListTechnique);
}

/**
 * For a smaller bundle: the plugin with only 'sorted' and the techniques given, and without Fade, Glass, SoftEdges and
 * the 'nearest' and 'five-pass' passes.
 */
export const leanTransparency = <Name extends string = string>(
  options: CheckedOptions<Name> = {},
): Plugin<LeanTransparencyComponents, TransparencyApi> => createPlugin(options, [], withoutEffects);
