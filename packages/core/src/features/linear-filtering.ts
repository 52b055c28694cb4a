import type { Internals } from '../frame/internals.ts';
import { TEXTURED } from '../shader/feature.ts';

/** With `linearBlending`, pages are sRGB images, which the GPU decodes before it filters. Every pass samples them so. */
export function addLinearFiltering({ settings, resources, renderer }: Internals): void {
  if (!settings.linearBlending) return;
  resources.textures.isLinear = true;
  renderer.defineFeature(TEXTURED, { defines: ['LINEAR_PAGES'] });
}
