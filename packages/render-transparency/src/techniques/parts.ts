import type { PluginContext, Queue, Scene, Store, View } from '@pellucid/core/plugin';
import type { TransparencyComponent } from '../component.ts';
import type { Effects } from '../effects/effects.ts';
import type { Settings } from './settings.ts';

/** What this package's techniques and other plugins need of the transparency plugin, and a game does not. */
export interface PluginParts {
  context: PluginContext;
  store: Store<TransparencyComponent>;
  effects: Effects;
  settings: Settings;
  sortedOf(view: View): Queue;
}

export const pluginParts = new WeakMap<Scene, PluginParts>();
