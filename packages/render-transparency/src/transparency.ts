import { type TransparencyPlugin, leanTransparency } from './lean-transparency.ts';
import type { TransparencyOptions } from './settings.ts';

export function transparency(options: TransparencyOptions = {}): TransparencyPlugin {
  return leanTransparency(options);
}
