import type { Internals } from '../frame/internals.ts';
import { TEXTURED } from '../shader/feature.ts';

/** With `linearBlending`, pages are sRGB images, which the GPU decodes before it filters. Every pass samples them so. */
export function addLinearFiltering({ settings, resources, scene }: Internals): void {
  if (!settings.linearBlending) return;
  resources.textures.isLinear = true;
  scene.features.define(TEXTURED, { name: 'texture', defines: ['LINEAR_PAGES'] });
}
